"""Paths and helpers that the pytest files share."""

import csv
import functools
import importlib
import io
import os
import shlex
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("TMGSYN_BUILD", ROOT / "build"))
PROGRAM = BUILD / "bin" / "tmgsyn"
SUITE = ROOT / "tests" / "scenarios"
# What a plain `verify` runs.
STANDARD = [path for folder in (".", "more", "net") for path in (SUITE / folder).glob("*.toml")]
MOD = ROOT / "mod" / "tmgsyn.mod"
# The tests' own environment has the NEURON wheel, and with it CoreNEURON.
WHEEL = {"TMGSYN_PYTHON": sys.executable}


def run(*words, code=0, env=None, **options):
    """Runs a command, checks its exit code, and returns the finished process."""
    result = subprocess.run(
        [str(word) for word in words],
        env={**os.environ, **{name: str(value) for name, value in (env or {}).items()}},
        capture_output=True,
        encoding="utf-8",
        check=False,
        **options,
    )
    assert code is None or result.returncode == code, result.stdout[-3000:] + result.stderr[-3000:]
    return result


def tmgsyn(*words, **options):
    return run(PROGRAM, *words, **options)


@functools.cache
def neuron_python():
    """The Python whose NEURON the program uses."""
    return tmgsyn("run", ROOT / "tests" / "mod" / "which_python.py").stdout.splitlines()[-1]


@functools.cache
def source_package():
    """The checkout's Python package, with the build's program and no compiled module."""
    sys.path.insert(0, str(ROOT / "python"))
    package = importlib.import_module("tmgsyn")
    package.__path__.append(str(BUILD))
    return package


def causes(report):
    """Those that a JSON report names, with alternatives joined."""
    return {"; or: ".join(scenario["causes"]) for scenario in report["scenarios"]} - {""}


def columns(text):
    """A CSV table as lists of floats by name."""
    rows = list(csv.DictReader(io.StringIO(text)))
    return {name: [float(row[name]) for row in rows] for name in rows[0]}


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return Path(name)


def edited_mod(old, new, name="edited.mod"):
    """A copy of the tests' plain mechanism with one piece of text replaced."""
    text = (ROOT / "tests" / "mod" / "plain.mod").read_text()
    assert old in text
    return write(name, text.replace(old, new))


def faulty_port(fault):
    """The command for --port; "none" is a right port."""
    return shlex.join([str(BUILD / "tests" / "faulty_port"), fault])
