"""Every way to write the same amplitudes gives the parameters that made them, or a refusal."""

import statistics

import pytest
from fit.amplitudes import FAST, SLOW, TRUTH, fit, fits, long_rows, sweeps, table, values
from support import tmgsyn, write

EXACT = sweeps(FAST, 3, noise=0)
LONG = long_rows(FAST, EXACT)
TIMES = ",".join(map(str, FAST))
NUMBERED = [[k + 1, *sweep] for k, sweep in enumerate(EXACT)]
PULSES = ",".join(f"EPSC {k + 1} (pA)" for k in range(7))
COUNTING = ",".join(str(k + 1) for k in range(7))
IN_SECONDS = [[k, t / 1000, a] for k, t, a in LONG]


def with_commas(text):
    return text.replace(",", ";").replace(".", ",")


READ = {
    "long": (table("sweep,t,amplitude", LONG), ""),
    "any order": (table("sweep,t,amplitude", LONG[::-1]), ""),
    "one sweep": (table("t,amplitude", [row[1:] for row in LONG[:7]]), ""),
    "clock time": (table("sweep,t,amplitude", [[k, t + 3e4 * k, a] for k, t, a in LONG]), ""),
    "other titles": (table("Trial,Time (s),EPSC (pA)", IN_SECONDS), ""),
    "row of units": (table("sweep,time,amplitude\n,s,pA", IN_SECONDS), ""),
    "stated unit": (table("sweep,t,amplitude", IN_SECONDS), "--time-unit s"),
    "numpy": (table("# sweep t amplitude", LONG, " "), ""),
    "title": (with_commas(table("Cell 3 of 12 May\n\nsweep,t,amplitude", LONG)), ""),
    "pandas": (table(",sweep,t,amplitude", [[k, *row] for k, row in enumerate(LONG)]), ""),
    "exact title wins": (table("sweep,t,amplitude,peak", [[*row, 1] for row in LONG]), ""),
    "renamed": (table("a,b,c", LONG), "--columns sweep,t,amplitude"),
    "no header": (table("", LONG), "--columns sweep,t,amplitude"),
    "merged labels": (table("sweep,t,amplitude", [["" if t else k, t, a] for k, t, a in LONG]), ""),
    "missing": (
        table(
            "sweep,t,amplitude",
            [[k, t, a if t != 20 else ["", "NaN", "NA"][k]] for k, t, a in LONG],
        ),
        "",
    ),
    "summary rows": (table("sweep,t,amplitude", LONG + [["SD", t, 1] for t in FAST]), ""),
    "wide": (table(TIMES, EXACT), ""),
    "wide with tabs": (table(TIMES, EXACT).replace(",", "\t"), ""),
    "wide with sweeps": (table("sweep," + TIMES, NUMBERED), ""),
    "wide from pandas": (table("," + TIMES, NUMBERED), ""),
    "wide in seconds": (with_commas(table(",".join(f"{t / 1000} s" for t in FAST), EXACT)), ""),
    "wide with a clock": (table("age (s)," + TIMES, NUMBERED), ""),
    "wide with a gap": (table(TIMES, [[s[0], "", *s[2:]] for s in EXACT]), ""),
    "wide with a summary": (table("sweep," + TIMES, [*NUMBERED, ["SD", *[1] * 7]]), ""),
    "wide with a mean": (table(TIMES + ",mean", [[*s, 1] for s in EXACT]), ""),
    "times by flag": (table("", EXACT), "--times " + TIMES),
    "titled pulses": (table("sweep," + PULSES, NUMBERED), "--times " + TIMES),
    "numbered pulses": (table(COUNTING, EXACT), "--times " + TIMES),
    "named rows": (table("", [[f"s{k}", *s] for k, s in enumerate(EXACT)]), "--times " + TIMES),
}


@pytest.mark.parametrize("name", READ)
def test_a_layout_is_read(name):
    text, flags = READ[name]
    result = fit(text, *flags.split())
    assert values(result) == pytest.approx(TRUTH, rel=1e-5)
    assert sum(p["sweeps"] for p in result["protocols"]) == (1 if name == "one sweep" else 3)


REFUSED = {
    "text": ("t,amplitude\n0,1\n20,big\n", "", "line 3: column 'amplitude' must be a number"),
    "wide text": (table(TIMES, [EXACT[0], ["x", *EXACT[0][1:]]]), "", "line 3: column '0' must"),
    "no time": ("t,amplitude\n0,1\n,2\n", "", "line 3: column 't' must be a number"),
    "infinite": ("t,amplitude\n0,1\n9,inf\n", "", "line 3: an amplitude must be finite"),
    "empty": ("", "", "the file is empty"),
    "only a header": (TIMES + "\n", "", "no rows"),
    "paired pulses": (table("0,50", [[9, 5], [8, 4], [7, 5]]), "", "too few stimuli"),
    "equal": (table(TIMES, [[5] * 7] * 3), "", "equal throughout"),
    "no sweeps": (table("t,amplitude", [row[1:] for row in LONG]), "", "t = 0 stands twice"),
    "seconds": (table("sweep,t,amplitude", IN_SECONDS), "", "--time-unit s"),
    "pulse numbers": (table("sweep," + COUNTING, NUMBERED), "", "--times 0,50,100"),
    "no times": (table("", EXACT), "", "--times 0,50,100"),
    "damaged time": (table("sweep," + TIMES.replace("40", "4O"), NUMBERED), "", "'4O' must be"),
    "damaged start": (table("sweep,first" + TIMES[1:], NUMBERED), "", "'first' must be a time"),
    "transposed": (table("t,a,b,c,d", [[t, 5, 6, 8, 9 + t] for t in FAST]), "", "t and amplitude"),
    "falling times": (table("sweep,0,40,20,60,80,100,300", NUMBERED), "", "must rise"),
    "too few times": (table("", NUMBERED), "--times " + TIMES, "8 columns"),
    "intervals": (table("sweep,isi (ms),amplitude", LONG), "", "the columns t and amplitude"),
    "sd alone": (table("sd,t,amplitude", LONG[:7]), "", "means need a column count"),
    "unknown": (table(TIMES, EXACT), "--set tau_rek=1", "did you mean 'tau_rec'"),
    "no value": (table(TIMES, EXACT), "--set U", "NAME=VALUE"),
    "range": (table(TIMES, EXACT), "--set U=2", "U must lie in [0, 1]"),
    "no unit": (table(TIMES, EXACT), "--driving-force 70", "needs the unit"),
    "voltages": (table(TIMES, EXACT), "--driving-force 70 --unit mV", "needs currents"),
    "overwrite": (table(TIMES, EXACT), "--json data.csv", "data.csv"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_the_cause_and_gives_no_number(name):
    text, flags, cause = REFUSED[name]
    done = tmgsyn("fit", write("data.csv", text), *flags.split(), code=2)
    assert cause in done.stderr.partition("error:")[2]
    assert done.stdout == ""


@pytest.mark.parametrize(("title", "divisor"), [("sd", 1), ("sem", 3)])
def test_means_give_what_their_sweeps_give(title, divisor):
    recorded = sweeps(FAST, 9)
    rows = [
        [t, statistics.mean(column), statistics.stdev(column) / divisor, 9]
        for t, column in zip(FAST, zip(*recorded, strict=True), strict=True)
    ]
    means, single = fit(table(f"t,mean,{title},n", rows)), fit(table(TIMES, recorded))
    assert (means["independent"], single["independent"]) == ("responses", "sweeps")
    assert means["sum_of_squares"] == pytest.approx(single["sum_of_squares"], rel=1e-9)
    assert values(means) == pytest.approx(values(single), rel=1e-4)
    for side in ("low", "high"):
        limits = [result["parameters"]["tau_rec"][side] for result in (means, single)]
        assert limits[0] == pytest.approx(limits[1], rel=0.1)


def test_each_cell_has_its_fit_and_a_bad_one_spoils_no_other():
    rows = long_rows(FAST, EXACT, "007") + long_rows([0, 9], [[2, 1]], "brief")
    rows += long_rows(SLOW, sweeps(SLOW, 2, noise=0, U=0.6, scale=3), "7")
    results, done = fits(table("cell,sweep,t,amplitude", rows), code=2)
    assert [result["cell"] for result in results] == ["007", "7"]
    assert [values(result)["U"] for result in results] == pytest.approx([0.3, 0.6], rel=1e-4)
    assert "cell brief: too few stimuli" in done.stderr
