"""A message offers only flags that fit the whole file, and a refusal says how to go on."""

import gzip
import os
import sys
import zipfile
from pathlib import Path

import h5py
import numpy as np
import pytest
from spiking import IDS, TIMES, TRAINS, advice, read, refusal, refused, saved
from support import run

# A file, its doubt, and all the flags that are offered, each with the trains that it must give.
DOUBTS = [
    (
        "10 3\n20 3\n",
        "two unnamed columns hold whole numbers",
        {"--columns time,id": [[10, 20]], "--columns id,time": [[3], [3]]},
    ),
    (
        "1,5\n",
        "line 1: '1,5' may be one number with a decimal comma, or two",
        {"--decimal comma": [[1.5]], "--columns time,id": [[1]], "--columns id,time": [[5]]},
    ),
    (
        "time;id\n1,250;1\n",
        "line 2: the comma in '1,250' may mark decimals or thousands",
        {"--decimal comma": [[1.25]], "--decimal point": [[1250]]},
    ),
    (
        "0 10.5\n1 20.5\n2 30.5\n",
        "ids or row numbers",
        {
            "--columns id,time": [[10.5], [20.5], [30.5]],
            "--columns skip,time": [[10.5, 20.5, 30.5]],
        },
    ),
    (
        "10.5 0.25\n20.5 0.75\n",
        "neither is an id",
        {
            "--columns time,skip": [[10.5, 20.5]],
            "--columns skip,time": [[0.25, 0.75]],
            "--trains columns": [[10.5, 20.5], [0.25, 0.75]],
        },
    ),
    (
        "time,site\n10.5,0\n20.5,1\n",
        "'site' may hold ids",
        {"--columns time,id": [[10.5], [20.5]], "--columns time,skip": [[10.5, 20.5]]},
    ),
    (
        "1,020.5\n",
        "a thousands mark",
        {"--columns time": [[1020.5]], "--columns id,time": [[20.5]]},
    ),
    (
        "0 0 1 10.5\n0 0 2 12.5\n",
        "4 unnamed columns",
        {"--columns id,id,time,skip": [[1, 2]], "--columns id,id,id,time": [[10.5], [12.5]]},
    ),
    (
        "3 10.5 20.5 30.5\n8 12.5 14.5\n",
        "may be an id or a time",
        {
            "--trains rows": [[3, 10.5, 20.5, 30.5], [8, 12.5, 14.5]],
            "--trains id-rows": [[10.5, 20.5, 30.5], [12.5, 14.5]],
        },
    ),
    (
        "a,b\n10.5,4\n9.5,4\n",
        "none of the columns 'a', 'b'",
        {"--columns time,id": [[9.5, 10.5]]},
    ),
    ("10.5 1 7\n12.5 1 7\n", "3 unnamed columns", {"--columns time,id,id": [[10.5, 12.5]]}),
    ("10.5 v1 7\n", "column 2 must be a number", {"--columns time,id,id": [[10.5]]}),
    ("10.5 1\n12.5\n", "line 2: it has 1 number", {}),
    (
        "1.5 10\n12.5\n",
        "line 2: it has 1 number",
        {"--trains rows": [[1.5, 10], [12.5]]},
    ),
    (
        "4 4 7\n1.5 2.5 3.5\n",
        "line 1 may hold ids, titles or times",
        {"--columns id,time": [[1.5, 2.5], [3.5]]},
    ),
    (
        "1,2,3\n4.5,5.5,6.5\n7.5,8.5,9.5\n",
        "line 1 may be a header of numbers, or a train",
        {
            "--trains columns": [[4.5, 7.5], [5.5, 8.5], [6.5, 9.5]],
            "--trains rows": [[1, 2, 3], [4.5, 5.5, 6.5], [7.5, 8.5, 9.5]],
        },
    ),
    (
        "gid spike-times\n4 15,40\n6 20,35\n",
        "the commas may mark decimals, or part the times of a list",
        {
            "--trains id-rows --decimal point": [[15, 40], [20, 35]],
            "--decimal comma": [[15.4], [20.35]],
        },
    ),
    (
        'id,times\n4,"[1.5, 2.5]"\n6,[3.5]\n',
        "line 2: column 'times' must be a number",
        {"--trains id-rows --decimal point": [[1.5, 2.5], [3.5]]},
    ),
    (
        "time,t\n1,2\n",
        "the columns 'time' and 't' mean the same",
        {"--columns time,skip": [[1]], "--columns skip,time": [[2]]},
    ),
    (
        "cell,unit,t\n1,1,1.5\n1,2,2.5\n2,1,3.5\n",
        "the columns 'cell' and 'unit' mean the same",
        {
            "--columns id,skip,time": [[1.5, 2.5], [3.5]],
            "--columns skip,id,time": [[1.5, 3.5], [2.5]],
            "--columns id,id,time": [[1.5], [2.5], [3.5]],
        },
    ),
    (
        "time,side\n-1.5,l\n2.5,r\n",
        "'side' may hold ids",
        {
            "--columns time,id --shift 2": [[0.5], [4.5]],
            "--columns time,skip --shift 2": [[0.5, 4.5]],
        },
    ),
    (
        "neuron,1,2,3\n4,1.5,2.5,3.5\n6,4.5,,\n",
        "none of the columns",
        {"--trains id-rows": [[1.5, 2.5, 3.5], [4.5]]},
    ),
    (
        "Unit 1,Unit 2\n20.5,10.5\n30.5,\n",
        "none of the columns 'Unit 1', 'Unit 2'",
        {"--trains columns": [[20.5, 30.5], [10.5]]},
    ),
    ("time_min\n3\n", "the unit 'min' cannot be converted to ms", {}),
]


def check_offers(message, path, readings):
    offered = advice(message)
    assert list(offered) == list(readings)
    for flags, trains in readings.items():
        assert read(path, flags)[0] == trains
        times = [time for train in trains for time in train]
        assert offered[flags].startswith(f"{len(trains)} stream")
        assert f", {len(times)} spike" in offered[flags]
        assert offered[flags].endswith(f", {min(times)} to {max(times)} ms")
    for flags in offered:
        message = message.replace(flags, "")
    assert "--" not in message


@pytest.mark.parametrize(("text", "doubt", "readings"), DOUBTS)
def test_a_doubt_offers_the_flags_that_fit_and_no_others(text, doubt, readings):
    message = refused(saved(text))
    assert doubt in message
    check_offers(message, "spikes.txt", readings)


@pytest.mark.parametrize(
    ("text", "trains", "readings"),
    [
        (
            "5.5 6.5 7.5\n\n8.5 19.5\n",
            [[5.5, 6.5, 7.5], [8.5, 19.5]],
            {"--trains all-rows": [[5.5, 6.5, 7.5], [], [8.5, 19.5]]},
        ),
        (
            "10.5 20.5 30.5\n15.5 25.5 35.5\n",
            [[10.5, 20.5, 30.5], [15.5, 25.5, 35.5]],
            {"--trains columns": [[10.5, 15.5], [20.5, 25.5], [30.5, 35.5]]},
        ),
        (
            "13 15 18\n10.5 12.5 14.5\n",
            [[13, 15, 18], [10.5, 12.5, 14.5]],
            {"--columns id,time": [[10.5], [12.5], [14.5]]},
        ),
        ("time;id\n250;1\n1.250;1\n", [[1.25, 250]], {"--decimal comma": [[250, 1250]]}),
        ("1,234.5\n1,567.5\n", [[234.5, 567.5]], {"--columns time": [[1234.5, 1567.5]]}),
        (
            "Spike times\n10,4\n20,4\n",
            [[10.4, 20.4]],
            {"--columns time,id": [[10, 20]], "--columns id,time": [[4], [4]]},
        ),
    ],
)
def test_so_does_a_warning(text, trains, readings):
    found, said = read(saved(text))
    assert found == trains
    check_offers(said, "spikes.txt", readings)


def test_advice_is_tried_on_a_pipe_too():
    message = refused("/dev/stdin", input="time,side\n1.5,l\n2.5,r\n")
    assert "--columns time,id gives 2 streams" in message


def test_an_array_padded_with_nan():
    np.save("a.npy", [[5.5, 6.5, 7.5], [2.5, np.nan, np.nan], [3.5, 4.5, np.nan]])
    assert list(advice(refused("a.npy"))) == ["--trains rows"]
    assert read("a.npy", "--trains rows")[0] == [[5.5, 6.5, 7.5], [2.5], [3.5, 4.5]]


TABLE = "time,id\n" + "".join(f"{time},{id_}\n" for time, id_ in zip(TIMES, IDS, strict=True))


def converted(path, kind):
    reason, command = refused(path).split("; convert it with: ")
    assert kind in reason
    run("sh", "-c", command, env={"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"})
    (made,) = set(Path().iterdir()) - {path}
    return made


def zipped(path):
    with zipfile.ZipFile(path, "w") as file:
        file.writestr("spikes.csv", TABLE)


def npz(path):
    with path.open("wb") as file:
        np.savez_compressed(file, times=TIMES, ids=IDS)


def mat(path):
    with h5py.File(path, "w", userblock_size=512) as file:
        file["times"], file["ids"] = [TIMES], [IDS]
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")


def lzf(path):
    with h5py.File(path, "w") as file:
        file.create_dataset("spikes/v1/timestamps", data=TIMES, compression="lzf")
        file["spikes/v1/timestamps"].attrs["units"] = "ms"
        file["spikes/v1/node_ids"] = IDS


@pytest.mark.parametrize(
    ("write", "kind"),
    [
        (lambda path: path.write_bytes(gzip.compress(TABLE.encode())), "gzip"),
        (zipped, "a zip archive"),
        (npz, ".npz"),
        (mat, "a MAT-file"),
        (lzf, "compressed with 'lzf'"),
    ],
)
def test_the_command_in_a_refusal_converts_the_file(write, kind):
    path = Path("it's $x")
    write(path)
    assert read(converted(path, kind))[0] == TRAINS


def test_integers_are_still_counts_once_converted():
    np.savez("a.npz", spike_times=[300, 600], spike_clusters=[2, 1])
    path = converted(Path("a.npz"), ".npz")
    assert "--sample-rate HZ" in refused(path)
    assert read(path, "--sample-rate 30000")[0] == [[20], [10]]


@pytest.mark.parametrize(
    ("start", "kind", "reader"),
    [
        (b"PK\x03\x04\x14\0xl/workbook.xml", "a workbook", "pandas.read_excel"),
        (b"PAR1\x15\0", "Parquet", "pandas.read_parquet"),
        (b"MATLAB 5.0 MAT-file", "MAT-file", "scipy.io.loadmat"),
    ],
)
def test_formats_that_need_another_library_are_named(start, kind, reader):
    for message in (refused(saved(start, "a")), refusal("compare", "a", "a")):
        assert kind in message
        assert reader in message
        assert message.endswith(" a > a.txt")
