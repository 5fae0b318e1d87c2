"""tmgsyn_stable stops at initialisation on a parameter that is out of range."""

import launch
import pytest
from support import write

REFUSED = [
    ("U", "2", "U must lie in [0, 1], got 2"),
    ("U", "-0.1", "U must lie in [0, 1], got -0.1"),
    ("U", "nan", "U must lie in [0, 1], got nan"),
    ("u0", "1.5", "u0 must lie in [0, 1], got 1.5"),
    ("u0", "-1", "u0 must lie in [0, 1], got -1"),
    ("tau_1", "0", "tau_1 must be finite and above 0, got 0"),
    ("tau_1", "inf", "tau_1 must be finite and above 0, got inf"),
    ("tau_rec", "-1", "tau_rec must be finite and 0 or more, got -1"),
    ("tau_facil", "-1", "tau_facil must be finite and 0 or more, got -1"),
    ("e", "-inf", "e must be finite, got -inf"),
]
ACCEPTED = [("U", 0), ("U", 1), ("u0", 1), ("tau_rec", 0), ("tau_facil", 0), ("tau_1", 1e-9)]
ATTEMPTS = """
from neuron import h
somas = [h.Section(), h.Section()]
synapses = [h.tmgsyn_stable(soma(0.5)) for soma in somas]
{setting}
for name, value, *_ in {cases}:
    for synapse in synapses:
        default = getattr(synapse, name)
        setattr(synapse, name, float(value))
        try:
            h.finitialize(-65)
            print("outcome: accepted")
        except RuntimeError:
            print("outcome: refused")
        setattr(synapse, name, default)
"""


@pytest.mark.parametrize("setting", ["", "h.CVode().active(1)", "h.ParallelContext().nthread(2)"])
def test_python_gets_an_error_that_names_the_parameter_and_can_go_on(setting):
    model = write("model.py", ATTEMPTS.format(setting=setting, cases=REFUSED + ACCEPTED))
    result = launch.python(model, timeout=600)
    outcomes = [line.split()[1] for line in result.stdout.splitlines() if "outcome:" in line]
    assert outcomes == ["refused"] * 2 * len(REFUSED) + ["accepted"] * 2 * len(ACCEPTED)
    for *_, message in REFUSED:
        assert f"tmgsyn_stable: {message}" in result.stderr


@pytest.mark.parametrize(("mechanism", "stops"), [("tmgsyn_stable", True), ("tmgsyn", False)])
def test_hoc_stops_only_with_the_stable_mechanism(mechanism, stops):
    text = f"create soma\nobjref s\nsoma s = new {mechanism}(0.5)\ns.U = 2\n"
    result = launch.hoc(write("model.hoc", text + "{ finitialize()  print 6*7 }\n"), code=None)
    assert ("U must lie in [0, 1], got 2" in result.stderr) == stops
    assert ("42" not in result.stdout.split()) == stops
