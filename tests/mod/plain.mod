: The code of mod/tmgsyn.mod, for tests to edit. They cannot edit that file's text, since a
: user may replace it with the original.

NEURON {
    POINT_PROCESS tmgsyn
    NONSPECIFIC_CURRENT i
    RANGE e, tau_1, tau_rec, tau_facil, U, u0, i
}

UNITS {
    (mV) = (millivolt)
    (nA) = (nanoamp)
    (umho) = (micromho)
}

PARAMETER {
    e         = -90  (mV)              : reversal potential
    tau_1     = 3    (ms) <1e-9, 1e9>  : decay of y and of g
    tau_rec   = 100  (ms) <1e-9, 1e9>  : return from z to x
    tau_facil = 1000 (ms) <0, 1e9>     : decay of u; 0 turns facilitation off
    U         = 0.04 (1)  <0, 1>       : release probability at rest
    u0        = 0    (1)  <0, 1>       : u at initialisation
}

ASSIGNED {
    v (mV)
    i (nA)
    x
}

STATE { g (umho) }

INITIAL { g = 0 }

BREAKPOINT {
    SOLVE closing METHOD cnexp
    i = g*(v - e)
}

DERIVATIVE closing { g' = -g/tau_1 }

NET_RECEIVE(weight (umho), y, z, u, tsyn (ms)) {
    LOCAL y_left, z_left
    INITIAL {
        tsyn = t
        u = u0
        y = 0
        z = 0
    }

    : Carry the pool from this NetCon's previous spike to now.
    y_left = exp((tsyn - t)/tau_1)
    z_left = exp((tsyn - t)/tau_rec)
    z = z*z_left + y*(y_left - z_left)/(tau_1/tau_rec - 1)
    y = y*y_left
    x = 1 - y - z

    if (tau_facil > 0) {
        u = u*exp((tsyn - t)/tau_facil)
        u = u + U*(1 - u)
    } else {
        u = U
    }

    g = g + weight*x*u
    y = y + x*u
    tsyn = t
}
