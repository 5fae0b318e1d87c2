"""The port against real NEURON, and what happens when NEURON cannot run."""

import sys
from pathlib import Path

import pytest
from support import ROOT, SUITE, columns, edited_mod, tmgsyn, write

EVERYTHING = """
[run]
tstop = {tstop}
method = "{method}"
[[synapse]]
preset = "depressing"
stream = [
  {{weight = {weight}, spikes = [0, 5, 5, 10.0125, 20]}},
  {{poisson = {{rate = 5, seed = 1}}}},
]
[[synapse]]
u0 = 0.2
stream = [{{weight = {weight}, regular = {{start = 0.0125, rate = 1, count = {count}}}}}]
"""


def everything(tstop=50, method="fixed", weight=0.01):
    text = EVERYTHING.format(tstop=tstop, method=method, weight=weight, count=1 + tstop // 1001)
    return write("everything.toml", text)


def test_the_batch_path_passes_the_suite_and_random_cases():
    output = tmgsyn("verify", SUITE, "--random", 300, "--engine", "batch", "--threads", 2).stdout
    assert all(part in output for part in ("the batch path", "y, z, u", " 0 failed"))


def test_the_batch_path_takes_rise_times_and_two_states():
    assert "pass  net-rise-near-decay" in tmgsyn("verify", "--engine", "batch").stdout
    assert "60 passed" in tmgsyn("verify", "--engine", "batch", "--net", "--random", 30).stdout


@pytest.mark.parametrize("mechanism", ["tmgsyn", "tmgsyn_stable"])
def test_a_substitution_is_reported(mechanism):
    output = tmgsyn("verify", SUITE / "singular-equal-taus.toml", "--mechanism", mechanism).stdout
    assert ("tmgsyn_stable in place of tmgsyn" in output) == (mechanism == "tmgsyn")


def test_large_conductances_are_equal_to_the_last_bit():
    tmgsyn("verify", everything(weight=100), "--rtol", 0)


def test_100_s_at_the_default_step_are_equal_to_the_last_bit():
    tmgsyn("verify", everything(tstop=100_000), "--rtol", 0)


def test_large_runs_are_summed_inside_neuron_to_the_last_bit():
    synapse = "[[synapse]]\ne = -{0}\nstream = [{{weight = 1e-4, spikes = [0, {0}.01, 9{0}]}}]\n"
    files = [
        write(f"{size}.toml", "[run]\ntstop = 1000\n" + "".join(map(synapse.format, range(size))))
        for size in (300, 251)
    ]
    tmgsyn("verify", *files, "--rtol", 0)


def test_continuous_samples_at_spike_times_include_the_spike():
    tmgsyn("verify", everything(method="continuous"))
    assert columns(tmgsyn("simulate", "everything.toml").stdout)["g"][0] == 0.005


def test_a_tolerance_that_cvode_cannot_meet_fails():
    assert (
        "FAIL" in tmgsyn("verify", everything(method="continuous"), "--rtol", 1e-15, code=1).stdout
    )


def test_both_engines_write_the_same_files():
    for engine in ("port", "neuron"):
        tmgsyn(
            "simulate", everything(), "--engine", engine, "-o", f"{engine}.csv", "--events", engine
        )
    assert Path("port.csv").read_text() == Path("neuron.csv").read_text()
    assert Path("port").read_text() == Path("neuron").read_text()


def test_a_named_mechanism_runs_even_where_it_is_unsound():
    command = ("simulate", SUITE / "singular-equal-taus.toml", "--engine", "neuron")
    result = tmgsyn(*command, "--mechanism", "tmgsyn")
    assert "nan" in result.stdout
    assert result.stderr.count("warning: the traces are not finite from t = ") == 1
    result = tmgsyn(*command)
    assert "nan" not in result.stdout
    assert "warning" not in result.stderr
    assert "tmgsyn_stable in place of tmgsyn" in result.stderr


def test_a_missing_neuron_is_exit_3():
    write("bare", f'#!/bin/sh\nexec "{sys.executable}" -S "$@"\n').chmod(0o755)
    assert (
        "No module named 'neuron'"
        in tmgsyn("verify", env={"TMGSYN_PYTHON": "./bare"}, code=3).stderr
    )
    assert "could not start" in tmgsyn("verify", env={"TMGSYN_PYTHON": "/absent"}, code=3).stderr


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("x = = 1", "nrnivmodl failed"),
        ('VERBATIM\nfputs("last words", stderr); abort();\nENDVERBATIM', "last words"),
        ("VERBATIM\nexit(0);\nENDVERBATIM", "ended without an answer"),
        ("while (t > 0) { x = x + 1 }", "timed out"),
    ],
)
def test_a_mechanism_that_cannot_run_is_exit_3(statement, message):
    mod = edited_mod("x = 1 - y - z", f"x = 1 - y - z\n{statement}")
    result = tmgsyn("verify", SUITE / "u0.toml", "--mod", mod, "--timeout", 2, code=3)
    assert message in result.stderr
    assert "pass " not in result.stdout


def test_the_cache_goes_by_content():
    environment = {"TMGSYN_CACHE": "cache"}
    for old, new, code in [("1 - y - z", "1 - y - z", 0), ("1 - y - z", "1 - y", 1)] * 2:
        tmgsyn(
            "verify",
            SUITE / "three-states.toml",
            "--mod",
            edited_mod(old, new),
            env=environment,
            code=code,
        )
    assert len(list(Path("cache").iterdir())) == 3  # the two copies, and our substitutes


@pytest.mark.parametrize("name", ["paired_pulse.hoc", "paired_pulse.py"])
def test_the_first_examples_run(name):
    assert "0.252210" in tmgsyn("run", ROOT / "examples" / name).stdout


def test_a_model_keeps_its_folder_arguments_and_exit_code():
    Path("sub").mkdir()
    write("sub/helper.py", "CODE = 7")
    write(
        "sub/a.py", "import sys, helper\nopen('out', 'w').write(sys.argv[1])\nsys.exit(helper.CODE)"
    )
    tmgsyn("run", "sub/a.py", "--help", code=7)
    assert Path("out").read_text() == "--help"
    write("sub/b.hoc", 'wopen("out")\nfprint("hoc")\nwopen()\n')
    assert "42" in tmgsyn("run", "sub/b.hoc", "-c", "print 6*7").stdout
    assert Path("out").read_text() == "hoc"
    assert "absent" in tmgsyn("run", write("c.hoc", "absent()\n"), code=1).stderr
    tmgsyn("run", "absent.hoc", code=2)
