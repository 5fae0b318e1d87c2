"""How the mechanisms are compiled and cached, whatever the compiler and the model bring."""

import os
import re
import shutil
import sys
from pathlib import Path

import pytest
from support import MOD, ROOT, WHEEL, edited_mod, run, tmgsyn, write

SCRIPTS = ROOT / "cpp" / "engines" / "neuron"
BUILD = """
import sys; from pathlib import Path; import mechanisms
print(mechanisms.build([Path(sys.argv[1])]))
"""


def build(mod=MOD, code=0, **variables):
    env = {"PYTHONPATH": SCRIPTS, "TMGSYN_CACHE": "cache", **variables}
    return run(sys.executable, "-B", "-c", BUILD, mod, env=env, code=code)


def script(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    write(name, f"#!/bin/sh\n{text}\n").chmod(0o755)
    return Path(name).absolute()


def test_a_compiler_that_would_fuse_multiply_adds_does_not():
    # Other processors than x86-64 fuse without being asked.
    fma = {"CXX": "c++ -mfma"} if " fma " in Path("/proc/cpuinfo").read_text() else {}
    output = tmgsyn("verify", "--random", 174, "--seed", 2, env={**WHEEL, **fma}).stdout
    assert "174 passed, 0 failed" in output


@pytest.mark.parametrize("flags", [(), ("--coreneuron",)])
def test_a_library_looks_for_others_only_in_neurons_own_folder(flags):
    folder = Path(tmgsyn("library", *flags, env=WHEEL).stdout.strip()).parent
    libraries = list(folder.glob("*.so"))
    assert len(libraries) == 1 + len(flags)
    for library in libraries:
        (paths,) = re.findall(r"R(?:UN)?PATH.*\[(.*)\]", run("readelf", "-d", library).stdout)
        assert all(Path(path, "libnrniv.so").exists() for path in paths.split(":"))


def test_the_cache_goes_by_the_compiler_and_serves_a_node_that_has_none(monkeypatch):
    monkeypatch.delenv("CXX", raising=False)
    library = build().stdout
    other = script("other/c++", "echo another compiler; exit 1")
    assert "another compiler" in build(PATH=f"{other.parent}:{os.environ['PATH']}", code=1).stderr
    assert "-no-such-flag" in build(CXX="c++ -no-such-flag", code=1).stderr
    assert build(PATH="/absent").stdout == library
    said = build(edited_mod("0.04", "0.5"), PATH="/absent", code=1).stderr
    assert "cannot find c++ or make" in said


def test_the_compiler_that_built_neuron_is_used_if_it_exists(monkeypatch):
    monkeypatch.delenv("CXX", raising=False)
    (installed,) = Path(sys.prefix).glob("lib/python*/site-packages/neuron")
    package = Path("my own, from source/neuron").absolute()
    shutil.copytree(installed, package, copy_function=os.symlink)
    home = package / ".data"
    makefile = home / "bin" / "nrnmech_makefile"
    text = makefile.read_text()
    makefile.unlink()
    own = script("own/c++", f'echo >> "{Path.cwd()}/used"; exec c++ "$@"')
    write(makefile, re.sub(r"\bCXX = .*", f"CXX = {own}", text))
    library = build(PYTHONPATH=f"{package.parent}:{SCRIPTS}").stdout.strip()
    assert Path("used").exists()
    assert f"[{home}/lib]" in run("readelf", "-d", library).stdout


def test_a_model_that_loads_its_own_tmgsyn_takes_only_the_others():
    own = tmgsyn(
        "run",
        write("build.py", BUILD),
        edited_mod("0.04", "0.75"),
        env={"PYTHONPATH": SCRIPTS},
    ).stdout.splitlines()[-1]
    hoc = f'nrn_load_dll("{own}")\ncreate soma\nobjref a, b\nsoma a = new tmgsyn(0.5)\n'
    hoc += 'soma b = new tmgsyn_stable(0.5)\nprintf("U %g %g\\n", a.U, b.U)\n'
    write("model.hoc", hoc)
    for model in ("model.hoc", write("model.py", "from neuron import h; h.xopen('model.hoc')")):
        (names,) = re.findall(r"TMGSYN_MECHANISMS=(\S+)", tmgsyn("run", model, code=1).stderr)
        assert "U 0.75 0.04" in tmgsyn("run", model, env={"TMGSYN_MECHANISMS": names}).stdout
    said = tmgsyn("run", "model.hoc", env={"TMGSYN_MECHANISMS": "stable"}, code=2).stderr
    assert "no mechanism is called 'stable'" in said
