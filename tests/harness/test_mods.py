"""`verify --mod` on edited copies of the mechanism."""

import hashlib
import json
import os
from pathlib import Path

import pytest
from support import ROOT, SUITE, edited_mod, tmgsyn, write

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
    # With a full pool, x - 1e-9 is a factor on g.
    "one-corner": (
        "x = 1 - y - z",
        "x = 1 - y - z\nif (tau_rec > 1e5) { x = x - 1e-9 }",
        "g is 0.999999999 times",
    ),
}


def report():
    return json.loads(Path("report.json").read_text())


@pytest.mark.parametrize("edit", EDITS)
def test_is_caught_named_and_shrunk(edit):
    old, new, cause = EDITS[edit]
    tmgsyn("verify", "--mod", edited_mod(old, new), "--json", "report.json", code=1)
    failed = [scenario for scenario in report()["scenarios"] if not scenario["passed"]]
    named = {"; or: ".join(scenario["causes"]) for scenario in failed} - {""}
    assert all(cause and cause in text for text in named), named
    assert bool(named) == bool(cause)
    assert max(s["shrunk"]["spikes"] for s in failed if s["shrunk"]) <= 3


def test_a_true_copy_passes_and_is_identified():
    mod = ROOT / os.environ.get("TMGSYN_ORIGINAL", "tests/mod/plain.mod")
    assert hashlib.sha256(mod.read_bytes()).hexdigest() in tmgsyn("verify", "--mod", mod).stdout


@pytest.mark.parametrize(
    ("scenario", "warning"),
    [
        ("singular-equal-taus", "edited.mod itself was not run"),
        ("no-spikes", "no scenario has a spike"),
    ],
)
def test_a_pass_that_says_nothing_about_the_copy_has_a_warning(scenario, warning):
    old, new, _ = EDITS["whole-g"]
    command = ("verify", "--mod", edited_mod(old, new), "--json", "report.json")
    assert warning in tmgsyn(*command, SUITE / f"{scenario}.toml").stdout
    assert [warning in note for note in report()["notes"]] == [True]
    tmgsyn(*command, SUITE / f"{scenario}.toml", SUITE / "three-states.toml", code=1)
    assert report()["notes"] == []


def test_renamed_parameters_and_changed_defaults():
    text = edited_mod("= 0.04", "= 0.25").read_text()
    mod = write("it's mine.mod", text.replace("tau_1", "tau").replace("tmgsyn\n", "other\n"))
    command = ("verify", SUITE / "tau_1-set.toml", "--mod", mod)
    assert "--rename tau_1=NAME" in tmgsyn(*command, code=2).stderr
    assert "defines other, not tmgsyn" in tmgsyn(*command, "--mechanism", "tmgsyn", code=2).stderr
    flags = ("--rename", "tau_1=tau", "--mechanism", "other", "--json", "report.json")
    assert "the default of U is 0.25" in tmgsyn(*command, *flags, code=1).stdout
    assert report()["scenarios"][0]["passed"]
    assert report()["mechanism"]["changed_defaults"] == {"U": {"expected": 0.04, "found": 0.25}}
