: The original's equations. Its names are ours, shuffled.
NEURON {
    POINT_PROCESS Alder
    NONSPECIFIC_CURRENT flow
    RANGE U, tau_rec, tau_facil, u0, e, tau_1
}

PARAMETER {
    U = 100
    tau_rec = 0.04
    tau_facil = 3
    u0 = -90
    e = 1000
    tau_1 = 0
}

ASSIGNED { v flow }
STATE { open }
INITIAL { open = 0 }

BREAKPOINT {
    SOLVE onward METHOD cnexp
    flow = open*(v - u0)
}

DERIVATIVE onward { open' = -open/tau_facil }

NET_RECEIVE(w, a, b, c, last) {
    LOCAL p, q, r
    INITIAL { a = 0  b = 0  c = tau_1  last = t }
    p = exp((last - t)/tau_facil)
    q = exp((last - t)/U)
    b = b*q + a*(p - q)/(tau_facil/U - 1)
    a = a*p
    r = 1 - a - b
    if (e > 0) {
        c = c*exp((last - t)/e)
        c = c + tau_rec*(1 - c)
    } else {
        c = tau_rec
    }
    open = open + w*r*c
    a = a + r*c
    last = t
}
