"""Counts of samples or steps are not ms."""

from pathlib import Path

import numpy as np
import pytest
from spiking import advice, read, refusal, refused, saved

COUNTS = "300\n1500\n6000\n"
TRAIN = [15, 75, 300]  # at 20 kHz


@pytest.mark.parametrize(
    ("head", "sure"),
    [
        ("time (samples)", True),
        ("t_frames", True),
        ("# units: samples", True),
        ("# spike times in steps", True),
        ("time\nticks", True),
        ("time (0.05 ms)", True),
        ("# unit: 0.05 ms", True),
        ("sample_index", False),
        ("# 20000 samples/s", False),
        ("# sampled at 20 kHz", False),
        ("# all times are given as samples of the recording", False),
        ("# sampling rate: 20 kHz", False),
        ("# sample numbers of each spike", False),
    ],
)
def test_a_header_or_a_comment_that_speaks_of_counts_needs_a_rate(head, sure):
    path = saved(f"{head}\n{COUNTS}")
    message = refused(path)
    assert "--sample-rate HZ" in message
    assert list(advice(message)) == ([] if sure else ["--time-unit ms"])
    trains, said = read(path, "--sample-rate 20000")
    assert trains == [TRAIN]
    assert "times read as counts at 20000 Hz" in said
    assert "warning" not in said


@pytest.mark.parametrize(
    "text",
    [
        "# dt = 0.025, 8000 time steps\n" + COUNTS,
        "# samples: 3\n" + COUNTS,
        "# sampled from a Poisson process\n" + COUNTS,
        "# Poisson samples\n" + COUNTS,
        "# sampled in steps of 0.1 ms\n" + COUNTS,
        "# sampling rate: 20 kHz\ntime_ms\n" + COUNTS,
        "# sampling rate: 20 kHz\n300\n1500\n6000.5\n",
    ],
)
def test_other_talk_of_samples_does_not(text):
    assert read(saved(text))[0][0][:2] == [300, 1500]


def test_a_column_of_frames_beside_ids():
    path = saved("frame,id\n30,2\n60,1\n")
    assert "in the unit 'frame'" in refused(path)
    assert read(path, "--sample-rate 40")[0] == [[1500], [750]]


def test_a_column_with_the_rate_speaks_of_counts_too():
    assert "it has the column 'fs'" in refused(saved("time,id,fs\n300,1,20000\n600,1,\n"))


def test_an_array_of_integers_needs_a_rate_or_a_unit():
    np.save("a.npy", np.array([300, 1500, 6000], "u8"))
    assert "the array holds integers" in refused("a.npy")
    assert read("a.npy", "--sample-rate 20000")[0] == [TRAIN]
    assert read("a.npy", "--time-unit ms")[0] == [[300, 1500, 6000]]


def test_nest_counts_steps_less_an_offset():
    path = saved("sender\ttime_step\ttime_offset\n2\t41\t0.125\n9\t81\t0.0\n2\t101\t0.1875\n")
    message = refused(path)
    assert "--sample-rate HZ" in message
    assert "--time-unit" not in message
    assert read(path, "--sample-rate 4000")[0] == [[10.125, 25.0625], [20.25]]


def test_a_rate_that_overrides_a_unit_is_pointed_out():
    assert "overrides the file's own unit, ms" in read(saved("t_ms\n40\n"), "--sample-rate 2e3")[1]


@pytest.mark.parametrize(
    "flags",
    ["--sample-rate 0", "--sample-rate 20kHz", "--sample-rate 9 --time-unit s", "--shift nan"],
)
def test_bad_rates_and_shifts(flags):
    assert f"{' '.join(flags.split()[:2])}: it must be" in refused(saved(COUNTS), flags)


def phy(clusters="spike_clusters.npy", rate="sample_rate = 20000.  # Hz"):
    folder = Path("sorted")
    folder.mkdir()
    np.save(folder / "spike_times.npy", np.array([[300], [400], [1500], [6000]], "u8"))
    np.save(folder / "spike_templates.npy", np.zeros(4, "u4"))
    np.save(folder / clusters, np.array([5, 61, 5, 5], "i4"))
    (folder / "params.py").write_text(f"open('ran', 'w')\ndtype = 'int16'\n{rate}\n")
    return folder


@pytest.mark.parametrize("clusters", ["spike_clusters.npy", "spike_templates.npy"])
@pytest.mark.parametrize("part", ["", "/", "/spike_times.npy"])
def test_a_phy_or_kilosort_folder(clusters, part):
    trains, said = read(f"{phy(clusters)}{part}")
    assert trains == [TRAIN, [20]]
    assert "warning" not in said
    assert not Path("ran").exists()


def test_the_rate_of_a_folder_can_be_overridden():
    trains, said = read(phy(), "--sample-rate 10000 --ids 61")
    assert trains == [[40]]
    assert "overrides the file's own unit, counts at 20000 Hz" in said


@pytest.mark.parametrize("rate", ["", "sample_rate = 2 * 10000", "# sample_rate = 20000"])
def test_a_rate_that_is_no_plain_number_is_asked_for(rate):
    assert "--sample-rate HZ" in refused(phy(rate=rate))


def test_a_folder_whose_files_disagree_is_refused():
    np.save(phy() / "spike_clusters.npy", [1, 2])
    assert "spike_times.npy has 4 values and spike_clusters.npy has 2" in refused("sorted")


def test_no_file_of_a_folder_is_overwritten():
    assert "params.py" in refusal("simulate", "--spikes", phy(), "-o", "sorted/params.py")
    saved('[[synapse]]\nstream = [{file = "sorted"}]', "s.toml")
    assert "params.py" in refusal("simulate", "s.toml", "-o", "sorted/params.py")


@pytest.mark.parametrize("name", ["day.{}.3", "day.3.{}", "day.{}"])
def test_neurosuite(name):
    times = saved("300\n400\n1500\n6000\n", name.format("res"))
    assert "--sample-rate HZ" in refused(times)
    assert "is missing, so all spikes make one stream" in read(times, "--sample-rate 20000")[1]
    clusters = saved("2\n5\n7\n5\n5\n", name.format("clu"))
    for path in (times, clusters):
        assert read(path, "--sample-rate 20000")[0] == [TRAIN, [20]]


def test_another_programs_res_is_text():
    assert read(saved("10.5\n20.5\n", "run.res"))[0] == [[10.5, 20.5]]
