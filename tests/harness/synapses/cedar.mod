: Three states as a current. The pool belongs to the synapse and is never reset, and nothing is
: released without facilitation.
NEURON {
    POINT_PROCESS Cedar
    NONSPECIFIC_CURRENT i
    RANGE p1, p2, p3, p4
}

PARAMETER {
    p1 = 0.3
    p2 = 80
    p3 = 4
    p4 = 250
}

ASSIGNED { i a b c last }
STATE { m }

INITIAL {
    m = 0
    last = t
}

BREAKPOINT {
    SOLVE onward METHOD cnexp
    i = -m
}

DERIVATIVE onward { m' = -m/p3 }

NET_RECEIVE(w) {
    LOCAL p, q, r
    p = exp((last - t)/p3)
    q = exp((last - t)/p4)
    b = b*q + a*(q - p)*p4/(p4 - p3)
    a = a*p
    if (p2 > 0) { c = p1 + (1 - p1)*c*exp((last - t)/p2) }
    r = (1 - a - b)*c
    a = a + r
    m = m + w*r
    last = t
}
