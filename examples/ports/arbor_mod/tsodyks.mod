: One stream of the synapse, in Arbor's NMODL. Arbor keeps no state in a connection and shows a
: mechanism no time, so y, z and u are stepped, by backward Euler.

NEURON {
    POINT_PROCESS tsodyks
    NONSPECIFIC_CURRENT i
    RANGE e, tau_1, tau_rec, tau_facil, U, u0
}

PARAMETER {
    e = -90 (mV)
    tau_1 = 3 (ms)
    tau_rec = 100 (ms)
    tau_facil = 1000 (ms)
    U = 0.04
    u0 = 0
}

STATE { g y z u }

INITIAL {
    g = 0
    y = 0
    z = 0
    u = u0
}

BREAKPOINT {
    SOLVE relax METHOD sparse
    i = g*(v - e)
}

DERIVATIVE relax {
    g' = -g/tau_1
    y' = -y/tau_1
    z' = y/tau_1 - z/tau_rec
    u' = -u/tau_facil
}

NET_RECEIVE(weight) {
    LOCAL release
    u = u + U*(1 - u)
    release = (1 - y - z)*u
    g = g + weight*release
    y = y + release
}
