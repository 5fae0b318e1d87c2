"""NumPy, NetPyNE, SONATA and NWB files, and the public samples where they are at hand."""

import json
import math
import os
from pathlib import Path

import h5py
import numpy as np
import pytest
from spiking import IDS, ROWS, TIMES, TRAINS, read, refused, saved
from support import ROOT, tmgsyn


def npy(array, version=None):
    with Path("spikes.npy").open("wb") as file:
        np.lib.format.write_array(file, np.asarray(array), version)
    return Path("spikes.npy")


def hdf5(datasets, units=None, **options):
    with h5py.File("spikes.h5", "w", **options) as file:
        for path, values in datasets.items():
            many = np.size(values) > 2
            data = file.create_dataset(path, data=values, compression="gzip" if many else None)
            if units is not None and path.endswith("timestamps"):
                data.attrs["units"] = units
    return Path("spikes.h5")


def netpyne(times=TIMES, ids=IDS):
    net = {"pops": {"E": {"cellGids": [3, 4, 12]}, "I": {"cellGids": [7]}, "X": {"cellGids": [0]}}}
    data = {
        "V": {"spkt": [math.nan, -math.inf], "note": 'a "NaN'},
        "spkid": [float(number) for number in ids],
        "spkt": times,
    }
    return saved(json.dumps({"simData": data, "net": net}, indent=1), "out.json")


SECONDS = [0.0105, 0.01225, 1.020125, 2.0, 0.0041]
SONATA = {"spikes/v1/timestamps": TIMES, "spikes/v1/node_ids": np.array(IDS, "u8")}
NWB = {
    "units/spike_times": [0.0105, 1.020125, 0.0041, 0.01225, 2.0],
    "units/spike_times_index": np.array([2, 4, 5], "u1"),
    "units/id": [7, 3, 12],
}


@pytest.mark.parametrize("kind", ["<f8", ">f8", "<f4", ">f4", "<i8", ">i4", "<u2", "i1"])
@pytest.mark.parametrize("shape", [(4,), (4, 1), (1, 4)])
def test_npy_of_times(kind, shape):
    path = npy(np.array([30, 10, 120, 10], kind).reshape(shape))
    assert read(path, "" if "f" in kind else "--time-unit ms")[0] == [[10, 10, 30, 120]]


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("version", [(1, 0), (2, 0), (3, 0)])
def test_npy_of_times_and_ids(order, version):
    assert read(npy(np.array(ROWS, order=order), version))[0] == TRAINS
    assert read(npy(np.array([IDS, TIMES], order=order), version))[0] == TRAINS


def test_npy_takes_the_flags():
    path = npy([[10.0, 3], [20, 3]])
    assert "--columns time,id" in refused(path)
    assert read(path, "--columns time_s,id")[0] == [[10000, 20000]]
    assert read(path, "--trains columns")[0] == [[10, 20], [3, 3]]
    assert "must name 2 columns" in refused(path, "--columns time")


@pytest.mark.parametrize(
    ("array", "message"),
    [
        ([1.5, math.nan], "index 1: time must be finite and 0 or more, got nan"),
        ([5.5, -3], "index 1: time must be finite and 0 or more, got -3"),
        (np.array([5, -3], "i2"), "--time-unit ms --shift 3 gives 1 stream, 2 spikes, 0 to 8 ms"),
        (np.zeros(0), "it holds no spikes"),
        (np.zeros((2, 2, 2)), "got the shape '(2, 2, 2)'"),
        (np.array([1j]), "must hold float32, float64 or integers, got '<c16'"),
        (np.array([[1], None], object), "got '|O'"),
    ],
)
def test_bad_npy(array, message):
    assert message in refused(npy(array))


def test_netpyne():
    trains, said = read(netpyne())
    assert trains == TRAINS
    assert "NetPyNE JSON; 3 streams, 5 spikes, 4.1 to 2000 ms; times read as ms" in said
    assert read("out.json", "--population E")[0] == [TRAINS[0], TRAINS[2]]
    assert read(saved(netpyne().read_text().encode("utf-16")))[0] == TRAINS
    assert "Known: E, I, X" in refused("out.json", "--population e")
    assert "no spikes" in refused("out.json", "--population X")
    assert "does not apply to JSON" in refused("out.json", "--columns time,id")


@pytest.mark.parametrize(
    ("times", "ids", "message"),
    [
        ([1, math.nan], [0, 0], "spkt[1] must be a finite number, got NaN"),
        ([1, None], [0, 0], "spkt[1] must be a finite number, got null"),
        (["1"], [0], "spkt[0] must be a finite number, got text"),
        ([1, -2], [0, 0], "spkt[1]: time must be finite and 0 or more, got -2"),
        ([1], [0.5], "spkid[0]: id must be a whole number"),
        ([1, 2], [0], "spkt has 2 values and spkid has 1"),
        ([], [], "it holds no spikes"),
    ],
)
def test_bad_netpyne(times, ids, message):
    assert message in refused(netpyne(times, ids))


def test_other_json():
    assert "simData.spkt" in refused(saved('{"spikes": [1, 2]}'))
    assert "line 2" in refused(saved('{"simData":\n{"spkt": [1,]}}'))
    assert "spkt stands twice" in refused(saved('{"spkt": [1], "spkt": [2], "spkid": [0, 0]}'))
    assert "levels of nesting" in refused(saved('{"a":' + "[" * 1_000_000))


@pytest.mark.parametrize(
    ("datasets", "units", "name"),
    [
        (SONATA, "ms", "SONATA; population 'v1'"),
        (SONATA, None, "SONATA"),
        ({**SONATA, "spikes/v1/timestamps": SECONDS}, "s", "SONATA"),
        ({**SONATA, "spikes/v1/timestamps": SECONDS}, np.bytes_("seconds"), "SONATA"),
        ({"spikes/timestamps": TIMES, "spikes/gids": IDS}, "ms", "SONATA, older form"),
        (NWB, None, "NWB"),
    ],
)
def test_hdf5(datasets, units, name):
    trains, said = read(hdf5(datasets, units))
    assert trains == TRAINS
    assert f"spikes.h5: {name}" in said
    assert "warning" not in said


def test_hdf5_is_known_by_its_content():
    assert read(hdf5(NWB, userblock_size=1024).rename("ünit's file.dat"))[0] == TRAINS


def test_populations_keep_their_ids_apart():
    path = hdf5({**SONATA, "spikes/lgn/timestamps": [5.5], "spikes/lgn/node_ids": [7]})
    assert read(path)[0] == [[5.5], *TRAINS]
    assert read(path, "--population v1 --ids 7")[0] == [TRAINS[1]]
    assert "Known: lgn, v1" in refused(path, "--population v2")
    with h5py.File(path, "a") as file:
        file["spikes/lgn/timestamps"].attrs["units"] = "s"
    assert "the units s and ms; --population lgn gives 1 stream" in refused(path)


def test_a_silent_nwb_unit_is_a_stream():
    path = hdf5({**NWB, "units/spike_times_index": [2, 2, 4, 5], "units/id": [7, 5, 3, 12]})
    assert read(path)[0] == [TRAINS[0], [], *TRAINS[1:]]


def test_nwb_as_bmtk_writes_it():
    datasets = {
        **NWB,
        "units/id": [7, 3, 7],
        "units/population": [b"v1", b"v1", b"lgn"],
        "units/spike_times": [10.5, 1020.125, 4.1, 12.25, 2000],
        "session_description": "BMTK 1.2.0 generated NWB spikes file",
    }
    trains, said = read(hdf5(datasets))
    assert trains == [TRAINS[2], *TRAINS[:2]]
    assert "BMTK writes ms" in said
    assert read("spikes.h5", "--population v1 --ids 7")[0] == [TRAINS[1]]


@pytest.mark.parametrize(
    ("datasets", "units", "message"),
    [
        ({"data": [1]}, None, "must be SONATA"),
        ({"spikes/v1/timestamps": TIMES}, None, "/spikes/v1/node_ids is missing"),
        ({**SONATA, "spikes/v1/node_ids": [1]}, None, "has 5 values and /spikes/v1/node_ids has 1"),
        ({**SONATA, "spikes/v1/node_ids": [b"a"] * 5}, None, "must be a list of numbers"),
        ({**SONATA, "spikes/v1/timestamps": np.ones((5, 2))}, None, "must be a list of numbers"),
        ({**SONATA, "spikes/v1/timestamps": [1, 2, math.inf, 4, 5]}, None, "timestamps[2]: time"),
        (SONATA, "ticks", "the times are counts, in the unit 'ticks'"),
        (SONATA, 1000, "units must be one word"),
        ({**NWB, "units/spike_times_index": [2, 4, 9]}, None, "ascending to 5"),
        ({**NWB, "units/spike_times_index": [4, 2, 5]}, None, "ascending to 5"),
        ({**NWB, "units/id": [7, 3, 7]}, None, "/units/id: 7 stands twice"),
        ({**NWB, "units/spike_times": [1, 2, 3, -4, 5]}, None, "spike_times[3]: time must"),
    ],
)
def test_bad_hdf5(datasets, units, message):
    assert message in refused(hdf5(datasets, units))


@pytest.mark.parametrize("chunks", [None, (10,)])
def test_hdf5_values_that_were_never_written_are_no_spikes(chunks):
    with h5py.File(hdf5({"spikes/gids": np.zeros(100)}), "a") as file:
        times = file.create_dataset("spikes/timestamps", (100,), "f8", chunks=chunks)
        if chunks:
            times[:50] = 1.5
    assert "declares 100 values, and not all were written" in refused("spikes.h5")


@pytest.mark.parametrize("make", [lambda: npy(TIMES), netpyne, lambda: hdf5(SONATA)])
def test_a_file_that_is_cut_short_is_refused(make):
    whole = make().read_bytes()
    for size in (9, len(whole) // 2, len(whole) - 8, len(whole) - 1):
        assert refused(saved(whole[:size], "cut")).startswith("tmgsyn: error: cut: ")


# Files that real tools wrote are not part of the project. The figures come with them.
PUBLIC = Path(os.environ.get("TMGSYN_SPIKE_FILES", ROOT.parent / "shared" / "spike-files"))
PUBLIC_FILES = [
    ("coreneuron_out.dat", "20 streams, 37 spikes, 2.65 to 98.05 ms"),
    ("sonata_spikes.h5", "10 streams, 312 spikes, 1.178323462231922 to 2995.982738229701 ms"),
    ("sonata_legacy_gids.h5", "30 streams, 295 spikes, 4.075 to 2995.366 ms"),
    ("sonata_noheader_crlf.csv", "14 streams, 124 spikes, 136.6 to 958 ms"),
    ("bmtk_spikes.csv", "93 streams, 678 spikes, 3.4210468932735445 to 1999.8202680391128 ms"),
    ("netpyne_output.json", "17 streams, 374 spikes, 3.721243493063838 to 988.9999999994745 ms"),
    ("pyspike_testdata.txt", "40 streams, 634 spikes, 59.955 to 3999.7 ms"),
]


@pytest.mark.skipif(not PUBLIC.is_dir(), reason="TMGSYN_SPIKE_FILES names no folder")
@pytest.mark.parametrize(("name", "figures"), PUBLIC_FILES)
def test_public_files_pass_against_neuron(name, figures):
    result = tmgsyn("verify", "--spikes", PUBLIC / name)
    assert figures in result.stderr
    assert "warning" not in result.stderr
    assert "NEURON" in result.stdout
    assert "1 passed, 0 failed" in result.stdout
