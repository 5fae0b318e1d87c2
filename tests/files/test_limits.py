"""Input past the limits is refused before memory is taken, and long runs stream."""

import resource

import h5py
import numpy as np
import pytest
from spiking import refusal, refused, saved
from support import tmgsyn

STREAM = "[[synapse]]\n[[synapse.stream]]\n"


def capped(megabytes=300):
    """Options for a run that would end in "out of memory" if it allocated first."""
    size = megabytes << 20
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_DATA, (size, size))}


@pytest.mark.parametrize("command", ["simulate", "verify"])
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("run.tstop = 1e15\n[[synapse]]", "line 1: samples for tstop = 1000000000000000"),
        ("run.dt = 1e-300\n[[synapse]]", "samples for tstop"),
        (STREAM + "spikes = [1e15]", "samples for tstop"),
        (STREAM + "poisson = {rate = 1e13, seed = 1}", "line 3: spikes at rate = 1e+13 Hz: 1e+13"),
        (STREAM + "regular = {rate = 1, count = 1e12}", "line 3: spikes: 1e+12"),
    ],
)
def test_scenarios(command, text, message):
    said = refusal(command, saved(text, "s.toml"), **capped())
    assert message in said
    assert "past the limit" in said


def test_tstop_as_a_flag():
    assert "past the limit of 2e+09" in refused(saved("10\n"), "--tstop 1e15", **capped())


def test_hdf5_that_declares_too_much():
    with h5py.File("small.h5", "w") as file:
        for name in ("timestamps", "node_ids"):
            file.create_dataset(f"spikes/a/{name}", (10**12,), "f8", chunks=(1000,))
    assert "timestamps: values: 1e+12 is past the limit of 5e+08" in refused("small.h5", **capped())


@pytest.mark.parametrize(("count", "message"), [(10**12, "past the limit"), (10**8, "cut short")])
def test_npy_that_declares_too_much(count, message):
    with saved(b"", "small.npy").open("wb") as file:
        header = {"descr": "<f8", "fortran_order": False, "shape": (count,)}
        np.lib.format.write_array_header_1_0(file, header)
    assert message in refused("small.npy", **capped())


@pytest.mark.parametrize(
    ("words", "size"),
    [("simulate --spikes big", 65e9), ("compare big big", 65e9), ("simulate big", 2e9)],
)
def test_file_size(words, size):
    with saved("10.5\n" * 2000, "big").open("ab") as file:
        file.truncate(int(size))  # a hole, which takes no room
    assert "bytes in the file" in refusal(*words.split(), **capped())


def test_too_little_memory_is_an_error_and_no_crash():
    scenario = saved(STREAM + "regular = {rate = 1e6, count = 1e8}", "s.toml")
    assert "out of memory" in refusal("simulate", scenario, **capped())


def test_simulate_needs_less_memory_than_its_output():
    # 2e6 samples of four doubles are 64 MB.
    flags = ["--spikes", saved("49990\n"), "--tstop", 5e4, "-o", "/dev/null"]
    tmgsyn("simulate", *flags, **capped(40))
