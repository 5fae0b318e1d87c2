"""Spike files in text, as programs and people write them."""

import os
from pathlib import Path

import pytest
from spiking import IDS, ROWS, TIMES, TRAINS, read, refused, saved
from support import run


def table(row, head="", tail=""):
    """ROWS in a form: {t} and {id}, {c} with a decimal comma, {s} in seconds, {n} from 0."""
    lines = (
        row.format(t=t, id=id_, c=str(t).replace(".", ","), s=f"{t / 1000:.9f}", n=n, m=n + 1)
        for n, (t, id_) in enumerate(ROWS)
    )
    return head + "".join(line + "\n" for line in lines) + tail


CLEAN = table("{t},{id}", "time,id\n")
ACCENTED = table("{t};{id};é", "Übung für Zürich\nTime (ms);id;größe\n")
SAME_AS_CLEAN = {
    "CoreNEURON": table("{t}\t{id}"),
    "NEST 2": table("{id}\t{t:.3f}\t"),
    "NEST 3": table("{id}\t{t}", "# NEST version: 3.6\n# backend version: 2\nsender\ttime_ms\n"),
    "BMTK": table("{t} v1 {id}", "timestamps population node_ids\n"),
    "BMTK, population first": table("v1 {id} {t}", "population node_ids timestamps\n"),
    "MATLAB": table("   {t:.7e}   {id:.7e}"),
    "MATLAB on Windows": table("  {t:.7e}  {id:.7e}").replace("e+0", "e+00"),
    "numpy.savetxt": table("{id:.18e} {t:.18e}", "# id time\n"),
    "Brian": table("{id},{t}", "i,t\n"),
    "pandas": table("{n},{t},{id}", ",time,id\n"),
    "pandas, saved twice": table("{n},{n},{t},{id}", ",Unnamed: 0,time,id\n"),
    "R write.csv": table('"{m}",{t},{id}', '"","time","id"\n'),
    "R write.table": table('"{m}" {t} {id}', '"time" "id"\n'),
    "UTF-8 mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": ACCENTED.encode("utf-16"),
    "UTF-16, big-endian": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "UTF-16, no mark": CLEAN.encode("utf-16-le"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows-1252": ACCENTED.encode("cp1252"),
    "Shift JIS": table("{t},{id},表", "実験\ntime,id,メモ\n").encode("cp932"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "commas, no header": table("{t},{id}"),
    "commas and spaces": table("{t}, {id}", "time, id\n"),
    "semicolons": table("{t};{id}", "time;id\n"),
    "semicolons, no header": table("{t};{id}"),
    "bars": table("{t} | {id}", "time | id\n"),
    "aligned with tabs": table("{t}\t\t{id}", "time\tid\n"),
    "sep line": table("{t};{id}", "sep=;\ntime;id\n"),
    "trailing separator": table("{t},{id},", "time,id,\n"),
    "decimal commas, semicolons": table("{c};{id}", "Zeit;Neuron\n"),
    "decimal commas, tabs": table("{c}\t{id}"),
    "decimal commas, spaces": table("{id} {c}"),
    "decimal commas, quoted": table('"{c}",{id}', "time,id\n"),
    "thousands commas": table('"{t:,}",{id}', "time,id\n"),
    "thousands points": table("{t:_};{id}", "time;id\n").replace(".", ",").replace("_", "."),
    "thousands spaces": table("{t:_};{id}", "time;id\n").replace("_", "\u00a0"),
    "quotes": table('"{t}","{id}"', '"time","id"\n'),
    "single quotes": table("'{t}','{id}'", "'time','id'\n"),
    "plus signs": table("+{t} +{id}"),
    "capitals": table("{t},{id}", "TIME,ID\n"),
    "other order": table("{id},{t}", "Neuron ID,Spike Time\n"),
    "words, parted by spaces": table("{id} {s}", "Neuron ID  Spike time (s)\n"),
    "unit first, parted by spaces": table("{s} {id}", "time (s) neuron\n"),
    "unit in a sentence": table("{s} {id}", "# Spike times of run 3 in seconds\n"),
    "unit in brackets": table("{s},{id}", "Time (s),gid\n"),
    "unit in square brackets": table("{s},{id}", "t [sec],cell\n"),
    "unit in wide brackets": table("{s},{id}", "time\uff08s\uff09,id\n"),
    "unit as a suffix": table("{s},{id}", "time_s,unit\n"),
    "unit after a slash": table("{s},{id}", "t/s,node_id\n"),
    "unit in words": table("{s},{id}", "time in seconds,sender\n"),
    "unit in camel case": table("{s},{id}", "spikeTimeSec,cellId\n"),
    "unit on an unknown name": table("{s},{id}", "onset (s),id\n"),
    "microseconds": table("{t}e3,{id}", "time (µs),id\n").encode("cp1252"),
    "comment above a header": table("{s},{id}", "# spike times\nonset (s),id\n"),
    "unit in each cell": table("{s} s,{id}", "time,id\n"),
    "column of units": table("{s},s,{id}", "time,unit,id\n"),
    "ids above times": " ".join(map(str, IDS)) + "\n" + " ".join(map(str, TIMES)),
    "NEURON's scatter": table("{t}\t{id}", "/scatter\n"),
    "row of units": table("{s},{id}", "time,id\ns,\n"),
    "unit in a comment": table("{s} {id}", "# units: s\n"),
    "unit in a title": table("{s} {id}", "Spike times in seconds\n"),
    "header behind #": table("{id} {s}", "# made by a script\n# gid time(s)\n"),
    "header behind %": table("{id},{t}", "%gid,t\n"),
    "title": table("{t},{id}", "Recording 3, left side\n,\ntime,id\n"),
    "title, no header": table("{t} {id}", "Spikes of run 3\n"),
    "title that names the time": table("{t} {id}", "Spike times\n"),
    "details": table("{t},{id}", "Date,2024-05-01\nTime,12:30\nTrials,3\n\ntime,id\n"),
    "date as title": table("{t},{id}", "2024-05-01\ntime,id\n"),
    "blank and empty rows": table("{t},{id}\n\n  \n,", "\n\ntime,id\n", ",,\n"),
    "comments among the rows": table("{t} {id} # a spike\n# 1 2"),
    "code fence": table("{t},{id}", "```csv\ntime,id\n", "```\n"),
    "index column": table("{m},{t},{id}", "index,time,id\n"),
    "index column, no header": table("{n},{id},{t}"),
    "extra columns": table('{t},"a, ""b""; c",{id},-3.5,', "time,note,id,peak,empty\n"),
    "empty cells between tabs": table("{t}\t\t{id}\tlayer 4", "time\tnote\tid\tplace\n"),
    "ids as floats": table("{t},{id}.0", "time,id\n"),
    "files joined with cat": table("{t},{id}\ntime,id", "time,id\n"),
}


@pytest.mark.parametrize("form", SAME_AS_CLEAN)
def test_each_form_gives_the_same_trains(form):
    trains, said = read(saved(SAME_AS_CLEAN[form]))
    assert trains == TRAINS
    assert "3 streams, 5 spikes, 4.1 to 2000 ms" in said
    assert "warning" not in said


@pytest.mark.parametrize(
    "text",
    [
        table("{t}\t", tail="\n"),  # Vector.printf
        table("   {t:.7e}"),
        table("{s}", "Time (s)\n"),
        table("{c}", "time\n"),
        table("{c}", "# time_ms\n"),
        table('"{c}"'),
        table("{t}", "Cell A\n"),
        table("{n},{t}", ",0\n"),
        table("{m},{t},-60.5,1", "n,time,peak,trial\n"),
        " ".join(map(str, TIMES)),
        ", ".join(map(str, sorted(TIMES))),
    ],
)
def test_times_alone_are_one_train(text):
    assert read(saved(text))[0] == [sorted(TIMES)]


@pytest.mark.parametrize(
    ("text", "flags", "trains"),
    [
        ("# two trains\n\n1.5 20 30.5\n7\n", "", [[1.5, 20, 30.5], [7]]),
        ("10 20 30 40\n15 25 35 45\n", "", [[10, 20, 30, 40], [15, 25, 35, 45]]),
        ("10.5 20.5 30\n15 25 35.5\n", "", [[10.5, 20.5, 30], [15, 25, 35.5]]),
        ("10.5 20.5\n", "", [[10.5, 20.5]]),
        ("0.5 s\t0.75 s\t\n0.25 s\t\n", "", [[500, 750], [250]]),  # Neo
        ("/scatter\n15.0\t4\n30.0\t2\n", "", [[30], [15]]),
        ("Cell 1,Cell 2\n10,20\n30,40\n", "--trains columns", [[10, 30], [20, 40]]),
        ("n,m\n10.5,20.5\n", "--trains columns", [[10.5], [20.5]]),
        ("10.5 20\n15 25\n", "--trains rows", [[10.5, 20], [15, 25]]),
        ("10.5 20\n15 25\n", "--trains columns", [[10.5, 15], [20, 25]]),
        ("a (s),b (s)\n1,2\n,4\n", "--trains columns", [[1000], [2000, 4000]]),
        ("10\t20\n\t40\n", "--trains columns", [[10], [20, 40]]),
    ],
)
def test_a_train_in_each_row_or_column(text, flags, trains):
    assert read(saved(text), flags)[0] == trains


def test_the_extension_gdf_puts_the_id_first():
    assert read(saved("1\t10.000\t\n2\t30.000\t\n3\t20.000\t\n", "a.GDF"))[0] == [[10], [30], [20]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1.5\nnan\n", "line 2: time must be finite and 0 or more, got nan"),
        ("time\n1.5\n\ninf\n", "line 4: time must be finite and 0 or more, got inf"),
        ("1.5\n1e999\n", "line 2: time must be finite and 0 or more, got inf"),
        ("# a\n1.5 1\n-2 1\n", "line 3: time must be finite and 0 or more, got -2"),
        ("time\n\u22122\n", "line 2: time must be finite and 0 or more, got -2"),
        ("time,id\n1.5,2.5\n", "line 2: id must be a whole number"),
        ("time,id\n1.5,-1\n", "line 2: id must be a whole number"),
        ("time,id\n1.5,9007199254740993\n", "below 2^53"),
        (
            "time,id\nn/a,1\n2.5,1\n",
            "line 2: column 'time' must be a number such as 10.5, got 'n/a'",
        ),
        ("time,id\nabout 3,1\n2.5,1\n", "line 2: column 'time' must be a number"),
        ("time,id\n,1\n2.5,1\n", "got an empty cell"),
        ("time\nlost\n2.5\n", "line 2: column 'time' must be a number"),
        ("time,id\n1.5,1\n#DIV/0!,1\n", "line 3: column 'time' must be a number"),
        ("#N/A\n1.5\n", "line 1: column 1 must be a number such as 10.5, got '#N/A'"),
        ("1O.5\n20.5\n", "line 1: column 1 must be a number such as 10.5, got '1O.5'"),
        ("NA\n20.5\n", "line 1: column 1 must be a number"),
        ("1.5\n2.5\nTotal\n", "line 3: column 1 must be a number"),
        ("time;id\n1,5;1\n2.5;1\n", "line 3: column 'time' must be a number such as 10,5"),
        ("time,id\n1,5,1\n", "line 2: '1,5,1' has 3 cells, but the columns are 'time', 'id'"),
        ("time,id\n1.5,1\n2.", "is the file cut short?"),
        ("1 10.5\n4 11.5\n3 12.5 13\n", "line 3: it has 3 numbers where the first row has 2"),
        ("time,unit\n1,s\n2,ms\n", "line 3: 'ms' is not the unit of the other times"),
        ("1.5 s\n2.5 ms\n", "line 2: '2.5 ms' is not in the unit of the other times"),
        ("id\n3\n4\n", "none of the columns 'id' is known as the time"),
        ("ISI (ms)\n3\n4\n", "none of the columns"),
        ("", "the file is empty"),
        ("\ufeff\r\n", "the file is empty"),
        ("# nothing\n", "it has no rows of numbers"),
        ("time,id\n", "it has no rows of numbers"),
        ("Dear reader,\nhello\n", "line 1: 'Dear reader,' is neither"),
        ("1.5\n2.5\n".encode("utf-16")[:-1], "is the file cut short?"),
        (b"1.5\n2.5\n\0\0\0\0", "byte 8 is zero"),
        (b"PK\x03\x04\x14\0", "a zip archive"),
        (b"\x1f\x8b\x08\0", "gzip"),
        (b"MATLAB 5.0 MAT-file", "save -ascii"),
    ],
)
def test_bad_content_is_refused_with_its_place(content, message):
    said = refused(saved(content))
    assert said.startswith("tmgsyn: error: spikes.txt: ")
    assert message in said


def test_what_is_no_file_is_refused():
    Path("folder").mkdir()
    assert "folder: this is a folder, not a file" in refused("folder")
    assert "absent: cannot read it: No such file" in refused("absent")
    assert "this is a device" in refused("/dev/zero")


def test_a_pipe_is_read():
    assert read("/dev/stdin", input=CLEAN)[0] == TRAINS


POPULATIONS = "timestamps population node_ids\n30.5 pv 1\n10.5 exc 1\n20.5 exc 2\n40.5 exc 9\n"


@pytest.mark.parametrize(
    ("flags", "trains"),
    [
        ("", [[10.5], [20.5], [40.5], [30.5]]),
        ("--population pv", [[30.5]]),
        ("--ids 1", [[10.5], [30.5]]),
        ("--ids 9,0-1,1 --population exc", [[10.5], [40.5]]),
        ("--population pv --time-unit s", [[30500]]),
        ("--columns time,skip,id", [[10.5, 30.5], [20.5], [40.5]]),
    ],
)
def test_selection(flags, trains):
    assert read(saved(POPULATIONS), flags)[0] == trains


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--population exd", "did you mean 'exc'? Known: exc, pv"),
        ("--population pv --columns time,skip,id", "the file names no populations"),
        ("--ids 3-8", "it holds no spikes for --ids 3-8"),
        ("--ids 5-2", "--ids 5-2: it must be ids and ranges"),
        ("--ids 1;2", "it must be ids and ranges"),
        ("--time-unit min", "--time-unit min: it must be s, ms or us"),
        ("--decimal dot", "it must be point or comma"),
        ("--trains lines", "it must be rows or columns"),
        ("--trains rows --columns time", "without --columns"),
        ("--columns tim,skip,id", "did you mean 'time'?"),
        ("--columns time,id", "line 2: '30.5 pv 1' has 3 cells"),
    ],
)
def test_bad_selection(flags, message):
    assert message in refused(saved(POPULATIONS), flags)


def test_it_says_what_it_understood():
    assert read(saved(table("{n};{c};{id}", "Run 3 of May\nrow;Time (ms);gid\n")))[1] == (
        "tmgsyn: spikes.txt: text parted by ';', decimal commas, 1 title line passed over, "
        "time in column 'Time (ms)', id in 'gid', not using 'row'; "
        "3 streams, 5 spikes, 4.1 to 2000 ms; times read as ms\n"
    )
    assert "no unit stated, taken as ms" in read(saved(table("{t}")))[1]


@pytest.mark.parametrize(
    ("text", "flags", "warning"),
    [
        ("0.01\n0.05\n", "", "look like seconds, but were taken as ms; state --time-unit s"),
        ("50.01\n50.05\n50.3\n90\n", "", "look like seconds"),
        ("0.01\n0.05\n", "--time-unit ms", None),
        ("time_ms\n0.01\n0.05\n", "", None),
        ("10\n10\n10\n11\n", "", None),
        ("time_ms\n10\n", "--time-unit s", "--time-unit s overrides the file's own unit, ms"),
        ("10\n20\n30\n", "--tstop 15", "2 spikes past tstop = 15 ms left out"),
        ("10\n20\n30\n", "--tstop 30", None),
        ("10.5 1\n", "--ids 1,4,6-8", "it has no id 4, 6-8"),
    ],
)
def test_warnings(text, flags, warning):
    warnings = [line for line in read(saved(text), flags)[1].splitlines() if "warning" in line]
    assert [warning in line for line in warnings] == ([True] if warning else [])


def test_a_locale_with_decimal_commas_changes_nothing(tmp_path):
    saved(
        'LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3\nEND LC_NUMERIC\n', "commas"
    )
    run("localedef", "--force", "-i", "./commas", tmp_path / "xx_XX", code=None)
    env = {"LOCPATH": tmp_path, "LC_NUMERIC": "xx_XX", "LC_ALL": "", "PATH": os.environ["PATH"]}
    assert run("printf", "%.1f", "2", env=env).stdout == "2,0"
    assert read(saved(table("{s},{id}", "time_s,id\n")), env=env)[0] == TRAINS
