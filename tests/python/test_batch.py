"""tmgsyn.batch, from the wheel."""

import gc
import threading
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
import support
from support import SUITE, columns


def test_releases_of_ragged_trains_are_right(tmgsyn):
    result = tmgsyn.batch.releases(
        [10, 20, 10, 20, 30, 10, 10],
        [0, 2, 2, 5, 7],
        U=[0.5, 1, 0.5, 0.1],
        tau_1=[3, 1, 10, 10],
        tau_rec=[800, 1, 10, 0],
        tau_facil=[0, 0, 0, 500],
    )
    # From 60-digit arithmetic.
    right = [0.5, 0.25220978092375678, 0.5, 0.31606027941427884, 0.28222645860512567, 0.1, 0.171]
    assert result.tolist() == pytest.approx(right, rel=1e-14, abs=0)


def test_traces_in_chunks_agree_with_neuron(tmgsyn):
    scenario = SUITE / "other-cell.toml"
    expected = columns(support.tmgsyn("simulate", scenario, "--engine", "neuron").stdout)
    cell = {"L": 120, "diam": 7.5, "cm": 0.8, "g_pas": 3e-4, "e_pas": -72, "v_init": -58}
    batch = tmgsyn.batch.Batch(1, preset="depressing", cell=cell, threads=2)
    batch.feed([5, 25], [0, 2])
    gc.collect()
    first = batch.advance(700)
    batch.feed([45], [0, 1])
    for name, values in zip("tgiv", np.hstack([first, batch.advance(2500)]), strict=True):
        assert np.abs(values - expected[name][1:]).max() <= 1e-12 * np.abs(expected[name]).max()


def test_each_cell_of_a_network_agrees_with_neuron(tmgsyn):
    """The caller's own membranes, a millisecond at a time, and across a save."""
    cells = [
        [{"e": 0.0, "tau_1": 0.0, "tau_decay": 4.0, "tau_rise": 0.5}, {"e": -80.0, "tau_1": 7.0}],
        [{"e": -10.0, "tau_1": 2.0}],
    ]
    trains = [[1.0, 4.31, 12.0], [4.3, 9.99], [0.0, 0.0, 15.5]]
    flat = [synapse for cell in cells for synapse in cell]
    given = {name: [synapse.get(name, 0) for synapse in flat] for name in flat[0]}
    pairs = np.array(sorted((t, k) for k, train in enumerate(trains) for t in train))
    capacitance, leak = 1e-5 * 400 * np.pi, 1e-6 * 400 * np.pi
    v = [np.full(2, -65.0)]
    synapses = tmgsyn.batch.Conductances(3, targets=[0, 0, 1], U=0.5, **given)
    for ms in range(20):
        due = pairs[np.floor(pairs[:, 0]) == ms]
        synapses.receive(due[:, 1].astype(int), due[:, 0])
        if ms == 9:
            saved = synapses.save()
            synapses = tmgsyn.batch.Conductances(3, targets=[0, 0, 1], U=0.5, **given)
            synapses.restore(saved)
        for g, ge in zip(*synapses.advance(40), strict=True):
            v.append(v[-1] + (ge - g * v[-1] - leak * (v[-1] + 65)) / (capacitance * 40 + leak + g))
    assert synapses.time == pytest.approx(20)
    for cell, ours in zip(cells, np.transpose(v), strict=True):
        lines = ["run.tstop = 20"]
        for synapse in cell:
            lines += ["[[synapse]]", "U = 0.5", *(f"{k} = {x}" for k, x in synapse.items())]
            lines += [f"stream = [{{spikes = {trains.pop(0)}}}]"]
        Path("cell.toml").write_text("\n".join(lines))
        right = columns(support.tmgsyn("simulate", "cell.toml", "--engine", "neuron").stdout)["v"]
        assert max(right) > -60
        assert ours.tolist() == pytest.approx(right, abs=65e-12, rel=0)


def test_two_states_release_what_the_recursion_gives(tmgsyn):
    result = tmgsyn.batch.releases([0, 100], [0, 2], preset="depressing", tau_1=0, tau_decay=2)
    assert result.tolist() == pytest.approx([0.5, 0.5 * (1 - 0.5 * np.exp(-1 / 8))], rel=1e-15)


def test_a_stretch_may_have_no_spikes(tmgsyn):
    synapses = tmgsyn.batch.Conductances(2, targets=[0, 1], cells=3)
    synapses.receive([], [])
    out = np.ones((2, 4, 3))
    assert synapses.advance(4, out=out).ge.base is out
    assert not out.any()


def test_arrays_are_not_copied(tmgsyn):
    times, out = np.arange(1.0, 1e6), np.zeros(999_999)
    times.flags.writeable = False
    tracemalloc.start()
    assert tmgsyn.batch.releases(times, [0, len(times)], out=out) is out
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100_000
    assert out[0] == 0.04


def test_other_threads_run_meanwhile(tmgsyn):
    """With the GIL held, this thread could never see the output half written."""
    out = np.zeros((4, 5_000_000))
    worker = threading.Thread(target=lambda: tmgsyn.batch.Batch(99).advance(5_000_000, out=out))
    worker.start()
    seen = False
    while worker.is_alive():
        seen = seen or (out[0, 0] > 0 and out[0, -1] == 0)
    assert seen


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda b: b.releases([2, 1], [0, 2]), "synapse 0: time must"),
        (lambda b: b.releases([1], [0, 2]), "offsets must ascend"),
        (lambda b: b.releases([1], [0.0, 1.0]), "offsets must be flat, of whole numbers"),
        (lambda b: b.releases([1], [0, 0, 1], U=[0.5, 2]), "synapse 1: U must"),
        (lambda b: b.releases([1], [0, 1], U=[0.5, 0.5]), "U must be one value"),
        (lambda b: b.releases([1], [0, 1], threads=0), "threads must"),
        (lambda b: b.releases([1], [0, 1], out=np.zeros(1, "f4")), "out must be"),
        (lambda b: b.releases(times := np.ones(1), [0, 1], out=times), "overlap"),
        (lambda b: b.Batch(-1), "size must"),
        (lambda b: b.Batch(1, cell={"dim": 3}), "did you mean 'diam'"),
        (lambda b: b.Batch(1, dt="fast"), "dt must"),
        (lambda b: b.Batch(1).advance(1.5), "steps must"),
        (lambda b: b.Batch(1, tau_1=0), "two states need a tau_decay"),
        (lambda b: b.Conductances(2, targets=[0]), "number of targets must be 2"),
        (lambda b: b.Conductances(1, targets=[-1]), "a target is out of range: -1"),
        (lambda b: b.Conductances(1, targets=[2], cells=2), "its target must be below 2"),
        (lambda b: b.Conductances(1).receive([-1], [1]), "a synapse is out of range: -1"),
        (lambda b: b.Conductances(1).receive([0.5], [1]), "synapses must be flat, of whole"),
        (lambda b: b.Conductances(1).receive([0], [1, 2]), "one length"),
        (lambda b: b.Conductances(1).restore(b.Conductances(2).save()), "other synapses"),
        (lambda b: b.Conductances(1).restore("state.bin"), "must be the bytes"),
    ],
)
def test_bad_arguments_are_value_errors(tmgsyn, call, message):
    with pytest.raises(ValueError, match=message):
        call(tmgsyn.batch)
