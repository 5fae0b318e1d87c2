"""tmgsyn.batch, from the wheel."""

import gc
import threading
import tracemalloc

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
    ],
)
def test_bad_arguments_are_value_errors(tmgsyn, call, message):
    with pytest.raises(ValueError, match=message):
        call(tmgsyn.batch)
