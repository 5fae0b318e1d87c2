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
        # An instant change is the limit of a very fast one.
        closing, recovery = 1 / mpmath.mpf(tau_1 or 1e-20), 1 / mpmath.mpf(tau_rec or 1e-20)
        rates = mpmath.matrix([[-closing, 0], [closing, -recovery]])
        y, z, u, before = 0, 0, u0, mpmath.mpf(0)
        for t in arrivals:
            if rows:
                y, z = mpmath.expm(rates * (t - before)) * mpmath.matrix([y, z])
            u = u * mpmath.exp((before - t) / tau_facil) if tau_facil else 0
            x, u = 1 - y - z, u + U * (1 - u)
            y, before = y + x * u, mpmath.mpf(t)
            if tau_1 == 0:
                y, z = 0, z + y
            rows.append(tuple(map(float, (t, x, u, y, z))))
    return rows


def waveform(tau_rise, tau_decay):
    """The response of g to a release, as pairs of a factor and a time constant. Its peak is 1."""
    if tau_rise == 0:
        return [(1, tau_decay)]
    at = math.log(tau_decay / tau_rise) / (1 / tau_rise - 1 / tau_decay)
    factor = 1 / (math.exp(-at / tau_decay) - math.exp(-at / tau_rise))
    return [(factor, tau_decay), (-factor, tau_rise)]


def stepped(jumps, e, shape, tstop, dt=0.025):
    """v and g at tstop by backward Euler, for pairs of a time and the peak of a response."""
    v, parts = REST, [0] * len(shape)
    for step in range(round(tstop / dt)):
        jump = sum(jump for t, jump in jumps if round(t / dt) == step)
        parts = _added(parts, shape, jump)
        g = sum(parts)
        v = (v / dt + REST / TAU_M + g * e / CAPACITANCE) / (1 / dt + 1 / TAU_M + g / CAPACITANCE)
        parts = _decayed(parts, shape, dt)
    return v, sum(parts)


def continuous(jumps, e, shape, tstop):
    """The same in continuous time, by Runge-Kutta steps from each spike to the next."""

    def slope(v, parts):
        return (REST - v) / TAU_M + sum(parts) * (e - v) / CAPACITANCE

    v, parts = REST, [0] * len(shape)
    for (start, jump), (end, _) in pairwise([*sorted(jumps), (tstop, 0)]):
        parts = _added(parts, shape, jump)
        h = (end - start) / 500
        for _ in range(500):
            middle = _decayed(parts, shape, h / 2)
            a = slope(v, parts)
            b = slope(v + h / 2 * a, middle)
            c = slope(v + h / 2 * b, middle)
            parts = _decayed(middle, shape, h / 2)
            v += h / 6 * (a + 2 * b + 2 * c + slope(v + h * c, parts))
    return v, sum(parts)


def _added(parts, shape, jump):
    return [part + factor * jump for part, (factor, _) in zip(parts, shape, strict=True)]


def _decayed(parts, shape, interval):
    return [part * math.exp(-interval / tau) for part, (_, tau) in zip(parts, shape, strict=True)]
