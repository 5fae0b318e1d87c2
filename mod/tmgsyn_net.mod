TITLE Tsodyks-Markram conductance synapse that connections with different parameters can share

COMMENT
Model: Tsodyks, Uziel and Markram (2000), J Neurosci 20:RC50; tmgsyn.mod has the equations.
With tau_rise, tau_decay and weight[5] at 0, the releases are those of tmgsyn_stable, bit for bit,
and with a fixed step so is g.

weight[5] to weight[8] of a NetCon are its own U, tau_rec, tau_facil and u0. While weight[5] is 0,
it takes all four from the synapse. So one point process serves every connection of a compartment
that has its e, tau_1, tau_rise and tau_decay.

With a rise time, a spike adds a difference of two exponentials to g, whose peak is weight*x*u.
tau_1 = 0 is the two-state model: a release goes straight into z, and y stays 0.

Initialisation stops on a parameter that is out of range, a NetCon's own included.
x, u and release describe the latest spike on any NetCon of the synapse.
ENDCOMMENT

NEURON {
    THREADSAFE
    POINT_PROCESS tmgsyn_net
    NONSPECIFIC_CURRENT i
    RANGE e, tau_1, tau_rec, tau_facil, U, u0, tau_rise, tau_decay, g, i, x, u, release
}

UNITS {
    (mV) = (millivolt)
    (nA) = (nanoamp)
    (umho) = (micromho)
}

PARAMETER {
    e         = -90  (mV)           : reversal potential
    tau_1     = 3    (ms) <0, 1e9>  : decay of y; 0 needs a tau_decay
    tau_rec   = 100  (ms) <0, 1e9>  : return from z to x; 0 is at once
    tau_facil = 1000 (ms) <0, 1e9>  : decay of u; 0 turns facilitation off
    U         = 0.04 (1)  <0, 1>    : release probability at rest
    u0        = 0    (1)  <0, 1>    : u at initialisation
    tau_rise  = 0    (ms) <0, 1e9>  : rise of g; with 0, g jumps
    tau_decay = 0    (ms) <0, 1e9>  : decay of g; 0 means tau_1
}

ASSIGNED {
    v (mV)
    g (umho)
    i (nA)
    x
    u
    release
    decay (ms)
    rise (ms)
}

STATE {
    falling (umho)
    rising (umho)
}

INITIAL {
    check_synapse()
    falling = 0
    rising = 0
    g = 0
    x = 1
    u = u0
    release = 0
}

BREAKPOINT {
    SOLVE closing METHOD cnexp
    g = falling - rising
    i = g*(v - e)
}

DERIVATIVE closing {
    : The time constants are chosen in place, since calling a FUNCTION costs more than the step.
    decay = tau_1
    if (tau_decay > 0) { decay = tau_decay }
    : Without a rise time, rising stays 0 under any time constant. This one spares NEURON the exp.
    rise = 1e-9 (ms)
    if (tau_rise > 0) { rise = tau_rise }

    falling' = -falling/decay
    rising' = -rising/rise
    : Without this, a recording of g would lag that of tmgsyn by a step.
    g = falling - rising
}

: p is the u of one NetCon; under that name it would hide the synapse's.
NET_RECEIVE(weight (umho), y, z, p, tsyn (ms), own_U, own_rec (ms), own_facil (ms), own_u0) {
    LOCAL use, rec, facil, y_left, z_left, gap, h, mean, jump, ratio
    INITIAL {
        tsyn = t
        p = u0
        y = 0
        z = 0
        if (own_U != 0) {
            check_connection(own_U, own_rec, own_facil, own_u0)
            p = own_u0
        }
    }

    if (own_U != 0) {
        use = own_U
        rec = own_rec
        facil = own_facil
    } else {
        use = U
        rec = tau_rec
        facil = tau_facil
    }

    : Carry the pool from this NetCon's previous spike to now. A full pool is left alone:
    : in a warm-up at negative t the first interval is negative, and exp would overflow.
    if (y != 0 || z != 0) {
        y_left = 0
        if (tau_1 > 0) { y_left = exp((tsyn - t)/tau_1) }
        if (rec == 0) {
            z = 0
        } else {
            z_left = exp((tsyn - t)/rec)
            z = z*z_left
            if (fabs(tau_1/rec - 1) >= 0.01) {
                z = z + y*(y_left - z_left)/(tau_1/rec - 1)
            } else {
                : The same term without the 0/0, as in tmgsyn_stable.
                mean = y_left
                if (z_left > y_left) { mean = z_left }
                if (mean > 0) {
                    gap = fabs((t - tsyn)/rec - (t - tsyn)/tau_1)
                    h = tanh(gap/2)
                    if (h > 0) { mean = mean*(2*h/((1 + h)*gap)) }
                    z = z + y*((t - tsyn)/tau_1*mean)
                }
            }
        }
        y = y*y_left
    }
    x = 1 - y - z

    if (facil > 0) {
        if (p != 0) { p = p*exp((tsyn - t)/facil) }
        p = p + use*(1 - p)
    } else {
        p = use
    }

    u = p
    release = x*u
    if (tau_1 > 0) {
        y = y + release
    } else {
        z = z + release
    }
    tsyn = t

    jump = weight*x*u
    decay = tau_1
    if (tau_decay > 0) { decay = tau_decay }
    if (tau_rise > 0) {
        rise = tau_rise
        : The divisor is the peak of the difference of the two exponentials.
        ratio = rise/decay
        jump = jump/((1 - ratio)*pow(ratio, ratio/(1 - ratio)))
        rising = rising + jump
    }
    falling = falling + jump
    g = falling - rising
}

: NMODL has no statement that raises an error. CoreNEURON takes over a model that NEURON has
: initialised, so it needs no check of its own.
VERBATIM
#if NRNBBCORE || defined(CORENEURON_BUILD)
#define TMGSYN_NET_REQUIRE(holds, rule, value)
#else
#define TMGSYN_NET_REQUIRE(holds, rule, value)                     \
    if (!((holds) && (value) - (value) == 0)) {                    \
        char text[128];                                            \
        snprintf(text, sizeof text, rule ", got %.15g", value);    \
        hoc_execerror("tmgsyn_net:", text);                        \
    }
#endif
ENDVERBATIM

PROCEDURE check_synapse() {
VERBATIM
    TMGSYN_NET_REQUIRE(1, "e must be finite", e)
    TMGSYN_NET_REQUIRE(tau_decay >= 0, "tau_decay must be finite and 0 or more", tau_decay)
    TMGSYN_NET_REQUIRE(tau_1 > 0 || (tau_1 == 0 && tau_decay > 0),
                       "tau_1 must be finite and above 0, or 0 with a tau_decay", tau_1)
    TMGSYN_NET_REQUIRE(tau_rec >= 0, "tau_rec must be finite and 0 or more", tau_rec)
    TMGSYN_NET_REQUIRE(tau_facil >= 0, "tau_facil must be finite and 0 or more", tau_facil)
    TMGSYN_NET_REQUIRE(U >= 0 && U <= 1, "U must lie in [0, 1]", U)
    TMGSYN_NET_REQUIRE(u0 >= 0 && u0 <= 1, "u0 must lie in [0, 1]", u0)
    TMGSYN_NET_REQUIRE(tau_rise >= 0, "tau_rise must be finite and 0 or more", tau_rise)
    TMGSYN_NET_REQUIRE(tau_rise < 0.9999 * (tau_decay > 0 ? tau_decay : tau_1),
                       "tau_rise must be below 0.9999 of the decay time", tau_rise)
ENDVERBATIM
}

PROCEDURE check_connection(w5, w6 (ms), w7 (ms), w8) {
VERBATIM
    TMGSYN_NET_REQUIRE(_lw5 >= 0 && _lw5 <= 1, "a NetCon's U (weight[5]) must lie in [0, 1]", _lw5)
    TMGSYN_NET_REQUIRE(_lw6 >= 0, "a NetCon's tau_rec (weight[6]) must be finite and 0 or more", _lw6)
    TMGSYN_NET_REQUIRE(_lw7 >= 0, "a NetCon's tau_facil (weight[7]) must be finite and 0 or more", _lw7)
    TMGSYN_NET_REQUIRE(_lw8 >= 0 && _lw8 <= 1, "a NetCon's u0 (weight[8]) must lie in [0, 1]", _lw8)
ENDVERBATIM
}
