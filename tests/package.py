"""Builds the Python package as pip does, and installs it outside the checkout."""

import fcntl
import shutil
import site
import sys
from pathlib import Path

from support import ROOT, run

PIP = (sys.executable, "-m", "pip", "--disable-pip-version-check")
# As deep as build/, so that ccache finds the commands of that build again.
BUILD_FOLDER = "--config-settings=build-dir=build-wheel"


def cached_compiler(base):
    """The environment in which the sources below `base` are compiled through ccache."""
    launcher = shutil.which("ccache") or ""
    return {"CXX": "c++", "CMAKE_CXX_COMPILER_LAUNCHER": launcher, "CCACHE_BASEDIR": base}


def new_environment(folder):
    """The Python of a virtual environment with nothing in it."""
    run(sys.executable, "-m", "venv", "--without-pip", folder)
    return folder / "bin" / "python3"


def install_wheel(folder):
    """The Python of a new environment that has the wheel and sees the tests' own packages."""
    (ROOT / "build-wheel").mkdir(exist_ok=True)
    with (ROOT / "build-wheel" / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        options = ("--no-deps", "--no-build-isolation", BUILD_FOLDER, "--wheel-dir", folder)
        run(*PIP, "wheel", *options, ROOT, env=cached_compiler(ROOT))
    python = new_environment(folder / "venv")
    run(*PIP, "--python", python, "install", "--no-deps", *folder.glob("*.whl"))
    (site_packages(python) / "tests.pth").write_text("\n".join(site.getsitepackages()))
    return python


def site_packages(python):
    return next(Path(python).parents[1].glob("lib/python*/site-packages"))


def git_url(folder):
    """The URL of a new repository that holds the checkout's files as they are now."""
    run("git", "init", "--quiet", "--bare", "--initial-branch=main", folder)
    git = ("git", "--git-dir", folder, "--work-tree", ROOT)
    run(*git, "add", "--all", cwd=ROOT)
    run(*git, "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-m", "Snapshot")
    return folder.as_uri()
