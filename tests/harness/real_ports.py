"""The ports in examples/ports, in their real simulators. Needs their requirements.txt."""

import os
import shlex
import sys
import types
from pathlib import Path

import pytest
from support import ROOT, causes, run, source_package, tmgsyn

PORTS = ROOT / "examples" / "ports"
package = source_package()
sys.path.insert(0, str(PORTS))


def port(name, old="", new=""):
    """The function of that port, with a piece of its text replaced."""
    text = (PORTS / f"{name}_port.py").read_text()
    assert old in text
    module = types.ModuleType(name)
    exec(text.replace(old, new), module.__dict__)
    return module.simulate


def failure(function, **options):
    with pytest.raises(package.VerificationError) as raised:
        package.verify(function, converge=True, **options)
    return raised.value.report


def test_arbor():
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"  # as if it were activated
    env = {"PATH": path, "CMAKE_GENERATOR": "Unix Makefiles"}  # the builder calls make
    run("arbor-build-catalogue", "tm", PORTS / "arbor_mod", env=env)
    command = shlex.join([sys.executable, "-B", str(PORTS / "arbor_port.py")])
    assert "solves the same equations" in tmgsyn("verify", "--port", command, "--converge").stdout
    wrong = port("arbor", '("e", "U", "u0")', '("e", "U")')
    assert causes(failure(wrong)) == {"matches a port that ignores u0"}


def test_brian2():
    assert "to order 1.0" in package.verify(port("brian2"), converge=True)["answer"]
    (cause,) = causes(failure(port("brian2", "y += release", "z += release"), skip="singular-*"))
    assert "two-state model" in cause


def test_nest():
    report = failure(port("nest"))
    assert report["answer"].startswith("the port solves the same equations, but")
    assert "matches a port that divides 0 by 0 at tau_1 = tau_rec" in causes(report)
    package.verify(port("nest"), converge=True, skip="singular-*")
    (cause,) = causes(failure(port("nest", '"tau_psc": p["tau_1"], '), skip="singular-*"))
    assert "ignores tau_1" in cause
