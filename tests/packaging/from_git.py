"""`pip install git+...` into an empty environment. It needs PyPI, so only .ci/run calls it."""

from pathlib import Path

import package
from support import ROOT, STANDARD, run


def test_pip_installs_from_a_git_url(monkeypatch):
    monkeypatch.delenv("TMGSYN_PYTHON", raising=False)
    here = Path.cwd()
    python = package.new_environment(here / "venv")
    url = "git+" + package.git_url(here / "repository")
    options = ("--no-compile", "-r", ROOT / "requirements.txt", package.BUILD_FOLDER)
    env = {**package.cached_compiler(here), "TMPDIR": here}
    run(*package.PIP, "--python", python, "install", *options, url, env=env)

    output = run(python.with_name("tmgsyn"), "verify").stdout
    assert f"{len(STANDARD)} passed, 0 failed" in output
    script = "import tmgsyn; tmgsyn.load(); from neuron import h; soma = h.Section()\n"
    script += "print(h.tmgsyn(soma(0.5)).U, h.tmgsyn_stable(soma(0.5)).U, tmgsyn.releases([1]))"
    assert "0.04 0.04 [0.04]" in run(python, "-c", script, env={"TMGSYN_CACHE": "cache"}).stdout
