: Three states with a rise time, divided by U. The pool's fast time constant is its own, the
: reversal potential is GLOBAL, g is hidden, and there is no u0. Facilitation is off by default.
NEURON {
    POINT_PROCESS Birch
    NONSPECIFIC_CURRENT i
    RANGE p1, p2, p3, p4, p5, p6
}

PARAMETER {
    p1 = 450
    p2 = 6
    p3 = 0.2
    p4 = 0.5
    p5 = 0
    p6 = 2.5
    p7 = -70
}

ASSIGNED { v i top }
STATE { m n }

INITIAL {
    m = 0
    n = 0
    top = (p4/p2)^(p4/(p2 - p4)) - (p4/p2)^(p2/(p2 - p4))
}

BREAKPOINT {
    SOLVE onward METHOD cnexp
    i = (n - m)*(v - p7)
}

DERIVATIVE onward {
    m' = -m/p4
    n' = -n/p2
}

NET_RECEIVE(w, last, c, b, a) {
    LOCAL p, q, r
    INITIAL { a = 0  b = 0  c = 0  last = t }
    p = exp((last - t)/p6)
    q = exp((last - t)/p1)
    b = b*q + a*(q - p)*p1/(p1 - p6)
    a = a*p
    if (p5 > 0) { c = p3 + (1 - p3)*c*exp((last - t)/p5) } else { c = p3 }
    r = (1 - a - b)*c
    a = a + r
    m = m + w*r/p3/top
    n = n + w*r/p3/top
    last = t
}
