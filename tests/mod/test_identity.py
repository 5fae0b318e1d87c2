"""mod/tmgsyn.mod is the original, bit for bit; so are the others, wherever that is sound."""

import json
import os
import sys
from pathlib import Path

import pytest
from support import MOD, ROOT, edited_mod, neuron_python, run

# fingerprint.py's output for the original with 0 random cases, plus that file's SHA-256.
RECORDED = json.loads((ROOT / "tests" / "recorded" / "original.json").read_text())
STABLE = ROOT / "mod" / "tmgsyn_stable.mod"
NET = ROOT / "mod" / "tmgsyn_net.mod"


def fingerprint(mod, random_cases=0, name="tmgsyn"):
    run(neuron_python(), Path(__file__).with_name("fingerprint.py"), mod, name, random_cases)
    return json.loads(Path("fingerprint.json").read_text())


def test_equals_the_recording_of_the_original():
    ours = fingerprint(MOD)
    assert ours["interface"] == RECORDED["interface"]
    assert ours["traces"] == RECORDED["traces"]
    assert "nan" in ours["traces"]["unsound: equal"][-1]


def test_the_recording_notices_a_regrouped_product():
    edited = edited_mod("weight*x*u", "weight*(x*u)")
    assert fingerprint(edited)["traces"] != RECORDED["traces"]


@pytest.mark.skipif(not os.environ.get("TMGSYN_ORIGINAL"), reason="TMGSYN_ORIGINAL is not set")
def test_equals_the_original_live():
    assert fingerprint(MOD, 500) == fingerprint(ROOT / os.environ["TMGSYN_ORIGINAL"], 500)


def test_stable_has_the_same_bits_where_the_original_is_sound():
    original, stable = fingerprint(MOD, 500), fingerprint(STABLE, 500, "tmgsyn_stable")
    for case, rows in stable["traces"].items():
        assert "nan" not in "".join(rows)
        assert case.startswith("unsound") or rows == original["traces"][case], case
    assert set(original["interface"].pop("visible")) < set(stable["interface"].pop("visible"))
    assert original["interface"] == stable["interface"]


def test_net_has_the_bits_of_stable_with_a_fixed_step():
    stable, net = fingerprint(STABLE, 200, "tmgsyn_stable"), fingerprint(NET, 200, "tmgsyn_net")
    for case, rows in stable["traces"].items():
        if case.endswith(("0", "5")):  # CVODE, which chooses other steps for two states
            continue
        words = [row.split() for row in net["traces"][case]]
        # Each of the two NetCons has four more weights.
        assert [" ".join(row[:9] + row[13:18]) for row in words] == rows, case
    assert {"x", "u", "release"} < set(net["interface"].pop("visible"))
    assert all(stable["interface"][name] == shown for name, shown in net["interface"].items())


def test_units_are_consistent():
    modlunit = Path(sys.executable).with_name("modlunit")
    for mod in (MOD, STABLE, NET):
        run(sys.executable, modlunit, mod)
    wrong = edited_mod("i = g*(v - e)", "i = g*tau_1")
    assert run(sys.executable, modlunit, wrong, code=None).returncode != 0
