"""The standard suite catches every faulty port, names the known kinds, and shrinks the case."""

import itertools
import json
import shlex
from pathlib import Path

import pytest
from support import faulty_port, run, tmgsyn, write

UNKNOWN = None
FAULTS = {
    "textbook-formula": ["0 by 0 at tau_1 = tau_rec", "loses digits", "tau_rec = 0 meets"],
    "two-state": ["two-state model"],
    "tau_1-ignored": ["ignores tau_1"],
    "unsorted-dropped": ["out of order"],
    "spike-at-zero-assumed": ["spike at t = 0"],
    "u-after-release": ["raises u after the release"],
    "u0-ignored": ["ignores u0"],
    "u0-not-decayed": ["does not decay u0"],
    "times-rounded": ["rounds spike times"],
    "repeats-dropped": ["repeats the time"],
    "whole-g": ["whole of g"],
    "stale-jump": ["before its decay"],
    "shared-state": ["shares one state"],
    "decay-per-stream": ["once for each stream"],
    "step-late": ["a step late"],
    "open-boundary": ["< for <="],
    "absolute-denominator": ["tau_1 > tau_rec"],
    "forward-euler": ["forward Euler"],
    "n-dt": ["t = n*dt"],
    "float": ["single precision"],
    "six-digits": ["only 6 digits"],
    "seconds": ["as seconds"],
    "nS": ["g is 1000 times the reference: nS for µS?"],
    "i-sign": ["i has the opposite sign"],
    "i-without-lag": ["without its lag"],
    "first-order": ["ignores secondorder"],
    "release-off-by-1e-10": ["g is 1.0000000001 times"],
    "limit-used-too-widely": UNKNOWN,
    "u-capped": UNKNOWN,
    "tau_facil-capped": UNKNOWN,
    "spike-at-zero-lost": UNKNOWN,
    "weight-unsigned": UNKNOWN,
    "last-sample-lost": UNKNOWN,
}


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    """NEURON runs the suite once, and passes the port that has no fault."""
    folder = tmp_path_factory.mktemp("recorded")
    tmgsyn("verify", "--port", faulty_port("none"), "--record", folder)
    return ("--reference", "recorded", "--record", folder)


@pytest.mark.parametrize("fault", FAULTS)
def test_is_caught_named_and_shrunk(fault, recorded):
    tmgsyn("verify", "--port", faulty_port(fault), *recorded, "--json", "report.json", code=1)
    failed = [
        s for s in json.loads(Path("report.json").read_text())["scenarios"] if not s["passed"]
    ]
    named = {"; or: ".join(scenario["causes"]) for scenario in failed} - {""}
    expected = FAULTS[fault] or []
    for cause in expected:
        assert any(cause in text for text in named), named
    for text in named:
        assert any(cause in text for cause in expected), named
    shrunk = [scenario["shrunk"] for scenario in failed if scenario["shrunk"]]
    assert max(case["spikes"] for case in shrunk) <= 3


def test_a_long_failure_shrinks_to_a_case_that_runs_again():
    port = faulty_port("shared-state")
    words = ("--random", 1, "--seed", 6, "--json", "report.json", "--failures", "a 'b'")
    output = tmgsyn("verify", "--port", port, *words, code=1).stdout
    case = json.loads(Path("report.json").read_text())["scenarios"][0]["shrunk"]
    assert case["spikes"] == 2
    assert f"run it again: {case['command']}" in output
    assert "shares one state" in run(*shlex.split(case["command"]), code=1).stdout
    tmgsyn("verify", case["file"])


@pytest.mark.parametrize("candidate", [("--engine", "batch"), ("--port", faulty_port("none"))])
def test_neurons_own_rounding_is_named(candidate):
    """Which of these fail is a matter of the last bits."""
    for k, (preset, (dt, weight)) in enumerate(
        itertools.product(
            ("depressing", "facilitating"), ((0.025, 1), (0.025, 20), (10, 0.01), (10, 1))
        )
    ):
        stream = f"stream = [{{ weight = {weight}, spikes = [5] }}]"
        write(f"{k}.toml", f"run = {{ dt = {dt} }}\n[[synapse]]\npreset = '{preset}'\n{stream}\n")
    tmgsyn("verify", ".", *candidate, "--json", "report.json", code=1)
    for scenario in json.loads(Path("report.json").read_text())["scenarios"]:
        assert scenario["passed"] or "NEURON's own rounding" in scenario["causes"][0]


def test_compare_names_a_recording_at_intervals():
    tmgsyn("run", Path(__file__).with_name("record_at_intervals.py"))
    write("same.toml", "run = { tstop = 30 }\n[[synapse]]\nstream = [{ spikes = [10, 20] }]\n")
    tmgsyn("simulate", "same.toml", "-o", "steps.csv")
    for side, pair in (("candidate", 1), ("reference", -1)):
        output = tmgsyn("compare", *["steps.csv", "intervals.csv"][::pair], code=1).stdout
        assert f"the {side}'s sample already holds the jump" in output
