TITLE Tsodyks-Markram conductance synapse, sound over its whole parameter range

COMMENT
Model: Tsodyks, Uziel and Markram (2000), J Neurosci 20:RC50.
Interface: that of tmgsyn (ModelDB entry 3815); tmgsyn.mod has the equations.

The results are those of tmgsyn, bit for bit, while |tau_1/tau_rec - 1| >= 0.01.
Closer than that, and at tau_rec = 0, they stay finite and accurate.
Initialisation stops on a parameter that is out of range.

x, u and release describe the latest spike on any NetCon of the synapse:
the ready part before it, the release probability after its jump, and their product.
ENDCOMMENT

NEURON {
    THREADSAFE
    POINT_PROCESS tmgsyn_stable
    NONSPECIFIC_CURRENT i
    RANGE e, tau_1, tau_rec, tau_facil, U, u0, i, x, u, release
}

UNITS {
    (mV) = (millivolt)
    (nA) = (nanoamp)
    (umho) = (micromho)
}

PARAMETER {
    e         = -90  (mV)              : reversal potential
    tau_1     = 3    (ms) <1e-9, 1e9>  : decay of y and of g
    tau_rec   = 100  (ms) <0, 1e9>     : return from z to x; 0 is at once
    tau_facil = 1000 (ms) <0, 1e9>     : decay of u; 0 turns facilitation off
    U         = 0.04 (1)  <0, 1>       : release probability at rest
    u0        = 0    (1)  <0, 1>       : u at initialisation
}

ASSIGNED {
    v (mV)
    i (nA)
    x
    u
    release
}

STATE { g (umho) }

INITIAL {
    check_parameters()
    g = 0
    x = 1
    u = u0
    release = 0
}

BREAKPOINT {
    SOLVE closing METHOD cnexp
    i = g*(v - e)
}

DERIVATIVE closing { g' = -g/tau_1 }

: p is the u of one NetCon; under that name it would hide the synapse's.
NET_RECEIVE(weight (umho), y, z, p, tsyn (ms)) {
    LOCAL y_left, z_left, gap, h, mean
    INITIAL {
        tsyn = t
        p = u0
        y = 0
        z = 0
    }

    : Carry the pool from this NetCon's previous spike to now. A full pool is left alone:
    : in a warm-up at negative t the first interval is negative, and exp would overflow.
    if (y != 0 || z != 0) {
        y_left = exp((tsyn - t)/tau_1)
        if (tau_rec == 0) {
            z = 0
        } else {
            z_left = exp((tsyn - t)/tau_rec)
            if (fabs(tau_1/tau_rec - 1) >= 0.01) {
                z = z*z_left + y*(y_left - z_left)/(tau_1/tau_rec - 1)
            } else {
                : The same term without the 0/0. mean is the mean of exp(-s) between the two
                : exponents; tanh stands in for expm1, which NMODL lacks.
                mean = y_left
                if (z_left > y_left) { mean = z_left }
                z = z*z_left
                if (mean > 0) {
                    gap = fabs((t - tsyn)/tau_rec - (t - tsyn)/tau_1)
                    h = tanh(gap/2)
                    if (h > 0) { mean = mean*(2*h/((1 + h)*gap)) }
                    z = z + y*((t - tsyn)/tau_1*mean)
                }
            }
        }
        y = y*y_left
    }
    x = 1 - y - z

    if (tau_facil > 0) {
        if (p != 0) { p = p*exp((tsyn - t)/tau_facil) }
        p = p + U*(1 - p)
    } else {
        p = U
    }

    u = p
    release = x*u
    g = g + weight*x*u
    y = y + release
    tsyn = t
}

: NMODL has no statement that raises an error. CoreNEURON takes over a model that NEURON has
: initialised, so it needs no check of its own.
PROCEDURE check_parameters() {
VERBATIM
#if !NRNBBCORE && !defined(CORENEURON_BUILD)
#define TMGSYN_REQUIRE(holds, rule, value)                         \
    if (!((holds) && (value) - (value) == 0)) {                    \
        char text[96];                                             \
        snprintf(text, sizeof text, rule ", got %.15g", value);    \
        hoc_execerror("tmgsyn_stable:", text);                     \
    }
    TMGSYN_REQUIRE(1, "e must be finite", e)
    TMGSYN_REQUIRE(tau_1 > 0, "tau_1 must be finite and above 0", tau_1)
    TMGSYN_REQUIRE(tau_rec >= 0, "tau_rec must be finite and 0 or more", tau_rec)
    TMGSYN_REQUIRE(tau_facil >= 0, "tau_facil must be finite and 0 or more", tau_facil)
    TMGSYN_REQUIRE(U >= 0 && U <= 1, "U must lie in [0, 1]", U)
    TMGSYN_REQUIRE(u0 >= 0 && u0 <= 1, "u0 must lie in [0, 1]", u0)
#endif
ENDVERBATIM
}
