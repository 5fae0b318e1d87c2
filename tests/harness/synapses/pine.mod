: No plasticity, whatever its names suggest.
NEURON {
    POINT_PROCESS Pine
    NONSPECIFIC_CURRENT i
    RANGE U, tau_rec, tau_facil
}

PARAMETER {
    U = 0.5
    tau_rec = 8
    tau_facil = 10
}

ASSIGNED { v i }
STATE { m }
INITIAL { m = 0 }

BREAKPOINT {
    SOLVE onward METHOD cnexp
    i = m*(v - tau_facil)
}

DERIVATIVE onward { m' = -m/tau_rec }

NET_RECEIVE(w) { m = m + w*U }
