"""The examples that reproduce the papers."""

import math
from collections import Counter
from pathlib import Path

import expected
import launch
import pytest
from support import ROOT, columns, tmgsyn

EXAMPLES = ROOT / "examples"
# The rate in Hz, tau_m, the full current times the input resistance in mV, and the kinetics.
PANELS = {
    "depressing 20 Hz": (20, 40, 25, (3, 800, 0, 0.5)),
    "facilitating 20 Hz": (20, 60, 1540, (1.5, 130, 530, 0.03)),
    "facilitating 70 Hz": (70, 60, 1540, (1.5, 130, 530, 0.03)),
}


def response_to_currents(times, rate, tau_m, strength, kinetics):
    tau_1 = kinetics[0]
    spikes = expected.spikes([50 + n * 1000 / rate for n in range(20)], *kinetics, 0)
    return [
        (strength * tau_1 / (tau_m - tau_1))
        * sum(
            x * u * (math.exp((at - t) / tau_m) - math.exp((at - t) / tau_1))
            for at, x, u, _, _ in spikes
            if at < t
        )
        for t in times
    ]


@pytest.mark.parametrize("name", ["tsodyks_1998.hoc", "tsodyks_1998.py"])
def test_the_responses_are_those_of_the_papers_current_synapses(name):
    tmgsyn("run", EXAMPLES / name)
    table = columns(Path("responses.csv").read_text())
    assert table["t"][-1] == 1200
    for panel, values in PANELS.items():
        right = response_to_currents(table["t"][::20], *values)
        # A step holds g, which adds dt/(2 tau_1) = 0.8% to the charge.
        assert table[panel][::20] == pytest.approx(right, abs=0.01 * max(right)), panel


def test_the_network_bursts_with_the_same_spikes_on_one_and_two_ranks():
    model = (EXAMPLES / "network" / "network.py", "--tstop", 1600)
    one = launch.python(*model, "-o", "one.txt").stdout
    two = launch.python(*model, "-o", "two.txt", "--mpi", mpi=True).stdout
    assert "ranks: 1" in one
    assert "ranks: 2" in two
    lines = Path("one.txt").read_text().splitlines()
    assert lines == Path("two.txt").read_text().splitlines()

    # The volley at the start comes from the initial state, so it does not count.
    spikes = [(float(t), int(cell)) for t, cell in map(str.split, lines)]
    bins = Counter(t // 20 * 20 for t, cell in spikes if t >= 500 and cell < 400)
    onset, largest = bins.most_common(1)[0]
    assert largest > 200  # half of the excitatory cells
    assert 20 < sorted(bins.values())[len(bins) // 2] < 80  # otherwise a few Hz each
    reported = map(float, one.split("bursts at")[1].split()[:-1])
    assert any(abs(t - onset) < 20 for t in reported)
