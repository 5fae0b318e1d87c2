"""tmgsyn.load() and the `tmgsyn` command, from the wheel."""

import signal
import site
import sys
from pathlib import Path

import package
import pytest
from mpi import MPIEXEC
from support import ROOT, STANDARD, edited_mod, run, tmgsyn, write

# Prints the first release of a synapse whose U is 0.04.
USE = """
from neuron import h
soma = h.Section()
synapse = h.tmgsyn_stable(soma(0.5))
netcon = h.NetCon(None, synapse)
context = h.ParallelContext()
context.set_maxstep(1)
h.finitialize(-65)
netcon.event(1)
context.psolve(2)
print(f"release {netcon.weight[1]}, U {h.tmgsyn(soma(0.5)).U}\\n", end="", flush=True)
"""
LOAD = "import tmgsyn\ntmgsyn.load()\n"
RIGHT = "release 0.04, U 0.04"


def compiler(first):
    """An environment with an empty cache, whose C++ compiler runs a shell command first."""
    write("cxx", f'#!/bin/sh\n{first}\nexec c++ "$@"\n').chmod(0o755)
    return {
        "CXX": str(Path("cxx").absolute()),
        "TMGSYN_CACHE": "my cache",
        "TMPDIR": str(Path.cwd()),
    }


def test_loading_twice_is_silent_and_leaves_the_folder_alone(python):
    assert RIGHT in run(python, "-W", "error::UserWarning", "-c", LOAD + LOAD + USE).stdout
    assert not list(Path().iterdir())


def test_two_ranks_compile_once_after_a_build_that_was_killed(python):
    env = compiler(f'case "$*" in *-shared*) kill -KILL -$(cat "{Path.cwd()}/group");; esac')
    script = "import os; open('group', 'w').write(str(os.getpgrp()))\n" + LOAD
    run(python, "-c", script, env=env, start_new_session=True, code=-signal.SIGKILL)
    assert list(Path("my cache").iterdir())

    env = compiler(f'pwd >> "{Path.cwd()}/folders"')
    script = "from neuron import h; h.nrnmpi_init()\n" + LOAD + USE
    script += "assert context.nhost() == 2; context.barrier(); h.quit()"
    assert run(*MPIEXEC, python, "-c", script, env=env).stdout.count(RIGHT) == 2
    assert len(set(Path("folders").read_text().splitlines())) == 1
    assert RIGHT in run(python, "-c", LOAD + USE, env=compiler("exit 1")).stdout


def test_another_tmgsyn_stays_and_the_stable_one_still_comes(python):
    run(sys.executable, Path(sys.executable).with_name("nrnivmodl"), edited_mod("0.04", "0.75"))
    result = run(python, "-c", LOAD + LOAD + USE)
    assert "release 0.04, U 0.75" in result.stdout
    assert "<string>:2: UserWarning: another mechanism named tmgsyn is already" in result.stderr
    assert "h.tmgsyn_stable is" in result.stderr


def test_only_the_named_mechanisms_come(python):
    script = (
        "import tmgsyn; tmgsyn.load(only=['tmgsyn_stable', 'tmgsyn_net'])\nfrom neuron import h\n"
    )
    script += "print(hasattr(h, 'tmgsyn'), hasattr(h, 'tmgsyn_stable'))"
    assert "False True" in run(python, "-c", script).stdout


def test_coreneuron_can_be_asked_for_after_a_plain_load(python):
    script = LOAD + "tmgsyn.load(coreneuron=True)\nfrom neuron import coreneuron\n"
    output = run(python, "-c", script + "coreneuron.enable = True\n" + USE).stdout
    assert "Solver Time" in output
    assert RIGHT in output


def test_failures_name_their_cause(python):
    result = run(python, "-c", LOAD, env=compiler("echo out of order; exit 1"), code=1)
    assert "nrnivmodl failed" in result.stderr
    assert "out of order" in result.stderr
    result = run(python, "-c", LOAD, env={"TMGSYN_CACHE": write("a file", "")}, code=1)
    assert "NeuronError: cannot write to the cache" in result.stderr


@pytest.fixture
def command(python, monkeypatch):
    monkeypatch.delenv("TMGSYN_PYTHON", raising=False)
    return python.with_name("tmgsyn")


def test_the_command_verifies_the_standard_suite(command):
    assert f"{len(STANDARD)} passed, 0 failed" in run(command, "verify").stdout


def test_the_command_uses_its_own_python_unless_told_otherwise(command):
    which = ROOT / "tests" / "mod" / "which_python.py"
    assert Path(run(command, "run", which).stdout.splitlines()[-1]).parent == command.parent
    output = run(command, "run", which, env={"TMGSYN_PYTHON": sys.executable}).stdout
    assert Path(output.splitlines()[-1]).parent.samefile(Path(sys.executable).parent)
    run(command, "verify", "absent.toml", code=2)


def test_a_model_may_load_what_the_command_has_loaded(command):
    result = run(command, "run", write("model.py", LOAD + USE))
    assert RIGHT in result.stdout
    assert "already loaded" not in result.stderr


def test_the_package_has_the_programs_version_and_its_types(python):
    version = run(python, "-c", "import tmgsyn; print('tmgsyn', tmgsyn.__version__)").stdout
    assert version == tmgsyn("--version").stdout
    assert (package.site_packages(python) / "tmgsyn" / "py.typed").exists()


def test_load_needs_nothing_compiled():
    python = package.new_environment(Path("venv").absolute())
    options = ("--no-deps", "--no-build-isolation", "--config-settings=wheel.cmake=false")
    target = package.site_packages(python)
    run(*package.PIP, "install", *options, "--target", target, ROOT, env={"CXX": "false"})
    (target / "tests.pth").write_text("\n".join(site.getsitepackages()))
    assert RIGHT in run(python, "-c", LOAD + USE).stdout
    assert "a plain `pip install .`" in run(python, "-c", LOAD + "tmgsyn.batch", code=1).stderr
    assert "a plain `pip install .`" in run(python, "-m", "tmgsyn", "verify", code=3).stderr
