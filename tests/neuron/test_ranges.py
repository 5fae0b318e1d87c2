"""tmgsyn_stable and tmgsyn_net stop at initialisation on a parameter that is out of range."""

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


NET_REFUSED = [
    *(({name: value}, message) for name, value, message in REFUSED if name != "tau_1"),
    ({"tau_1": 0}, "tau_1 must be finite and above 0, or 0 with a tau_decay, got 0"),
    (
        {"tau_1": -1, "tau_decay": 3},
        "tau_1 must be finite and above 0, or 0 with a tau_decay, got -1",
    ),
    ({"tau_decay": -1}, "tau_decay must be finite and 0 or more, got -1"),
    ({"tau_rise": "nan"}, "tau_rise must be finite and 0 or more, got nan"),
    ({"tau_rise": 3}, "tau_rise must be below 0.9999 of the decay time, got 3"),
    ({"tau_rise": 2, "tau_decay": 2}, "tau_rise must be below 0.9999 of the decay time, got 2"),
    ({5: -0.5}, "a NetCon's U (weight[5]) must lie in [0, 1], got -0.5"),
    ({5: "nan"}, "a NetCon's U (weight[5]) must lie in [0, 1], got nan"),
    ({5: 1, 6: -1}, "a NetCon's tau_rec (weight[6]) must be finite and 0 or more, got -1"),
    ({5: 1, 7: "inf"}, "a NetCon's tau_facil (weight[7]) must be finite and 0 or more, got inf"),
    ({5: 1, 8: 2}, "a NetCon's u0 (weight[8]) must lie in [0, 1], got 2"),
]
NET_ACCEPTED = [{"tau_1": 0, "tau_decay": 3}, {"tau_rise": 5, "tau_decay": 6}, {5: 1}, {6: -1}]
NET_ATTEMPTS = """
from neuron import h
somas = [h.Section(), h.Section()]
{setting}
for case in {cases}:
    synapse = h.tmgsyn_net(somas[1](0.5))
    netcon = h.NetCon(None, synapse)
    for key, value in case.items():
        if isinstance(key, int):
            netcon.weight[key] = float(value)
        else:
            setattr(synapse, key, float(value))
    try:
        h.finitialize(-65)
        print("outcome: accepted")
    except RuntimeError:
        print("outcome: refused")
"""


@pytest.mark.parametrize("setting", ["", "h.CVode().active(1)", "h.ParallelContext().nthread(2)"])
def test_net_checks_the_synapse_and_each_connection(setting):
    cases = [case for case, _ in NET_REFUSED] + NET_ACCEPTED
    result = launch.python(write("model.py", NET_ATTEMPTS.format(setting=setting, cases=cases)))
    outcomes = [line.split()[1] for line in result.stdout.splitlines() if "outcome:" in line]
    assert outcomes == ["refused"] * len(NET_REFUSED) + ["accepted"] * len(NET_ACCEPTED)
    for _, message in NET_REFUSED:
        assert f"tmgsyn_net: {message}" in result.stderr


@pytest.mark.parametrize(
    ("mechanism", "stops"), [("tmgsyn_stable", True), ("tmgsyn_net", True), ("tmgsyn", False)]
)
def test_hoc_stops_only_with_the_mechanisms_that_check(mechanism, stops):
    text = f"create soma\nobjref s\nsoma s = new {mechanism}(0.5)\ns.U = 2\n"
    result = launch.hoc(write("model.hoc", text + "{ finitialize()  print 6*7 }\n"), code=None)
    assert ("U must lie in [0, 1], got 2" in result.stderr) == stops
    assert ("42" not in result.stdout.split()) == stops
