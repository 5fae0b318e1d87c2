"""Ports that do not follow NEURON's clock: releases, and --converge."""

import json
import math
import re
from pathlib import Path

import pytest
from own_clock import releases, single, traces
from support import SUITE, causes, faulty_port, source_package, tmgsyn

package = source_package()
MISTAKES = {
    "two-state": "two-state model",
    "no-flow": "does not pass y on to z",
    "flow-unsigned": "sign of the flow",
    "flow-swapped": "swaps tau_1 and tau_rec",
    "tau_1-ignored": "ignores tau_1",
    "seconds": "as seconds",
    "spike-at-zero": "spike at t = 0",
    "shared": "shares one state",
    "u-after-release": "raises u after the release",
    "u0-ignored": "ignores u0",
    "u0-not-decayed": "does not decay u0",
    "u-rests-at-u0": "decay to u0",
    "u-rests-at-U": "decay to U",
    "stale-u": "before its decay",
    "stale-x": "before its decay",
    "U-off": "takes U as 1.001 times",
    "tau_rec-off": "takes tau_rec as 1.01 times",
}


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    """The options that hold a port to NEURON's recording, which passes the right releases."""
    folder = tmp_path_factory.mktemp("recorded")
    report = package.verify(releases(), record=folder)
    assert report["answer"] == "the port gives NEURON's numbers"
    assert {s["tolerance"]["rtol"] for s in report["scenarios"]} == {1e-12}
    return {"reference": "recorded", "record": folder, "shrink_seconds": 0}


def failure(port, *scenarios, **options):
    with pytest.raises(package.VerificationError) as raised:
        package.verify(port, *scenarios, **options)
    return raised.value


def assert_named(report, mistake):
    assert causes(report), report["answer"]
    assert all(MISTAKES[mistake] in cause for cause in causes(report)), causes(report)


@pytest.mark.parametrize("signal", "giv")
@pytest.mark.parametrize(
    "kind",
    [{}, {"method": "forward"}, {"method": "backward"}, {"late": 1}, {"rounded": single}],
    ids=["exact", "forward", "backward", "late", "single"],
)
def test_a_right_port_converges_without_neuron(kind, signal, monkeypatch):
    monkeypatch.setenv("TMGSYN_PYTHON", "/no/python")
    answer = package.verify(traces(signal, **kind), converge=True)["answer"]
    assert answer.startswith("the port solves the same equations")
    assert ("single precision" in answer) == ("rounded" in kind)
    if "rounded" not in kind:
        order = re.search(r"to order (\S+)", answer)
        assert order is None if (kind, signal) == ({}, "g") else abs(float(order[1]) - 1) < 0.15


@pytest.mark.parametrize("mistake", MISTAKES)
def test_converge_names_a_mistake(mistake):
    port = traces("giv"[list(MISTAKES).index(mistake) % 3], "forward", mistake)
    report = failure(port, converge=True).report
    assert report["answer"].startswith("the port does not solve the same equations")
    assert_named(report, mistake)
    assert_named(failure(releases(mistake), converge=True).report, mistake)


@pytest.mark.parametrize("signal", "giv")
@pytest.mark.parametrize("rounded", [float, single])
def test_converge_sees_a_thousandth_of_u_in_any_signal(signal, rounded):
    port = traces(signal, "backward", "U-off", rounded=rounded)
    assert_named(failure(port, converge=True).report, "U-off")


def test_a_fault_at_equal_time_constants_is_named_and_can_be_left_out():
    port = traces("v", "backward", "textbook")
    answer = failure(port, converge=True).report["answer"]
    assert "solves the same equations, but" in answer
    assert "0 by 0 at tau_1 = tau_rec" in answer
    package.verify(port, converge=True, skip="singular-*", html="report.html")
    assert Path("report.html").read_text().count("dt (ms)") == 1


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda c: {name: values[: len(values) // 2] for name, values in c.items()}, "covers only"),
        (lambda c: {name: values[len(values) // 2 :] for name, values in c.items()}, "covers only"),
        (lambda c: {**c, "g": [math.nan, math.nan, *c["g"][2:]]}, "nan"),
        (lambda c: {**c, "g": [*c["g"][:3], math.nan, *c["g"][4:]]}, "g is nan in sample 3"),
        (lambda c: {**c, "g": [0] * len(c["g"])}, "g stays at 0"),
    ],
)
def test_converge_passes_no_broken_output(edit, words):
    assert words in str(failure(lambda scenario: edit(traces("g")(scenario)), converge=True))


def changed(port, run=None, cell=None, synapse=None, printed=float):
    """The port, as it is if it misreads parts of its scenario or rounds what it gives."""

    def other(s):
        s["run"] |= run or {}
        s["cell"] |= cell(s["cell"]) if cell else {}
        s["synapses"] = [p | (synapse(p) if synapse else {}) for p in s["synapses"]]
        columns = port(s)
        last = list(columns)[-1]
        return columns | {last: [printed(value) for value in columns[last]]}

    return other


@pytest.mark.parametrize(
    "misread",
    [
        {"cell": lambda c: {"L": c["diam"]}},
        {"cell": lambda c: {"cm": 1}},
        {"cell": lambda c: {"v_init": c["e_pas"]}},
        {"synapse": lambda p: {} if p["tau_facil"] else {"U": p["U"] + p["u0"] * (1 - p["U"])}},
    ],
)
def test_converge_sees_each_part_of_the_scenario(misread):
    answer = failure(changed(traces("v"), **misread), converge=True).report["answer"]
    assert answer.startswith("the port does not solve")


@pytest.mark.parametrize(
    ("port", "words"),
    [
        (changed(traces("g"), printed=lambda g: round(g, 6)), "too few digits"),
        (changed(traces("g", "forward"), run={"dt": 1 / 32}), "may ignore run.dt"),
        (lambda s: traces("g", late=int(s["run"]["dt"] == 1 / 32))(s), "steady order"),
    ],
)
def test_converge_says_when_it_cannot_tell(port, words):
    answer = failure(port, converge=True).report["answer"]
    assert answer.startswith("cannot tell") and words in answer


def test_a_clock_that_rounds_does_not_move_a_spike():
    def port(s):
        for p in s["synapses"]:
            for stream in p["streams"]:
                error = 1e-11 if s["run"]["dt"] == 1 / 32 else -1e-11
                stream["arrivals"] = [t + error for t in stream["arrivals"]]
        return traces("g", "forward")(s)

    package.verify(port, converge=True)


def test_a_port_that_stops_at_equal_time_constants_is_told_how_to_go_on():
    gap = lambda p: {"gap": 1 / (p["tau_1"] - p["tau_rec"])}  # noqa: E731
    with pytest.raises(ZeroDivisionError):
        package.verify(changed(releases(), synapse=gap), converge=True, json="report.json")
    assert "--skip 'singular-*'" in json.loads(Path("report.json").read_text())["answer"]


def test_releases_that_are_printed_short_or_weighted_are_named(recorded):
    short = changed(releases(), printed=lambda release: float(f"{release:g}"))
    assert causes(failure(short, SUITE / "u0.toml", **recorded).report) == set()  # one release
    assert causes(failure(short, **recorded).report) == {"release was printed with only 6 digits"}

    def weighted(s):
        c = releases()(s)
        rows = zip(c["synapse"], c["stream"], c["release"], strict=True)
        return c | {"release": [r * s["synapses"][k]["streams"][n]["weight"] for k, n, r in rows]}

    (cause,) = causes(failure(weighted, converge=True).report)
    assert "weight*x*u" in cause


def test_a_port_of_neurons_steps_converges_too():
    tmgsyn("verify", "--port", faulty_port("none"), "--converge", "--json", "report.json")
    for scenario in json.loads(Path("report.json").read_text())["scenarios"]:
        errors = [run["error"] for run in scenario["convergence"]["runs"]]
        assert errors == sorted(errors, reverse=True) and errors[-1] > 1e-4


@pytest.mark.parametrize("words", [("--random", 3), (SUITE / "u0.toml",), ("--record", "x")])
def test_converge_has_scenarios_of_its_own(words):
    assert "--converge" in tmgsyn("verify", "--port", "true", "--converge", *words, code=2).stderr


@pytest.mark.parametrize("mistake", MISTAKES)
def test_releases_show_a_mistake(mistake, recorded):
    report = failure(releases(mistake), **recorded).report
    assert_named(report, mistake)
    assert "--converge" not in report["answer"]


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda c: {name: values[1:] for name, values in c.items()}, "each arrival needs a row"),
        (lambda c: {name: [] for name in c}, "0 rows for"),
        (lambda c: {**c, "stream": [k + 1 for k in c["stream"]]}, "on other streams"),
        (lambda c: {**c, "t": [t / 1000 for t in c["t"]]}, "has a row with t ="),
        (
            lambda c: {**c, "release": [r * (1 + 1e-11) for r in c["release"]]},
            "1.00000000001 times",
        ),
    ],
)
def test_wrong_rows_of_releases_fail(edit, words, recorded):
    scenario = SUITE / "independent-streams.toml"
    assert words in str(failure(lambda s: edit(releases()(s)), scenario, **recorded))


def test_no_release_at_all_is_no_pass(recorded):
    assert "nothing was compared" in str(failure(releases(), SUITE / "no-spikes.toml", **recorded))


@pytest.mark.parametrize("mistake", [None, "two-state"])
def test_another_clock_leads_to_converge_and_not_to_an_empty_tolerance(mistake, recorded):
    error = failure(traces("g", mistake=mistake), SUITE / "three-states.toml", **recorded)
    assert "--converge" in error.report["answer"]
    assert "--rtol" not in str(error)


def test_a_function_is_named_and_its_case_runs_again(recorded):
    port = releases("shared")
    error = failure(port, SUITE / "independent-streams.toml", failures='a "b"')
    command = error.report["scenarios"][0]["shrunk"]["command"]
    assert error.report["candidate"] == "port" and command in str(error)
    with pytest.raises(AssertionError, match="shares one state"):
        eval(command, {"tmgsyn": package, "port": port})


@pytest.mark.parametrize(
    ("port", "options", "kind", "words"),
    [
        (lambda s: 1 / 0, {}, ZeroDivisionError, "division"),
        (lambda s: [1], {}, TypeError, "dict of columns"),
        (lambda s: {"t": [0, 1], "g": [0]}, {}, ValueError, "t has 2, g has 1"),
        (lambda s: {"t": [0], "release": [0]}, {}, RuntimeError, "t, synapse, stream and release"),
        (releases(), {"rtl": 1}, ValueError, "--rtl"),
    ],
)
def test_what_goes_wrong_with_a_function_is_raised(port, options, kind, words):
    with pytest.raises(kind, match=words):
        package.verify(port, converge=True, **options)
