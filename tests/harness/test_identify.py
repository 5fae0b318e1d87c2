"""`identify` on the files of synapses/. Each says in its first comment what it is."""

import json
import os
import re
import shutil
import xml.etree.ElementTree as ET
from pathlib import Path
from types import SimpleNamespace

import pytest
from support import ROOT, SUITE, run, tmgsyn, write

SYNAPSES = ROOT / "tests" / "harness" / "synapses"
NAN = "nan-at-equal-taus"
# The family, the roles in the order of ROLES, and the departures.
ROLES = ("U", "tau_rec", "tau_facil", "tau_1", "u0", "e", "tau_rise", "tau_decay")
EXPECTED = {
    "Alder": ("three-state", "tau_rec U e tau_facil tau_1 u0 - -", {NAN}),
    "Birch": ("three-state", "p3 p1 p5 p6 - p7 p4 p2", {NAN}),
    "Cedar": (
        "three-state",
        "p1 p4 p2 p3 - - - -",
        {NAN, "tau_facil-zero", "shared-between-netcons", "survives-finitialize"},
    ),
    "Elm": ("two-state", "p5 p4 p2 - - p7 - -", {"no-cvode"}),
    "Fir": ("two-state", "p3 p2 p1 - - - - -", {"u-left-out"}),
    "Hazel": ("three-state", "p3 p1 p4 p2 - - - -", {NAN, "does-not-add", "ignores-spikes"}),
    "Larch": ("three-state", "p1 p2 - p3 - - - -", {NAN, "does-not-add"}),
    "Maple": ("stochastic", "p2 p3 p1 - - - - -", {"sites"}),
    "Oak": ("stochastic", "p2 p1 - - - - - -", {"independent-draws", "needs-seeding"}),
    "Pine": ("static", "- - - - - tau_facil - tau_rec", set()),
    "Rowan": ("other", "- - - - - - - -", set()),
}


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    """One run on a model's folder that has them all."""
    folder = tmp_path_factory.mktemp("identify")
    shutil.copytree(SYNAPSES, folder / "model" / "<b>&{mods}")
    shutil.copytree(SYNAPSES, folder / "model" / "x86_64")
    for name, line_end in (("pine", b"\r"), ("rowan", b"\r\n")):
        mod = folder / "model" / "<b>&{mods}" / f"{name}.mod"
        mod.write_bytes(mod.read_bytes().replace(b"\n", line_end))
    # Most of a mod file's compilation goes into these headers. GCC takes them precompiled, in the
    # place of the first one that the file includes; other compilers pass over it.
    headers = ("stdio.h", "cmath", "functional", "iostream", "memory", "sstream", "vector")
    source = write(folder / "all.hpp", "".join(f"#include <{name}>\n" for name in headers))
    flags = ("-O2", "-std=c++17", "-fPIC", "-ffp-contract=off")
    run("c++", *flags, source, "-o", folder / "stdio.h.gch")
    write(folder / "stdio.h", "#include_next <stdio.h>\n")
    includes = os.pathsep.join(filter(None, [str(folder), os.environ.get("CPLUS_INCLUDE_PATH")]))
    words = ("identify", "model", "--json", "a.json", "--html", "a.html")
    result = tmgsyn(*words, code=3, cwd=folder, env={"CPLUS_INCLUDE_PATH": includes})
    (folder / "stdio.h.gch").unlink()
    report = json.loads((folder / "a.json").read_text())
    return SimpleNamespace(
        report=report,
        by_name={entry["name"]: entry for entry in report["mechanisms"]},
        text={Path(part.split(".mod")[0]).name: part for part in result.stdout.split("\n\n")},
        page=(folder / "a.html").read_text(),
    )


@pytest.mark.parametrize("name", EXPECTED)
def test_family_roles_and_departures(answers, name):
    family, roles, departures = EXPECTED[name]
    found = answers.by_name[name]
    assert found["family"] == family
    assert found["roles"] == {k: v for k, v in zip(ROLES, roles.split(), strict=True) if v != "-"}
    assert {departure["kind"] for departure in found["departures"]} == departures


def test_defaults_are_in_our_units(answers):
    elm = answers.by_name["Elm"]
    assert elm["defaults"] == pytest.approx({"U": 1, "tau_rec": 300, "tau_facil": 20, "e": 5})
    assert elm["conversions"] == {"tau_rec": {"factor": pytest.approx(1000), "power": 1}}
    assert "tau_rec is 1000·p4 = 300 ms" in answers.text["elm"]
    assert "e is p7 = -70 mV (GLOBAL)" in answers.text["birch"]


def test_waveforms_and_weights(answers):
    def terms(name, part):
        return [(t["parameter"], t["drive"]) for t in answers.by_name[name]["waveform"][part]]

    assert terms("Alder", "rises") == []
    assert terms("Birch", "rises") == [("p4", "conductance")]
    assert terms("Cedar", "decays") == [("p3", "current")]
    assert terms("Elm", "decays") == [("p1", "conductance"), ("p6", "voltage-dependent")]
    assert "no sum of exponentials" in answers.text["hazel"]
    assert "peak of 0.04 µS, which is x·u times 1 µS" in answers.text["alder"]
    assert "peak of 1 µS, which is x·u/U times 1 µS" in answers.text["birch"]
    assert "peak of -0.3 nA" in answers.text["cedar"]
    assert "so does any other weight" in answers.text["hazel"]


def test_our_mechanism_that_reproduces_it(answers):
    expected = {  # e, tau_1, tau_rec, tau_facil, U, u0, tau_rise, tau_decay
        "Alder": ("tmgsyn_stable", [-90, 3, 100, 1000, 0.04, 0], 1, None),
        "Birch": ("tmgsyn_net", [-70, 2.5, 450, 0, 0.2, 0, 0.5, 6], 5, None),
        "Elm": ("tmgsyn_net", [5, 0, 300, 20, 1, 0, 0, 2], 0.001, "p3"),
    }
    twins = {name: entry["ours"] for name, entry in answers.by_name.items() if entry["ours"]}
    assert set(twins) == {*expected, "Pine"}
    for name, (mechanism, parameters, weight, condition) in expected.items():
        twin = twins[name]
        assert (twin["mechanism"], twin["if_zero"]) == (mechanism, condition)
        assert list(twin["parameters"].values()) == pytest.approx(parameters)
        assert twin["weight"] == pytest.approx(weight)
        assert twin["error"] < 1e-8


def test_a_pool_that_shows_only_in_the_weight_vector_or_in_the_mean(answers):
    places = "the pool is the original's, with y in weight[5], z in weight[4], u in weight[2]"
    assert places in answers.text["hazel"]
    assert "overlapping responses are too large" in answers.text["larch"]
    assert [answers.by_name[name]["pool"] for name in ("Maple", "Oak")] == ["two-state"] * 2


def test_broken_files_get_a_short_reason_and_channels_are_passed_over(answers):
    reasons = {Path(entry["file"]).name: entry["reason"] for entry in answers.report["failed"]}
    assert set(reasons) == {"spruce.mod", "yew.mod"}
    assert "POINTER level" in reasons["spruce.mod"]
    assert "line 4 in file yew.mod" in reasons["yew.mod"]
    assert all(len(text.splitlines()) <= 6 and "Traceback" not in text for text in reasons.values())
    assert [Path(entry["file"]).name for entry in answers.report["passed_over"]] == ["willow.mod"]
    assert [entry["name"] for entry in answers.report["mechanisms"]] == list(EXPECTED)


def test_the_page_has_each_answer_as_text(answers):
    parts = re.findall(r"(?s)<section>.*?</section>", answers.page)
    sections = [ET.fromstring(part) for part in parts]
    assert len(sections) == len(EXPECTED) + 2
    assert sections[0].findtext("h2") == "model/<b>&{mods}/alder.mod: Alder"
    assert sections[0].findtext("table/tr/td").startswith("three-state")
    assert len(sections[0].findall("{*}svg")) == 2


def test_exit_codes():
    assert "passed over 1 file" in tmgsyn("identify", SYNAPSES / "willow.mod").stdout
    assert "absent.mod" in tmgsyn("identify", "absent.mod", code=2).stderr
    assert "holds no mod file" in tmgsyn("identify", ".", code=2).stderr
    mod = write("a.mod", "text")
    tmgsyn("identify", mod, "--json", mod, code=2)
    assert mod.read_text() == "text"


@pytest.mark.usefixtures("answers")  # which has compiled the files
def test_verify_prints_the_whole_rename_that_works():
    command = ("verify", SUITE / "three-states.toml", SUITE / "u0.toml", "--shrink-seconds", 0)
    command += ("--mod", SYNAPSES / "alder.mod")
    rename = re.search(r"--rename (\S+)", tmgsyn(*command, code=2).stderr)[1]
    assert rename == "e=u0,tau_1=tau_facil,tau_rec=U,tau_facil=e,U=tau_rec,u0=tau_1,g=open,i=flow"
    assert ", the original's equations\n" in tmgsyn(*command, "--rename", rename).stdout
    half = tmgsyn(*command, "--rename", "g=open,i=flow", code=1).stdout
    assert half.endswith(f"--rename {rename}\n")
    assert "not the original" not in half


@pytest.mark.usefixtures("answers")
def test_verify_names_another_mechanism():
    message = tmgsyn("verify", "--mod", SYNAPSES / "birch.mod", code=2).stderr
    assert "another mechanism: three-state, with a rise time" in message
    assert "--rename" not in message
