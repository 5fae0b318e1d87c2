: Three states, but each spike adds the standing conductance again.
NEURON {
    POINT_PROCESS Larch
    NONSPECIFIC_CURRENT i
    RANGE p1, p2, p3
}

PARAMETER {
    p1 = 0.25
    p2 = 150
    p3 = 2
}

ASSIGNED { v i }
STATE { m }
INITIAL { m = 0 }

BREAKPOINT {
    SOLVE onward METHOD cnexp
    i = m*v
}

DERIVATIVE onward { m' = -m/p3 }

NET_RECEIVE(w, a, b, last) {
    LOCAL p, q, r
    INITIAL { a = 0  b = 0  last = t }
    p = exp((last - t)/p3)
    q = exp((last - t)/p2)
    b = b*q + a*(q - p)*p2/(p2 - p3)
    a = a*p
    r = (1 - a - b)*p1
    a = a + r
    m = m + (m + w*r)
    last = t
}
