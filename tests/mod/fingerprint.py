"""All that a model can see of a mechanism, as JSON: `fingerprint.py MOD NAME RANDOM_CASES`.

It drives NEURON by itself, apart from the harness. Floats are hexadecimal, so text equality is
equality of bits.
"""

import json
import random
import sys
from pathlib import Path

from neuron import h

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "python" / "tmgsyn"))
import mechanisms

NAMES = ("e", "tau_1", "tau_rec", "tau_facil", "U", "u0")
TRAINS = [[0.0, 1.05, 1.07, 4.0], [2.0, 2.0, 3.3]]
CASES = {
    "depressing": (0, 3, 800, 0, 0.5, 0),
    "facilitating": (-90, 3, 100, 1000, 0.04, 0.3),
    "slow closing": (10, 50, 5, 2, 0.9, 1),
    "tiny time constants": (0, 1e-3, 2e-3, 1e-3, 0.2, 0.5),
    "unsound: equal": (0, 3, 3, 0, 0.5, 0),
    "unsound: nearly equal": (0, 3, 3.00000000000003, 0, 0.5, 0),
    "unsound: instant recovery": (0, 10, 0, 500, 0.1, 0),
}


def trace(name, values, trains, adjust=0, cvode=0):
    soma = h.Section()
    soma.L = soma.diam = 20
    soma.insert("pas")
    synapse = getattr(h, name)(soma(0.5))
    for key, value in zip(NAMES, values, strict=True):
        setattr(synapse, key, value)
    netcons = [h.NetCon(None, synapse) for _ in trains]
    for netcon in netcons:
        netcon.weight[0] = 0.013
    h.dt, h.nrn_netrec_state_adjust = 0.25, adjust
    h.CVode().active(cvode)
    h.finitialize(-65)
    for t, stream in sorted((t, k) for k, train in enumerate(trains) for t in train):
        netcons[stream].event(t)
    rows = []
    for _ in range(20):
        h.fadvance()
        state = [netcon.weight[k] for netcon in netcons for k in range(int(netcon.wcnt()))]
        rows.append(" ".join(x.hex() for x in (h.t, synapse.g, synapse.i, soma.v, *state)))
    return rows


def interface(name):
    soma = h.Section()
    synapse = getattr(h, name)(soma(0.5))
    result = {key: [getattr(synapse, key), h.units(f"{name}.{key}")] for key in (*NAMES, "g", "i")}
    result["visible"] = sorted(key for key in dir(synapse) if not key.startswith("_"))
    return result


mod, name, random_cases = Path(sys.argv[1]), sys.argv[2], int(sys.argv[3])
mechanisms.load_library(mechanisms.build([mod]), [name])
traces = {case: trace(name, values, TRAINS) for case, values in CASES.items()}
traces["state adjustment"] = trace(name, CASES["facilitating"], TRAINS, adjust=1)
draw = random.Random(1)
for number in range(random_cases):
    taus = [10 ** draw.uniform(-3, 4) for _ in range(3)]
    values = (
        draw.uniform(-90, 0),
        *taus[:2],
        draw.choice([0, taus[2]]),
        draw.random(),
        draw.random(),
    )
    trains = [[draw.uniform(0, 5) for _ in range(6)] for _ in range(2)]
    label = f"unsound: {number}" if abs(taus[0] / taus[1] - 1) < 0.01 else str(number)
    traces[label] = trace(name, values, trains, adjust=number % 2, cvode=number % 5 == 0)
result = {"neuron": h.nrnversion(0), "interface": interface(name), "traces": traces}
Path("fingerprint.json").write_text(json.dumps(result, indent=1) + "\n")
