"""`verify --mod` on edited copies of the mechanism."""

import hashlib
import json
import os
from pathlib import Path

import pytest
from support import ROOT, SUITE, causes, edited_mod, tmgsyn, write

EDITS = {
    "u-after-release": (
        "u = u + U*(1 - u)\n    } else {\n        u = U\n    }\n\n"
        "    g = g + weight*x*u\n    y = y + x*u",
        "} else { u = U }\ng = g + weight*x*u\ny = y + x*u\n"
        "if (tau_facil > 0) { u = u + U*(1 - u) }",
        "raises u after the release",
    ),
    "u-rests-at-u0": ("u = u*exp(", "u = u0 + (u - u0)*exp(", "decay to u0"),
    "u0-ignored": ("u = u0", "u = 0", "ignores u0"),
    "swapped-taus": ("(tau_1/tau_rec - 1)", "(1 - tau_rec/tau_1)", "swaps tau_1 and tau_rec"),
    "whole-g": ("g + weight*x*u", "(g + weight)*x*u", "whole of g"),
    "off-by-1e-10": ("weight*x*u", "weight*x*u*1.0000000001", "g is 1.0000000001 times"),
    "boundary": ("tau_facil > 0", "tau_facil > 1e-6", None),
    # With a full pool, x - 1e-9 is a factor on g; but other scenarios do not bear that out.
    "one-corner": ("x = 1 - y - z", "x = 1 - y - z\nif (tau_rec > 1e5) { x = x - 1e-9 }", None),
}


def report():
    return json.loads(Path("report.json").read_text())


@pytest.mark.parametrize("edit", EDITS)
def test_is_caught_named_and_shrunk(edit):
    old, new, cause = EDITS[edit]
    tmgsyn("verify", "--mod", edited_mod(old, new), "--json", "report.json", code=1)
    failed = [scenario for scenario in report()["scenarios"] if not scenario["passed"]]
    named = causes(report())
    assert all(cause and cause in text for text in named), named
    assert bool(named) == bool(cause)
    assert max(s["shrunk"]["spikes"] for s in failed if s["shrunk"]) <= 3


def verdict(mod, *words, code):
    """The last line of the output, with the report in report.json."""
    flags = ("--json", "report.json", "--shrink-seconds", 0)
    return tmgsyn("verify", "--mod", mod, *flags, *words, code=code).stdout.splitlines()[-1]


def by_name():
    return {scenario["name"]: scenario for scenario in report()["scenarios"]}


def test_a_true_copy_passes_and_is_identified():
    mod = ROOT / os.environ.get("TMGSYN_ORIGINAL", "tests/mod/plain.mod")
    assert verdict(mod, code=0) == "answer: the original's equations"
    assert report()["mechanism"]["sha256"] == hashlib.sha256(mod.read_bytes()).hexdigest()
    assert "gives NaN, as the original does" in by_name()["singular-equal-taus"]["note"]
    assert "loses digits, as the original does" in by_name()["singular-nearly-equal-taus"]["note"]


def test_a_copy_may_be_right_where_the_original_is_not():
    text = (ROOT / "mod" / "tmgsyn_stable.mod").read_text()
    verdict(write("mended.mod", text.replace("tmgsyn_stable", "mended")), code=0)
    assert "your file is right" in by_name()["singular-equal-taus"]["note"]


def test_a_copy_is_run_where_the_original_is_unsound():
    mod = edited_mod("y = y*y_left", "if (fabs(tau_1/tau_rec - 1) < 1e-3) { z = 0 }\ny = y*y_left")
    assert verdict(mod, code=1).startswith("answer: not the original")
    assert "neither right nor like the original" in by_name()["singular-equal-taus"]["note"]
    assert "tau_1 within 2 % of tau_rec" in report()["in_common"]
    words = (SUITE / "singular-equal-taus.toml", SUITE / "u0.toml", "--record", "kept")
    verdict(mod, *words, code=1)
    assert "cannot tell" in verdict(mod, *words, "--reference", "recorded", code=0)


def test_the_order_of_the_weights_is_no_matter():
    verdict(edited_mod("y, z, u, tsyn (ms))", "tsyn (ms), u, spare, z, y)"), code=0)
    assert {"y", "z", "u"} < set(by_name()["u0"]["signals"])


@pytest.mark.parametrize(
    ("edits", "cause"),
    [
        ([("        y = 0\n        z = 0\n", "")], "keeps state from an earlier run"),
        (
            [
                ("    x\n", "    x\n    kept\n"),
                ("u0, i", "u0, i, kept"),
                ("{ g = 0 }", "{ g = 0  kept = U }"),
                ("U*(1 - u)", "kept*(1 - u)"),
            ],
            "set after finitialize",
        ),
        (
            [
                ("    x\n", "    x\n    kept\n"),
                ("u0, i", "u0, i, kept"),
                ("{ g = 0 }", "{ g = 0  if (kept == 0) { kept = tau_rec } }"),
                ("t)/tau_rec", "t)/kept"),
            ],
            "an earlier run with other parameters",
        ),
        (
            [("    x\n", "    x\n    celsius\n"), ("weight*x*u", "weight*x*u*celsius/6.3")],
            "celsius",
        ),
    ],
)
def test_what_real_models_do_shows_a_fault(edits, cause):
    text = edited_mod("", "").read_text()
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    assert cause in verdict(write("copy.mod", text), SUITE / "copies", code=1)
    assert by_name()["use-delayed"]["passed"]


def test_a_global_shows_with_another_cell():
    text = edited_mod("{ g = 0 }", "{ g = 0  x = U }").read_text()
    text = text.replace("LOCAL y_left", "LOCAL ready, y_left").replace("U*(1 - u)", "x*(1 - u)")
    text = text.replace("x = 1 - y", "ready = 1 - y").replace("x*u", "ready*u")
    mod = write("global.mod", text.replace("    RANGE e", "    GLOBAL x\n    RANGE e"))
    assert "instances in another cell" in verdict(mod, SUITE / "copies", code=1)


def test_a_rise_time_gets_no_cause_from_a_lucky_scenario():
    text = edited_mod("STATE { g (umho) }", "STATE { g (umho) a (umho) }").read_text()
    text = text.replace("{ g' = -g/tau_1 }", "{ a' = -a/0.2\ng' = a/0.2 - g/tau_1 }")
    text = text.replace("g = g + weight", "a = a + weight").replace("{ g = 0 }", "{ g = 0  a = 0 }")
    verdict(write("rise.mod", text), "--skip", "continuous-*", code=1)
    assert causes(report()) == set()


def test_what_the_failures_have_in_common_is_said():
    command = ("verify", "--mod", edited_mod("u = U\n", "u = U*U\n"), "--shrink-seconds", 0)
    output = tmgsyn(*command, code=1).stdout
    assert "all have tau_facil = 0;" in output
    assert ": your file " in output and ", the original " in output


def test_a_copy_that_gives_nan_gets_a_verdict_and_no_stall():
    mod = edited_mod("tau_facil > 0", "tau_facil >= 0")
    assert "not the original" in verdict(
        mod, SUITE / "more" / "continuous-spikes-on-samples.toml", code=1
    )


def test_a_pass_without_a_spike_is_no_answer():
    old, new, _ = EDITS["whole-g"]
    assert "cannot tell" in verdict(edited_mod(old, new), SUITE / "no-spikes.toml", code=0)
    assert report()["notes"] == ["warning: no scenario has a spike"]
    verdict(edited_mod(old, new), SUITE / "singular-band-inside.toml", code=1)


def test_renamed_parameters_and_changed_defaults():
    text = edited_mod("= 0.04", "= 0.25").read_text()
    mod = write("it's mine.mod", text.replace("tau_1", "tau").replace("tmgsyn\n", "other\n"))
    command = ("verify", SUITE / "tau_1-set.toml", "--mod", mod)
    assert "--rename tau_1=tau\n" in tmgsyn(*command, code=2).stderr
    assert "defines other, not tmgsyn" in tmgsyn(*command, "--mechanism", "tmgsyn", code=2).stderr
    flags = ("--rename", "tau_1=tau", "--mechanism", "other", "--json", "report.json")
    assert "the default of U is 0.25" in tmgsyn(*command, *flags, code=1).stdout
    assert report()["scenarios"][0]["passed"]
    assert report()["answer"] == "in 1 scenario, the original's equations, with other defaults"
    assert report()["mechanism"]["changed_defaults"] == {"U": {"expected": 0.04, "found": 0.25}}
