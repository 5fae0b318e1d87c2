"""Reports, plots, recordings and random cases."""

import hashlib
import json
import os
import pty
import re
import subprocess
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import (
    MOD,
    PROGRAM,
    ROOT,
    STANDARD,
    SUITE,
    WHEEL,
    edited_mod,
    faulty_port,
    tmgsyn,
    write,
)

REPORTS = ("--json", "r.json", "--junit", "r.xml", "--html", "r.html")
NO_NEURON = {"TMGSYN_PYTHON": "/absent"}
ODD_NAME = "<script>alert(\"x\")</script> & {rows} ]]> 'é'"


class Page(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(Path("r.html").read_text())

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        assert all(value.startswith("#") for name, value in attrs if name in ("href", "src"))

    def handle_data(self, data):
        self.text += data


def test_the_page_of_the_standard_suite_is_small_and_complete():
    assert "report: r.html" in tmgsyn("verify", "--html", "r.html").stdout
    assert Path("r.html").stat().st_size < 2e6
    page = Page()
    assert page.tags.count("svg") == len(STANDARD)
    assert all(label in page.text for label in ("g (µS)", "i (nA)", "v (mV)", "t (ms)"))


def test_reports_of_a_failure_keep_names_as_text():
    odd = write("odd.toml", f"name = '''{ODD_NAME} '''\n" + (SUITE / "u0.toml").read_text())
    port = faulty_port("u0-ignored")
    tmgsyn("verify", SUITE / "bursts.toml", odd, "--port", port, *REPORTS, code=1)
    digest = hashlib.sha256(MOD.read_bytes()).hexdigest()

    report = json.loads(Path("r.json").read_text())
    assert (report["format"], report["passed"], report["mechanism"]["sha256"]) == (1, False, digest)
    failed = report["scenarios"][1]
    assert failed["name"].strip() == ODD_NAME
    assert failed["first_difference"]["sample"] == 401
    assert failed["first_difference"]["spike"] == {"t": 10, "synapse": 0, "stream": 0}
    ratio = failed["first_difference"]["reference"] / failed["first_difference"]["candidate"]
    assert ratio == pytest.approx(0.51522392019960067 / 0.04)
    assert Path(failed["shrunk"]["file"]).parent == Path("tmgsyn-failures")

    suite = ElementTree.parse("r.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")
    assert suite.find("testcase[failure]").get("name").strip() == ODD_NAME
    assert "ignores u0" in suite.find("testcase/failure").text

    page = Page()
    assert "script" not in page.tags
    assert page.text.index(ODD_NAME) < page.text.index("bursts")
    assert all(part in page.text for part in (digest, "NEURON", "1e-12", "ignores u0"))


def test_an_engine_failure_reaches_the_reports():
    tmgsyn("verify", SUITE / "u0.toml", "--port", r"printf '\033<\377'; false", *REPORTS, code=3)
    assert json.loads(Path("r.json").read_text())["passed"] is False
    assert ElementTree.parse("r.xml").find("testsuite/testcase/error") is not None
    assert "Failed" in Page().text


def test_compare_reports_what_is_not_finite():
    files = (
        write("a.csv", "t,g\n0,0\n1,1e308\n2,1\n"),
        write("b.csv", "t,g\n0,nan\n1,-1e308\n2,inf\n"),
    )
    tmgsyn("compare", *files, *REPORTS, code=1)
    assert json.loads(Path("r.json").read_text())["scenarios"][0]["signals"]["g"]["error"] == "inf"
    assert not re.search(r' d="[^"]*(nan|inf)', Path("r.html").read_text())


def test_a_plot_keeps_a_peak_of_one_sample():
    text = "run = {tstop = 1e4}\n[[synapse]]\ntau_1 = 0.01\nstream = [{spikes = [4321]}]"
    tmgsyn("simulate", write("a&b.toml", text), "-o", "/dev/null", "--plot", "p.svg")
    svg = ElementTree.parse("p.svg")
    assert svg.find("{*}title").text == "a&b"
    g = next(p.get("d") for p in svg.findall("{*}path") if p.get("stroke") == "#0072b2")
    assert max(int(rise) for rise in re.findall(r"l\d+ -(\d+)", g)) > 80  # of 100 px


def test_a_recording_stands_in_for_neuron_and_only_for_what_it_recorded():
    scenario = write("s.toml", (SUITE / "u0.toml").read_text())
    tmgsyn("verify", scenario, "--record", "kept")
    replay = ("verify", scenario, "--reference", "recorded", "--record", "kept")
    assert "y, z, u" in tmgsyn(*replay, "--rtol", 0, env=NO_NEURON).stdout
    tmgsyn(*replay, "--port", faulty_port("u0-ignored"), env=NO_NEURON, code=1)

    def refusal(*flags):
        result = tmgsyn(*replay, *flags, code=2)
        assert "pass " not in result.stdout
        return result.stderr

    assert "another mod file" in refusal("--mod", edited_mod("u = u0", "u = 0"))
    assert "no such recording" in refusal("--random", 1)
    assert "with tmgsyn, not other" in refusal("--mod", MOD, "--mechanism", "other")
    whole = Path("kept/s.rec").read_bytes()
    for damaged in (whole[:-1], whole[:-9000] + b"\x01" + whole[-8999:], b"{}", b""):
        Path("kept/s.rec").write_bytes(damaged)
        assert "damaged" in refusal()
    Path("kept/s.rec").write_bytes(whole.replace(b'"format":1', b'"format":2'))
    assert "format 2" in refusal()
    Path("kept/s.rec").write_bytes(whole)
    write("s.toml", scenario.read_text().replace("[10]", "[10.000000000001]"))
    assert "another scenario" in refusal()


def test_random_cases_pass_and_follow_their_seed():
    output = tmgsyn("verify", "--random", 300, "--seed", 7).stdout
    assert all(part in output for part in ("300 passed", "seed 7", "in place of", "1e-09"))
    for folder, seed in (("a", 7), ("b", 7), ("c", 8)):
        tmgsyn("verify", "--random", 1, "--seed", seed, "--record", folder)
    a, b, c = (next(Path(folder).iterdir()).read_bytes().split(b"\n", 1)[1] for folder in "abc")
    assert a == b != c


def test_coreneuron_is_equal_to_the_last_bit():
    # CoreNEURON mistranslates the original's state_discontinuity, should that file be in mod/.
    original = "state_discontinuity" in MOD.read_text()
    mod = ("--mod", ROOT / "tests/mod/plain.mod") if original else ()
    output = tmgsyn("verify", "--reference", "coreneuron", "--rtol", 0, *mod, env=WHEEL).stdout
    assert "CoreNEURON 9" in output and "left out: CoreNEURON has no continuous method" in output
    command = ("simulate", SUITE / "many-synapses.toml")
    core = tmgsyn(*command, "--engine", "coreneuron", *mod, env=WHEEL)
    assert core.stdout == tmgsyn(*command).stdout


def test_progress_is_drawn_on_a_terminal_only():
    command = [PROGRAM, "verify", SUITE / "u0.toml", "--port", "sleep 1.5; " + faulty_port("none")]
    assert tmgsyn(*command[1:]).stderr == ""
    ours, theirs = pty.openpty()
    environment = {name: value for name, value in os.environ.items() if name != "CI"}
    subprocess.run(command, stderr=theirs, env=environment, check=True)
    os.write(theirs, b".")
    assert b"1 of 1: u0" in os.read(ours, 4096)
