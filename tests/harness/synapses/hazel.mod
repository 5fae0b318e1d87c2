: Three states, whose y sets a pulse of transmitter for a receptor that saturates. A spike during
: the pulse is ignored.
NEURON {
    POINT_PROCESS Hazel
    NONSPECIFIC_CURRENT i
    RANGE p1, p2, p3, p4
}

PARAMETER {
    p1 = 35
    p2 = 1.5
    p3 = 0.45
    p4 = 12
}

ASSIGNED { v i dose }
STATE { m }

INITIAL {
    m = 0
    dose = 0
}

BREAKPOINT {
    SOLVE onward METHOD cnexp
    i = 0.002*m*v
}

DERIVATIVE onward { m' = 2*dose*(1 - m) - m/4 }

NET_RECEIVE(w, busy, c, last, b, a) {
    LOCAL p, q
    INITIAL { busy = 0  a = 0  b = 0  c = 0  last = t }
    if (flag == 1) {
        busy = 0
        dose = 0
    } else if (busy == 0) {
        p = exp((last - t)/p2)
        q = exp((last - t)/p1)
        b = b*q + a*(q - p)*p1/(p1 - p2)
        a = a*p
        if (p4 > 0) { c = p3 + (1 - p3)*c*exp((last - t)/p4) } else { c = p3 }
        a = a + (1 - a - b)*c
        dose = a
        busy = 1
        last = t
        net_send(2.5, 1)
    }
}
