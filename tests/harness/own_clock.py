"""Ports with a clock and an integrator of their own, and a mistake to order.

They share no code with the faulty models that the diagnosis runs.
"""

import math
import struct


def single(value):
    return struct.unpack("f", struct.pack("f", value))[0]


def flow(p, d, mistake):
    """The share of y that is in z after d ms."""
    a, b = d / p["tau_1"], d / p["tau_rec"]
    if mistake == "textbook":
        gap = p["tau_1"] / p["tau_rec"] - 1
        return (math.exp(-a) - math.exp(-b)) / gap if gap else math.nan
    gap = abs(a - b)
    right = a * math.exp(-min(a, b)) * (-math.expm1(-gap) / gap if gap else 1)
    factors = {"no-flow": 0, "flow-swapped": b / a if d else 0, "flow-unsigned": -1 if a < b else 1}
    return right * factors.get(mistake, 1)


class Pool:
    def __init__(self, p, mistake):
        self.p, self.mistake = p, mistake
        self.y = self.z = self.last = 0
        self.u = 0 if mistake == "u0-ignored" else p["u0"]
        self.used = False
        if mistake == "spike-at-zero":
            self.release(0)

    def release(self, t):
        p, mistake, d = self.p, self.mistake, t - self.last
        y, z, u = self.y * math.exp(-d / p["tau_1"]), 0, 0
        if p["tau_rec"] > 0:
            z = self.z * math.exp(-d / p["tau_rec"]) + self.y * flow(p, d, mistake)
        if p["tau_facil"] > 0:
            rest = {"u-rests-at-u0": p["u0"], "u-rests-at-U": p["U"]}.get(mistake, 0)
            kept = mistake == "u0-not-decayed" and not self.used
            u = self.u if kept else rest + (self.u - rest) * math.exp(-d / p["tau_facil"])
        before = u if p["tau_facil"] > 0 else p["U"]
        u += p["U"] * (1 - (self.u if mistake == "stale-u" and p["tau_facil"] > 0 else u))
        x = 1 - self.y - self.z if mistake == "stale-x" else 1 - y - z
        amount = x * (before if mistake == "u-after-release" else u)
        self.y, self.z = (0, z + amount) if mistake == "two-state" else (y + amount, z)
        self.u, self.last, self.used = u, t, True
        return amount


def as_taken(p, mistake):
    changes = {
        "U-off": {"U": p["U"] * 1.001},
        "tau_rec-off": {"tau_rec": p["tau_rec"] * 1.01},
        "tau_1-ignored": {"tau_1": 3},
        "seconds": {name: 1000 * p[name] for name in ("tau_1", "tau_rec", "tau_facil")},
    }
    return {**p, **changes.get(mistake, {})}


def events(p, mistake):
    """(t, stream, release) for each arrival at a synapse, by time."""
    pools = [Pool(p, mistake) for _ in p["streams"]]
    arrivals = sorted((t, k) for k, stream in enumerate(p["streams"]) for t in stream["arrivals"])
    return [(t, k, pools[0 if mistake == "shared" else k].release(t)) for t, k in arrivals]


def releases(mistake=None):
    """A port that gives releases, with the last synapse's rows first."""

    def port(scenario):
        rows = [
            (t, index, stream, amount)
            for index, p in reversed(list(enumerate(scenario["synapses"])))
            for t, stream, amount in events(as_taken(p, mistake), mistake)
        ]
        names = ("t", "synapse", "stream", "release")
        return {name: [row[k] for row in rows] for k, name in enumerate(names)}

    return port


DECAYS = {
    "exact": lambda h: math.exp(-h),
    "forward": lambda h: 1 - h,
    "backward": lambda h: 1 / (1 + h),
}


def traces(signal, method="exact", mistake=None, late=0, rounded=float):
    """A port that gives g, i or v. A sample holds the spikes of its own time."""

    def port(scenario):
        cell, dt = scenario["cell"], scenario["run"]["dt"]
        area = math.pi * cell["L"] * cell["diam"]
        capacitance, leak = 1e-5 * area * cell["cm"], 1e-2 * area * cell["g_pas"]
        synapses = [as_taken(p, mistake) for p in scenario["synapses"]]
        jumps = {}
        for index, p in enumerate(synapses):
            for t, stream, amount in events(p, mistake):
                jump = index, p["streams"][stream]["weight"] * amount
                jumps.setdefault(math.ceil(t / dt) + late, []).append(jump)
        steps = range(round(scenario["run"]["tstop"] / dt) + 1)
        factors = [rounded(DECAYS[method](dt / p["tau_1"])) for p in synapses]
        g, v, values = [0] * len(synapses), cell["v_init"], []
        for step in steps:
            for index, jump in jumps.get(step, ()):
                g[index] = rounded(g[index] + jump)
            i = rounded(sum(own * (v - p["e"]) for own, p in zip(g, synapses, strict=True)))
            values.append(rounded({"g": sum(g), "i": i, "v": v}[signal]))
            slope = (leak + sum(g)) * dt / capacitance
            share = 1 if method == "forward" else (1 - DECAYS[method](slope)) / slope
            v = rounded(v - share * dt * (i + leak * (v - cell["e_pas"])) / capacitance)
            g = [rounded(own * factor) for own, factor in zip(g, factors, strict=True)]
        return {"t": [step * dt for step in steps], signal: values}

    return port
