: One site, which is full or empty.
NEURON {
    POINT_PROCESS Maple
    NONSPECIFIC_CURRENT i
    RANGE p1, p2, p3
}

PARAMETER {
    p1 = 70
    p2 = 0.3
    p3 = 200
}

ASSIGNED { v i }
STATE { m }
INITIAL { m = 0 }

BREAKPOINT {
    SOLVE onward METHOD cnexp
    i = m*v
}

DERIVATIVE onward { m' = -m/3 }

NET_RECEIVE(w, a, c, last) {
    INITIAL { a = 1  c = 0  last = t }
    if (scop_random() > exp((last - t)/p3)) { a = 1 }
    if (p1 > 0) { c = p2 + (1 - p2)*c*exp((last - t)/p1) } else { c = p2 }
    if (a == 1 && scop_random() < c) {
        a = 0
        m = m + w
    }
    last = t
}
