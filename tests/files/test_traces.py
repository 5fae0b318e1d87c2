"""compare, on traces that other programs and people wrote."""

import array
import itertools
import math
import re
import shlex
from pathlib import Path

import pytest
from spiking import refusal, saved
from support import SUITE, columns, tmgsyn

SAMPLES = [(0.0, 0.0, -65.0), (4.1, 0.00125, -64.5), (1000.5, 3.3e-05, -64.875)]


def table(row, head="", samples=SAMPLES):
    return head + "".join(
        row.format(t=t, g=g, v=v, n=n) + "\n" for n, (t, g, v) in enumerate(samples)
    )


CLEAN = table("{t},{g},{v}", "t,g,v\n")
SAME_AS_CLEAN = {
    "UTF-8 mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": table("{t}\t{g}\t{v}\r", "t\tg (µS)\tv\r\n").encode("utf-16"),
    "Windows-1252": table("{t},{g},{v}", "Übung\nt,g (µS),v\n").encode("cp1252"),
    "CR": CLEAN.replace("\n", "\r"),
    "decimal commas": table("{t};{g};{v}", "t;g;v\n").replace(".", ","),
    "quotes": table('"{t}","{g}","{v}"', '"t","g","v"\n'),
    "spaces, behind #": table(" {t:.9e}  {g:.9e} {v}", "# t g v\n"),
    "words and order": table("{v},{t},{g}", "Voltage (mV),TIME,Conductance\n"),
    "NEURON's names": table("{t} {g} {v}", "t syn.g soma.v(0.5)\n"),
    "SI units": table("{t}e-3,{g:.9f}e-6,{v}e-3", "Time (s),g [S],V_m (V)\n"),
    "suffixes": table("{t},{g:.9f}e3,{v}", "time_ms,g_nS,v_mV\n"),
    "row of no units": table("{t},{g},{v}", "t,g,v\n-,-,-\n"),
    "row of units": table("{t},{g:.9f}e6,{v}", "t,g,v\n(ms),(pS),(mV)\n"),
    "title, blank and empty rows": table("{t},{g},{v}\n\n,,", "Run 3 of May,,\n,,\nt,g,v\n"),
    "index and extra columns": table("{n},{t},{g},ok,{v},0.5", ",t,g,note,v,x\n"),
    "unsorted rows": table("{t},{g},{v}", "t,g,v\n", SAMPLES[::-1]),
}


def compare(reference, candidate, *flags, code=0):
    return tmgsyn(
        "compare", saved(reference, "a.csv"), saved(candidate, "b.csv"), *flags, code=code
    )


@pytest.mark.parametrize("form", SAME_AS_CLEAN)
def test_each_form_equals_the_clean_file_exactly(form):
    result = compare(CLEAN, SAME_AS_CLEAN[form], "--rtol", 0)
    assert "compared g, v" in result.stdout
    assert result.stderr.count("3 samples, 0 to 1000.5 ms") == 2
    compare(CLEAN.replace("-64.5", "-64.50001"), SAME_AS_CLEAN[form], code=1)


def test_flags_name_the_columns_of_either_side():
    bare = table("{v} 7 {t}e-3")
    assert "--candidate-columns" in refusal("compare", saved(CLEAN, "a"), saved(bare, "b"))
    compare(CLEAN, bare, "--candidate-columns", "v,skip,t_s", "--rtol", 0)
    compare(bare, CLEAN, "--reference-columns", "v,skip,t (s)", "--rtol", 0)
    doubtful = "t;v\n1,000;2,500\n"
    assert "--reference-decimal comma" in refusal("compare", saved(doubtful, "a"), "b")
    compare(doubtful, "t,v\n1,2.5\n", "--reference-decimal", "comma")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("t,x\n0,1\n", "at least one of g, i and v, and has 't', 'x'"),
        ("g,v\n0,1\n", "it needs the columns t"),
        ("t,v,Vm\n0,1,1\n", "'v' and 'Vm' mean the same"),
        ("t,g (mV)\n0,1\n", "the unit 'mV' cannot be converted to µS"),
        ("t,g (S/cm2)\n0,1\n", "cannot be converted"),
        ("t,g\n0,1\n1,\n", "line 3: column 'g' must be a number"),
        ("t,g,v\n0,1,2\n1,1", "is the file cut short?"),
        ("t,g\n", "no rows"),
        ("", "the file is empty"),
    ],
)
def test_bad_traces_are_exit_2(text, message):
    said = refusal("compare", saved(CLEAN, "a.csv"), saved(text, "b.csv"))
    assert "b.csv: " in said
    assert message in said


@pytest.mark.parametrize("flags", [[], ["--interpolate"]])
@pytest.mark.parametrize("value", ["nan", "-nan", "NaN", "inf", "-Infinity", "1e999"])
def test_values_that_are_not_finite_are_differences(value, flags):
    compare(CLEAN, CLEAN.replace("-64.5", value), "--rtol", 1, *flags, code=1)
    compare(CLEAN.replace("4.1", value), CLEAN, "--rtol", 1, *flags, code=1)


def test_reading_a_ports_traces_is_silent():
    tmgsyn("simulate", SUITE / "three-states.toml", "-o", "right.csv")
    saved('cp right.csv "$2"', "port.sh")
    assert tmgsyn("verify", SUITE / "three-states.toml", "--port", "sh port.sh").stderr == ""


@pytest.mark.parametrize(("form", "digits"), [("{:g}", 6), ("{:.5e}", 6), ("{:.9g}", 9)])
@pytest.mark.parametrize("short_side", [0, 1])
def test_short_printing_is_named_with_a_tolerance_that_passes(form, digits, short_side):
    full = tmgsyn("simulate", SUITE / "depressing-regular.toml").stdout
    rows = zip(*columns(full).values(), strict=True)
    sides = [full, full]
    sides[short_side] = "t,g,i,v\n" + "".join(
        ",".join(map(form.format, row)) + "\n" for row in rows
    )
    said = compare(*sides, code=1).stdout
    assert re.search(rf"\bv\b[^;]* printed with only {digits} digits", said)
    rtol = float(re.search(r"would pass with --rtol (\S+)", said)[1])
    assert rtol <= 0.51 * 10 ** (1 - digits)
    compare(*sides, "--rtol", rtol)
    compare(*sides, "--rtol", rtol * 0.8, code=1)


def test_times_that_printing_has_merged_point_to_interpolation():
    times = [10_000 + k / 40 for k in range(50)]
    full, short = ("t,g\n" + "".join(f"{t:{form}},1\n" for t in times) for form in ("", "g"))
    said = compare(full, short, code=1).stdout
    assert "t was printed with only 6 digits" in said
    assert "--interpolate" in said
    assert "would pass" not in said


@pytest.mark.parametrize(("jump", "blamed"), [(0, True), (0.005, False)])
def test_single_precision_is_blamed_only_for_rounding(jump, blamed):
    exact = [-65 + math.sin(k / 7) for k in range(50)]
    single = array.array("f", [v + jump * (k > 20) for k, v in enumerate(exact)])
    sides = ("t,v\n" + "".join(f"{k},{v}\n" for k, v in enumerate(vs)) for vs in (exact, single))
    assert ("single precision" in compare(*sides, code=1).stdout) == blamed


def test_a_real_difference_is_not_blamed_on_printing():
    exact = [(k, math.exp(-k / 7)) for k in range(50)]
    full = "t,g\n" + "".join(f"{t},{g}\n" for t, g in exact)
    wrong = "t,g\n" + "".join(f"{t},{g + 1e-4:g}\n" for t, g in exact)
    assert "printed" not in compare(full, wrong, code=1).stdout


def sawtooth(times, doubled):
    """g = t up to a jump at 2, then 10 - t: straight pieces, which interpolate exactly."""
    rows = [(t, t if t <= 2 else 10 - t) for t in times]
    if doubled:
        rows = sorted([*(row for row in rows if row[0] != 2), (2, 2), (2, 8)])
    return "t,g\n" + "".join(f"{t},{g}\n" for t, g in rows)


GRID = [k / 4 for k in range(17)]
OFF_GRID = [0, 0.7, 1.9, 2.2, 3.1, 4]


def test_another_axis_is_a_difference_until_interpolation_is_asked_for():
    grid, cvode = sawtooth(GRID, False), sawtooth(OFF_GRID, True)
    said = compare(grid, cvode, code=1).stdout
    assert "--interpolate" in said
    assert "CVODE" in said
    assert "interpolated" in compare(grid, cvode, "--interpolate").stdout
    compare(grid, cvode.replace("3.1,6.9", "3.1,6.901"), "--interpolate", code=1)


@pytest.mark.parametrize(
    ("reference", "candidate"),
    [
        (sawtooth(OFF_GRID, True), sawtooth(GRID, False)),
        (sawtooth(GRID, True), sawtooth(OFF_GRID, False)),
        (sawtooth(GRID, True), sawtooth(OFF_GRID, True)),
        (sawtooth(GRID, False).replace("2.0,2.0", "2.0,8.0"), sawtooth(OFF_GRID, True)),
    ],
)
def test_nothing_is_interpolated_across_a_doubled_sample(reference, candidate):
    compare(reference, candidate, "--interpolate")


def test_a_candidate_without_the_jump_differs():
    compare(sawtooth(GRID, True), "t,g\n0,0\n2,2\n2,2\n4,6\n", "--interpolate", code=1)


def test_interpolation_hides_neither_a_short_run_nor_a_nan():
    line = "t,g\n0,0\n4,4\n"
    assert (
        "covers only 0 to 3 ms" in compare(line, "t,g\n0,0\n3,3\n", "--interpolate", code=1).stdout
    )
    assert "is nan" in compare(line, "t,g\n0,0\n2,nan\n4,4\n", "--interpolate", code=1).stdout
    assert (
        "nothing was compared" in compare(line, "t,v\n0,0\n4,4\n", "--interpolate", code=1).stdout
    )


@pytest.mark.parametrize(
    ("candidate", "verdict"),
    [
        ("1,1\n2.5,2.5\n", "1 to 2.5 ms of the reference's 0 to 4 ms; the overlap agrees"),
        ("1,1\n2,7\n", "in the overlap, g first differs at sample 1, t = 2 ms"),
        ("5,5\n6,6\n", "no sample lies in the overlap"),
    ],
)
def test_a_shorter_candidate_is_judged_on_the_overlap(candidate, verdict):
    line = "t,g\n" + "".join(f"{t},{t}\n" for t in range(5))
    said = compare(line, "t,g\n" + candidate, "--interpolate", "--html", "a.html", code=1).stdout
    assert verdict in said
    assert bool(re.search(r"error \S+ in g", said)) == ("differs" in verdict)


ONE_CELL = "t,v\n0,-70\n1,-69\n2,-68\n"
BY_TIME = [(cell, t, t - 70 + 50 * cell) for t in range(3) for cell in range(2)]


@pytest.mark.parametrize("rows", [BY_TIME, sorted(BY_TIME)])
@pytest.mark.parametrize(
    ("head", "row", "advice"),
    [
        ("sender,t,v", "{},{},{}", "--candidate-ids {}"),
        ("channel,t,v", "A {},{},{}", "--candidate-ids 'A {}'"),
        ("pop,gid,t,v", "exc,{},{},{}", "--candidate-ids exc/{}"),
        ("x,t,v", "{}.5,{},{}", "--candidate-columns id,time,v --candidate-ids {}.5"),
        ("run,t,v", "{},{},{}", "--candidate-columns id,time,v --candidate-ids {}"),
        ("t,v", "{1},{2}", ""),
    ],
)
def test_of_several_cells_one_must_be_chosen(rows, head, row, advice):
    both = head + "\n" + "".join(row.format(*values) + "\n" for values in rows)
    said = refusal("compare", saved(ONE_CELL, "a"), saved(both, "b"), "--interpolate")
    assert "cells" in said
    for cell in range(2 if advice else 0):
        assert advice.format(cell) + " gives 3 samples, 0 to 2 ms" in said
        compare(ONE_CELL, both, *shlex.split(advice.format(cell)), code=cell)


def test_an_id_that_is_constant_or_counts_the_rows_is_one_cell():
    compare(CLEAN, table("4,{t},{g},{v}", "sender,t,g,v\n"))
    compare(CLEAN, table("{n},{t},{g},{v}", "id,t,g,v\n"))


def test_cvode_as_neuron_records_it():
    tmgsyn("run", Path(__file__).with_name("record_cvode.py"))
    times = columns(Path("cvode.csv").read_text())["t"]
    assert times.count(10.01) == times.count(20) == 2
    scenario = saved(
        "run = {tstop = 40, method = 'continuous'}\n[[synapse]]\nstream = [{spikes = [10.01, 20]}]",
        "same.toml",
    )
    tmgsyn("simulate", scenario, "-o", "grid.csv")
    # A straight line over a step h is off by at most (h / tau_1)^2 / 8 of g's peak.
    step = max(b - a for a, b in itertools.pairwise(times) if a >= 10.01)
    bound = (step / 3) ** 2 / 8
    assert bound < 0.02
    for pair in [("grid.csv", "cvode.csv"), ("cvode.csv", "grid.csv")]:
        tmgsyn("compare", *pair, "--rtol", bound, code=1)
        tmgsyn("compare", *pair, "--rtol", bound, "--interpolate")
