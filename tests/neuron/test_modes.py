"""The mechanisms in every mode of the table in docs/neuron.md, from hoc and from Python."""

import functools
import tempfile
from collections import defaultdict
from pathlib import Path

import expected
import launch
import pytest
from support import MOD, write

HERE = Path(__file__).parent
TSTOP, DELAY, EARLY = 80, 2, -2500
# e, tau_1, tau_rec, tau_facil, U, u0
DEPRESSING = (0, 3, 800, 0, 0.5, 0)
SOUND = [DEPRESSING, (-90, 3, 100, 1000, 0.04, 0.3), (10, 50, 5, 900, 0.2, 0)]
SINGULAR = [(0, 10, 10, 0, 0.5, 0), (0, 3, 3.00000000000003, 20, 0.5, 0), (0, 10, 0, 500, 0.1, 0)]
SYNAPSES = [("tmgsyn", p) for p in SOUND] + [("tmgsyn_stable", p) for p in SOUND + SINGULAR]
# The same, then tau_rise and tau_decay.
NET = [(*DEPRESSING, 0, 0), (0, 10, 10, 50, 0.5, 0.1, 0.5, 2), (0, 0, 90, 30, 0.4, 0, 1, 6)]
SYNAPSES += [("tmgsyn_net", p) for p in NET]
OWN = (40, 70, 0.3, 0.2)  # tau_rec, tau_facil, U and u0 of the second NetCon on a tmgsyn_net
WEIGHT = 0.002
# Users may put ModelDB's file in place of ours; docs/neuron.md says what CoreNEURON makes of it.
MISTRANSLATED = "state_discontinuity" in MOD.read_text()
# The start and interval of each source's six spikes: off the grid, and in flight at the save.
SOURCES = [(5.004 + 0.3 * k, 13.001 - 0.6 * k) for k in range(len(SYNAPSES))]
# ranks, threads, CVODE, local steps, and the time from which the last stretch runs
SETTINGS = {
    "fixed": (1, 1, 0, 0, 0),
    "cvode": (1, 1, 1, 0, 0),
    "local": (1, 1, 1, 1, 0),
    "threads": (1, 2, 0, 0, 0),
    "mpi": (2, 1, 0, 0, 0),
    "coreneuron": (1, 1, 0, 0, 0),
    "again": (1, 1, 0, 0, 0),
    "savestate": (1, 1, 0, 0, 33),
    "warmup": (1, 1, 0, 0, 0),
    "standard": (1, 1, 0, 0, 0),
}


@functools.cache
def results(language, mode):
    """The sorted rows that the model wrote, by their first word."""
    options = {"mpi": mode == "mpi", "coreneuron": mode == "coreneuron"}
    rows = [
        (name, *p[:6], WEIGHT, *SOURCES[k], *(p[6:] or (0, 0)), *OWN)
        for k, (name, p) in enumerate(SYNAPSES)
    ]
    table = "".join(" ".join(map(str, row)) + "\n" for row in [(len(rows),), *rows])
    found = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder, "cells.txt"), table)
        if language == "hoc":
            choice = ("-c", "strdef mode", "-c", f'mode = "{mode}"')
            done = launch.hoc(*choice, HERE / "modes.hoc", cwd=folder, **options)
        else:
            done = launch.python(HERE / "modes.py", mode, cwd=folder, **options)
        for path in Path(folder).glob("rank*.txt"):
            for kind, *numbers in map(str.split, path.read_text().splitlines()):
                found[kind].append(tuple(map(float, numbers)))
    assert found, done.stdout + done.stderr
    assert ("Solver Time" in done.stdout) == (mode == "coreneuron")  # only CoreNEURON says it
    return {kind: sorted(rows) for kind, rows in found.items()}


@functools.cache
def wanted(k, membrane, warm_up):
    """v and g; y, z and u of both streams; and but for tmgsyn the latest x, u and release."""
    name, (e, tau_1, tau_rec, tau_facil, U, u0, *times) = SYNAPSES[k]
    tau_rise, tau_decay = times or (0, 0)
    first = (tau_rec, tau_facil, U, u0)
    kinetics = first, OWN if name == "tmgsyn_net" else first
    sources = SOURCES[k], SOURCES[(k + 1) % len(SOURCES)]
    trains = [[start + n * interval + DELAY for n in range(6)] for start, interval in sources]
    if warm_up and u0 == 0:
        trains[0].insert(0, EARLY)
    streams = [expected.spikes(trains[n], tau_1, *kinetics[n]) for n in (0, 1)]
    jumps = [(t, WEIGHT * x * u) for stream in streams for t, x, u, _, _ in stream if t > 0]
    states = [value for *_, (_, _, u, y, z) in streams for value in (y, z, u)]
    _, x, u, _, _ = max(stream[-1] for stream in streams)
    latest = [x, u, x * u] if name != "tmgsyn" else []
    shape = expected.waveform(tau_rise, tau_decay or tau_1)
    return *membrane(jumps, e, shape, TSTOP), states + latest


@pytest.mark.parametrize("mode", SETTINGS)
@pytest.mark.parametrize("language", ["hoc", "python"])
def test_the_mechanisms_follow_the_equations(language, mode):
    found = results(language, mode)
    assert found["setting"] == [pytest.approx((*SETTINGS[mode], TSTOP))] * SETTINGS[mode][0]
    assert [row[0] for row in found["cell"]] == list(range(len(SYNAPSES)))
    cvode = mode in ("cvode", "local")
    for k, (_, v, g, *states) in enumerate(found["cell"]):
        if mode == "coreneuron" and SYNAPSES[k] == ("tmgsyn", DEPRESSING) and MISTRANSLATED:
            continue
        membrane = expected.continuous if cvode else expected.stepped
        right_v, right_g, right_states = wanted(k, membrane, mode == "warmup")
        assert states == pytest.approx(right_states, rel=1e-12, abs=1e-18), SYNAPSES[k]
        # CVODE's errors, 1e-11 µS a step, add up, and a µS of g is worth 1e4 mV of v.
        assert g == pytest.approx(right_g, rel=1e-12, abs=1e-9 if cvode else 0), SYNAPSES[k]
        assert v == pytest.approx(right_v, rel=0, abs=1e-5 if cvode else 1e-10), SYNAPSES[k]


@pytest.mark.parametrize("mode", ["threads", "mpi", "again", "savestate", "standard"])
@pytest.mark.parametrize("language", ["hoc", "python"])
def test_the_mode_changes_no_bit(language, mode):
    assert results(language, mode)["cell"] == results("python", "fixed")["cell"]


@pytest.mark.parametrize("mode", ["threads", "mpi"])
@pytest.mark.parametrize("language", ["hoc", "python"])
def test_parallel_runs_give_the_same_spikes(language, mode):
    serial = results("python", "fixed")["spike"]
    assert {100, 103, 109} <= {gid for _, gid in serial}  # a cell with each mechanism fires
    assert results(language, mode)["spike"] == serial
