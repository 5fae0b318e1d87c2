"""The C++ network, on Conductances, against the same drawn network in NEURON."""

import sys

import pytest
from support import BUILD, ROOT, run, tmgsyn, write

EXAMPLE = ROOT / "examples" / "network"
PROGRAM = BUILD / "bench" / "network"
TSTOP = 6500


def test_cells_and_bursts_have_neurons_rates(monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLE)
    import activity

    def rates(text):
        spikes = [(float(t), int(cell)) for t, cell in map(str.split, text.splitlines())]
        return activity.rates(spikes, TSTOP)

    circuit = run(sys.executable, "-B", EXAMPLE / "export.py").stdout
    ours = rates(run(PROGRAM, TSTOP, input=circuit).stdout)
    output = write("neuron.txt", "")
    tmgsyn("run", EXAMPLE / "network.py", "--tstop", TSTOP, "-o", output)
    neurons = rates(output.read_text())
    # NEURON's cells differ a little, and small differences in spike times grow.
    assert ours.excitatory == pytest.approx(neurons.excitatory, rel=0.05)
    assert ours.inhibitory == pytest.approx(neurons.inhibitory, rel=0.05)
    assert min(ours.bursts, neurons.bursts) >= 0.5
    assert ours.bursts == pytest.approx(neurons.bursts, abs=0.35)  # two bursts in 6 s


@pytest.mark.parametrize(
    ("words", "circuit", "message"),
    [
        ((), "", "usage"),
        ((10,), "30 3 15 13.5 1 0.25\n1\n15 0 3", "a circuit from export.py"),
        ((10,), "30 3 15 13.5 1 0.25\n1\n15 0 3 9\n1\n0 1 0.5 800 0", "a circuit from export.py"),
        ((10,), "30 3 15 13.5 1 0.25\n1\n15 0 3 1\n1\n0 1 2 800 0", "synapse 0: U must"),
    ],
)
def test_bad_input_is_named(words, circuit, message):
    assert message in run(PROGRAM, *words, input=circuit, code=2).stderr
