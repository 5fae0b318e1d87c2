"""NEST as a witness, and NetPyNE as a user. Needs .ci/requirements.txt."""

import json
import random
import sys
from pathlib import Path

import expected
import launch
import nest
import numpy as np
import pytest
from support import ROOT, WHEEL, columns, source_package, tmgsyn, write

source_package()
sys.path.insert(0, str(ROOT / "examples" / "network"))
import nest_witness  # noqa: E402

# Runs the example, and then tells what each connection got and what became of it.
AFTER_NETPYNE = """
import json, runpy, sys
sim = runpy.run_path(sys.argv[1])["sim"]
rows = [
    (cell.gid, conn["preGid"], [conn["hObj"].weight[k] for k in range(9)])
    for cell in sim.net.cells for conn in cell.conns
]
spikes = list(zip(sim.allSimData["spkt"], sim.allSimData["spkid"]))
open("netpyne.json", "w").write(json.dumps([rows, spikes]))
"""


@pytest.mark.parametrize("engine", ["neuron", "port", "batch"])
def test_releases_are_nests(engine):
    nest.verbosity = nest.VerbosityLevel.ERROR
    spikes = nest_witness.random_train()[:200]
    text = f"[run]\ndt = {nest_witness.DT}\n"
    for U, tau_1, tau_rec, tau_facil in nest_witness.SYNAPSES:
        text += f"[[synapse]]\n{U = }\n{tau_1 = }\n{tau_rec = }\n{tau_facil = }\ntau_decay = 3\n"
        text += f"stream = [{{spikes = {spikes.tolist()}}}]\n"
    flags = ("--engine", engine, "--events", "events.csv", "-o", "traces.csv")
    tmgsyn("simulate", write("nest.toml", text), *flags)
    events = {name: np.array(c) for name, c in columns(Path("events.csv").read_text()).items()}
    assert {values[1] == 0 for values in nest_witness.SYNAPSES} == {True, False}
    for k, values in enumerate(nest_witness.SYNAPSES):
        theirs = nest_witness.nest_releases(spikes, *values)
        ours = events["release"][events["synapse"] == k]
        assert ours == pytest.approx(theirs, rel=1e-12, abs=0), values


def test_netpyne_shares_synapses_and_each_connection_follows_its_own_parameters(monkeypatch):
    monkeypatch.setenv("TMGSYN_PYTHON", WHEEL["TMGSYN_PYTHON"])
    result = launch.python(write("after.py", AFTER_NETPYNE), ROOT / "examples" / "in_netpyne.py")
    assert "\n4 point processes" in result.stdout
    rows, spikes = json.loads(Path("netpyne.json").read_text())
    assert len({weight[5] for *_, weight in rows}) == len(rows) == 200
    assert {gid for _, gid in spikes} >= {0, 1, 2, 3}
    draw = random.Random(3).uniform
    for _, source, weight in [row for row in rows if row[0] == 3][:10]:
        U, tau_rec = draw(0.2, 0.8), draw(200, 800)
        train = [t + 2 for t, gid in spikes if gid == source and t + 2 < 300]
        t, _, u, y, z = expected.spikes(train, 3, tau_rec, 0, U, 0)[-1]
        assert weight[1:5] == pytest.approx([y, z, u, t], rel=1e-12)
