"""The rise and decay of tmgsyn_net and of the port, against NEURON's own Exp2Syn."""

import json
from pathlib import Path

import expected
import launch
import pytest
from support import columns, tmgsyn, write

TRAIN = [5, 5.5, 9, 9, 30]
TIMES = [(0.5, 3), (0.2, 1.7), (2, 100), (0.001, 3), (2.9, 3)]  # tau_rise, tau_decay
WEIGHT, TSTOP = 0.004, 50
# Exp2Syn is static, so each release comes through a NetCon with that weight. Its own g is a step
# old when it is recorded, so its two states stand in for that.
EXP2SYN = """
import json
from neuron import h
times, jumps, tstop = json.load(open("cases.json"))
results = []
for tau_rise, tau_decay in times:
    soma = h.Section()
    soma.L = soma.diam = 20
    soma.insert("pas")
    soma.g_pas, soma.e_pas = 1e-4, -65
    synapse = h.Exp2Syn(soma(0.5))
    synapse.e, synapse.tau1, synapse.tau2 = 0, tau_rise, tau_decay
    netcons = [h.NetCon(None, synapse, 0, 0, jump) for _, jump in jumps]
    a, b, v = (h.Vector().record(p) for p in (synapse._ref_A, synapse._ref_B, soma(0.5)._ref_v))
    h.finitialize(-65)
    for netcon, (t, _) in zip(netcons, jumps):
        netcon.event(t)
    for _ in range(round(tstop / h.dt)):
        h.fadvance()
    results.append({"g": list(b.c().sub(a)), "v": list(v)})
json.dump(results, open("exp2syn.json", "w"))
"""


def test_the_waveform_is_that_of_exp2syn():
    jumps = [(t, WEIGHT * x * u) for t, x, u, _, _ in expected.spikes(TRAIN, 3, 800, 0, 0.5, 0)]
    write("cases.json", json.dumps([TIMES, jumps, TSTOP]))
    launch.python(write("exp2syn.py", EXP2SYN))
    witness = json.loads(Path("exp2syn.json").read_text())
    for (tau_rise, tau_decay), theirs in zip(TIMES, witness, strict=True):
        text = f'[run]\ntstop = {TSTOP}\n[[synapse]]\npreset = "depressing"\n'
        text += f"{tau_rise = }\n{tau_decay = }\n"
        text += f"stream = [{{weight = {WEIGHT}, spikes = {TRAIN}}}]\n"
        # The suite holds the mechanism to the port, so once is enough for it here.
        for engine in ("port", "neuron") if tau_rise == TIMES[0][0] else ("port",):
            ours = columns(tmgsyn("simulate", write("s.toml", text), "--engine", engine).stdout)
            for name, right in theirs.items():
                peak = max(map(abs, right))
                assert ours[name] == pytest.approx(right, rel=0, abs=1e-12 * peak), tau_rise
