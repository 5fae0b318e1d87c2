"""What the model's equations give, by methods that share nothing with the mechanisms."""

import math
from itertools import pairwise

import mpmath

# The cell of modes.py and modes.hoc.
CAPACITANCE = 1e-5 * math.pi * 20 * 20  # nF
TAU_M, REST = 10, -65


def spikes(arrivals, tau_1, tau_rec, tau_facil, U, u0):
    """For each spike of a stream, (t, x, u, y, z). The pool moves by a matrix exponential."""
    rows = []
    with mpmath.workdps(40):
        # Instant recovery is the limit of a very fast one.
        closing, recovery = 1 / mpmath.mpf(tau_1), 1 / mpmath.mpf(tau_rec or 1e-20)
        rates = mpmath.matrix([[-closing, 0], [closing, -recovery]])
        y, z, u, before = 0, 0, u0, mpmath.mpf(0)
        for t in arrivals:
            if rows:
                y, z = mpmath.expm(rates * (t - before)) * mpmath.matrix([y, z])
            u = u * mpmath.exp((before - t) / tau_facil) if tau_facil else 0
            x, u = 1 - y - z, u + U * (1 - u)
            y, before = y + x * u, mpmath.mpf(t)
            rows.append(tuple(map(float, (t, x, u, y, z))))
    return rows


def stepped(jumps, e, tau_1, tstop, dt=0.025):
    """v and g at tstop by backward Euler, for pairs of a time and a jump in g."""
    v, g = REST, 0
    for step in range(round(tstop / dt)):
        g += sum(jump for t, jump in jumps if round(t / dt) == step)
        v = (v / dt + REST / TAU_M + g * e / CAPACITANCE) / (1 / dt + 1 / TAU_M + g / CAPACITANCE)
        g *= math.exp(-dt / tau_1)
    return v, g


def continuous(jumps, e, tau_1, tstop):
    """The same in continuous time, by Runge-Kutta steps from each spike to the next."""

    def slope(v, g):
        return (REST - v) / TAU_M + g * (e - v) / CAPACITANCE

    v, g = REST, 0
    for (start, jump), (end, _) in pairwise([*sorted(jumps), (tstop, 0)]):
        g += jump
        h = (end - start) / 1000
        half = math.exp(-h / 2 / tau_1)
        for _ in range(1000):
            a = slope(v, g)
            b = slope(v + h / 2 * a, g * half)
            c = slope(v + h / 2 * b, g * half)
            g *= half * half
            v += h / 6 * (a + 2 * b + 2 * c + slope(v + h * c, g))
    return v, g
