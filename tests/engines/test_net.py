"""Scenarios with a rise time or two states: who gets them, and what they run on."""

import json
import math
from pathlib import Path

import pytest
from support import ROOT, SUITE, columns, faulty_port, tmgsyn, write

NET = SUITE / "net"
RISE = NET / "net-rise.toml"
ONLY_NET = [  # leaves out all but one scenario of the standard suites
    word
    for folder in (SUITE, SUITE / "copies", SUITE / "more")
    for path in folder.glob("*.toml")
    if path.stem != "u0"
    for word in ("--skip", path.stem)
]


@pytest.mark.parametrize("engine", ["port", "batch"])
def test_our_engines_get_the_suite_unasked_and_pass_random_cases(engine):
    output = tmgsyn("verify", "--engine", engine, *ONLY_NET).stdout
    assert output.count("tmgsyn_net in place of tmgsyn") == len(list(NET.glob("*.toml")))
    output = tmgsyn("verify", "--engine", engine, "--random", 60, "--net").stdout
    assert output.count("pass  random-net-") == 60


def test_an_outside_port_gets_them_only_when_asked():
    command = ("verify", "--port", faulty_port("none"), "--shrink-seconds", 0, *ONLY_NET)
    assert "1 passed, 0 failed" in tmgsyn(*command).stdout
    result = tmgsyn(*command, "--net", code=None)
    assert result.returncode != 0
    assert "net-" in result.stdout + result.stderr


def test_a_copy_without_the_parameters_is_told_so():
    result = tmgsyn("verify", RISE, "--mod", ROOT / "tests" / "mod" / "plain.mod", code=2)
    assert "has no RANGE variable tau_rise" in result.stderr


def test_the_resolved_scenario_has_the_two_keys_only_where_they_are_used():
    port = f"sh -c 'cp $0 {Path.cwd()}/resolved.json'"
    for scenario, rise in ((SUITE / "u0.toml", None), (RISE, 0.5)):
        tmgsyn("verify", scenario, "--port", port, code=3)
        (synapse,) = json.loads(Path("resolved.json").read_text())["synapses"]
        assert (synapse.get("tau_rise"), "tau_decay" in synapse) == (rise, rise is not None)


def test_a_recording_serves_without_neuron_and_only_its_own_scenario():
    scenario = write("s.toml", RISE.read_text())
    tmgsyn("verify", scenario, "--record", "kept")
    command = ("verify", scenario, "--reference", "recorded", "--record", "kept")
    assert "1 passed" in tmgsyn(*command, env={"TMGSYN_PYTHON": "/absent"}).stdout
    write(scenario, RISE.read_text().replace("tau_rise = 0.5", "tau_rise = 0.6"))
    tmgsyn(*command, code=2)


def test_set_gives_two_states():
    settings = ("--preset", "depressing", "--set", "tau_1=0", "--set", "tau_decay=2")
    tmgsyn("simulate", "--spikes", write("a.txt", "10\n30\n"), *settings, "--events", "e.csv")
    second = 0.5 * (1 - 0.5 * math.exp(-20 / 800))
    assert columns(Path("e.csv").read_text())["release"] == pytest.approx([0.5, second], rel=1e-15)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("tau_1 = 0", "two states need a tau_decay"),
        ("tau_decay = -1", "tau_decay must be finite and 0 or more"),
        ("tau_rise = 3", "tau_rise must be below 0.9999 of the decay time of 3 ms"),
        ("tau_rise = 2\ntau_decay = 1", "of the decay time of 1 ms"),
    ],
)
def test_a_value_out_of_range_is_named(keys, message):
    assert message in tmgsyn("simulate", write("s.toml", f"[[synapse]]\n{keys}\n"), code=2).stderr
