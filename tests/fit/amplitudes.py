"""Recordings for the tests of the fit, from the model's equations and not from the port."""

import json
import math
import random
from pathlib import Path

from support import tmgsyn, write

TRUTH = {"U": 0.3, "tau_rec": 200, "tau_facil": 100, "scale": -250}
FAST = [0, 20, 40, 60, 80, 100, 300]
SLOW = [0, 100, 200, 300, 400, 500, 1300]


def amplitudes(times, U, tau_rec, tau_facil, scale, tau_1=3):
    """What was released at s is missing at t with the chance that two waits have not passed."""

    def missing(d):
        active = tau_1 * math.exp(-d / tau_1) if tau_1 else 0
        return (tau_rec * math.exp(-d / tau_rec) - active) / (tau_rec - tau_1)

    released, u = {}, 0
    for t, before in zip(times, [times[0], *times], strict=False):
        u *= math.exp((before - t) / tau_facil) if tau_facil else 0
        u += U * (1 - u)
        released[t] = u * (1 - sum(r * missing(t - s) for s, r in released.items()))
    return [scale * r for r in released.values()]


def sweeps(times, count, noise=5, seed=1, **changes):
    generator = random.Random(seed)
    exact = amplitudes(times, **{**TRUTH, **changes})
    return [[round(a + generator.gauss(0, noise), 9) for a in exact] for _ in range(count)]


def long_rows(times, recorded, *labels):
    """[*labels, sweep, t, amplitude] for each stimulus."""
    return [
        [*labels, k, t, a]
        for k, sweep in enumerate(recorded)
        for t, a in zip(times, sweep, strict=True)
    ]


def table(header, rows, separator=","):
    lines = [header] if header else []
    return "\n".join([*lines, *(separator.join(map(str, row)) for row in rows), ""])


def two_protocols(count=6, **options):
    rows = long_rows(FAST, sweeps(FAST, count, **options), "fast")
    rows += long_rows(SLOW, sweeps(SLOW, count, seed=2, **options), "slow")
    return table("protocol,sweep,t,amplitude", rows)


def fits(text, *flags, code=0):
    """The fits in the JSON report, and the finished process."""
    done = tmgsyn("fit", write("data.csv", text), "--json", "fit.json", *flags, code=code)
    return json.loads(Path("fit.json").read_text())["fits"], done


def fit(text, *flags):
    (only,), _ = fits(text, *flags)
    return only


def values(result):
    return {name: estimate["value"] for name, estimate in result["parameters"].items()}
