: Nearly two states: the pool refills faster while the synapse is in use.
NEURON {
    POINT_PROCESS Rowan
    NONSPECIFIC_CURRENT i
    RANGE U, tau_rec
}

PARAMETER {
    U = 0.5
    tau_rec = 300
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
    a = 1 - (1 - a)*exp((last - t)*(1 + 0.001*c)/tau_rec)
    c = 1 + c*exp((last - t)/50)
    m = m + w*a*U
    a = a - a*U
    last = t
}
