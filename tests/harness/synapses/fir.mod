: Two states without facilitation is all that this looks like at its defaults, but u is left out of
: the response.
NEURON {
    POINT_PROCESS Fir
    NONSPECIFIC_CURRENT i
    RANGE p1, p2, p3
}

PARAMETER {
    p1 = 0
    p2 = 300
    p3 = 0.4
}

ASSIGNED { v i }
STATE { m }
INITIAL { m = 0 }

BREAKPOINT {
    SOLVE onward METHOD cnexp
    i = m*v
}

DERIVATIVE onward { m' = -m/5 }

NET_RECEIVE(w, a, c, last) {
    INITIAL { a = 1  c = 0  last = t }
    a = 1 - (1 - a)*exp((last - t)/p2)
    if (p1 > 0) { c = p3 + (1 - p3)*c*exp((last - t)/p1) } else { c = p3 }
    m = m + w*a
    a = a - a*c
    last = t
}
