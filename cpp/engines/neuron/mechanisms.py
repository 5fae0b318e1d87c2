"""Compiles mod files into a per-user cache and loads them into NEURON.

The `tmgsyn` program uses this file too, so it imports nothing from the package, and runs on
whichever Python has the user's NEURON, from 3.9 on.
"""

from __future__ import annotations

import fcntl
import hashlib
import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

NAMES = ("tmgsyn", "tmgsyn_stable", "tmgsyn_net")
_SUFFIX = ".dylib" if sys.platform == "darwin" else ".so"
# NEURON's makefiles let the compiler fuse a*b + c, which on ARM it does, and that changes the bits.
_FLAGS = "-ffp-contract=off"
# These take the place of variables in NEURON's makefiles.
_OVERRIDES = {
    # The programs `special` and `special-core` are not needed.
    "CXX_LINK_EXE": "true",
    "CXX_LINK_EXE_CMD": "true",
    # A library keeps these paths, so they must not lead through the temporary folder.
    "NRNLIB_RPATH_FLAGS": '-Xlinker -rpath -Xlinker "$$TMGSYN_NEURON_LIB"',
    "CORENRN_LIB_DIR": '"$$TMGSYN_NEURON_LIB"',
}


class NeuronError(RuntimeError):
    """NEURON is missing, or cannot compile or load a mechanism."""


class CompileError(NeuronError):
    """nrnivmodl refused a mod file."""


def hoc() -> Any:
    """NEURON's interpreter object, `neuron.h`."""
    if sys.hexversion < 0x03090000:
        raise NeuronError(f"Python {platform.python_version()} is too old; 3.9 or later will do")
    try:
        from neuron import h
    except ImportError as error:
        raise NeuronError(f"cannot import NEURON ({error}); pip install neuron") from error
    return h


def cache_folder() -> Path:
    """Where compiled mechanisms are kept."""
    if chosen := os.environ.get("TMGSYN_CACHE"):
        return Path(chosen).absolute()
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "tmgsyn"


def build(mod_files: Sequence[Path], coreneuron: bool = False) -> Path:
    """The library with these mod files, compiled unless the cache has it."""
    h = hoc()
    prefix = Path(h.neuronhome()).resolve().parents[1]
    if coreneuron and not (prefix / "bin" / "nrnivmodl-core").exists():
        raise NeuronError(f"NEURON {h.nrnversion(0)} was built without CoreNEURON")
    sources = [path.read_bytes() for path in mod_files]
    flags = (_FLAGS, *map(os.environ.get, ("CC", "CXX", "INCFLAGS", "LINKFLAGS")))
    neuron = (h.nrnversion(), h.nrnversion(6), str(prefix), platform.machine(), coreneuron)
    wanted = _digest(neuron, flags, sources)
    compiler = _compilers(prefix)["CXX"]
    if lacking := [tool for tool in (compiler, "make") if not _program(tool)]:
        # A cluster's compute nodes often have none, and take what the login node has built.
        for library in sorted(cache_folder().glob(f"{wanted}-*/libnrnmech{_SUFFIX}")):
            return library
        raise NeuronError(
            f"cannot find {' or '.join(lacking)}: NEURON compiles mod files with make and a C++ "
            "compiler, which CXX can name"
        )
    folder = cache_folder() / f"{wanted}-{_digest(_program(compiler), platform.libc_ver())}"
    library = folder / f"libnrnmech{_SUFFIX}"
    if not library.exists():
        try:
            folder.mkdir(parents=True, exist_ok=True)
            lock = (folder / "lock").open("w")
        except OSError as error:
            raise NeuronError(
                f"cannot write to the cache ({error}); TMGSYN_CACHE can name another folder"
            ) from error
        with lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not library.exists():
                _compile(mod_files, prefix, coreneuron, library)
    return library


def load_library(library: Path, names: Sequence[str], coreneuron: bool = False) -> None:
    """Loads what `build` returned, and checks that these mechanisms came with it."""
    h = hoc()
    if coreneuron:
        _offer_to_coreneuron(library)
    h.nrn_load_dll(os.fsencode(library))  # hoc takes a str only if it is ASCII
    for name in names:
        if not h.name_declared(name):
            raise NeuronError(f"NEURON did not load {name} from {library}; delete it to rebuild")


def load(mod_folder: Path, coreneuron: bool = False, only: Sequence[str] = NAMES) -> None:
    """Loads those of the mechanisms whose names are still free, and warns of the others."""
    chosen = {only} if isinstance(only, str) else set(only)
    if unknown := sorted(chosen - set(NAMES)):
        raise ValueError(f"no mechanism is called {unknown[0]!r}; there are {', '.join(NAMES)}")
    h = hoc()
    files = {name: mod_folder / f"{name}.mod" for name in NAMES if name in chosen}
    missing = [name for name in files if not h.name_declared(name)]
    ours = [name for name in files if name in missing or _came_from(name, files[name])]
    for name in files:
        if name not in ours:
            warnings.warn(
                f"another mechanism named {name} is already loaded (from PyNN or ./x86_64, "
                f"for example) and stays in place, so h.{name} is not this package's"
                + ("; h.tmgsyn_stable is" if "tmgsyn_stable" in ours else ""),
                stacklevel=3,
            )
    if missing:
        load_library(build([files[name] for name in missing], coreneuron), missing)
    if coreneuron and ours:
        _offer_to_coreneuron(build([files[name] for name in ours], coreneuron))
    if "tmgsyn_net" in ours:
        _load_hoc(mod_folder / "tmgsyn_net.hoc")


def _load_hoc(path: Path) -> None:
    """By its bare name, so that a model's own `load_file` of that name has nothing left to do."""
    here = os.open(".", getattr(os, "O_PATH", os.O_RDONLY))
    try:
        os.chdir(path.parent)
        if not hoc().load_file(path.name):
            raise NeuronError(f"NEURON could not load {path}")
    finally:
        os.chdir(here)
        os.close(here)


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _program(command: str) -> str | None:
    """The file that a shell command such as `c++ -O1` starts, if there is one."""
    words = (word for word in shlex.split(command) if not re.match(r"\w+=", word))
    path = shutil.which(next(words, ""))
    return path and os.path.realpath(path)


def _compilers(prefix: Path) -> dict[str, str]:
    """CC and CXX: the user's, or else those that built NEURON, which a wheel's user lacks."""
    places = (prefix / "bin" / "nrnmech_makefile", prefix / "lib" / "nrn" / "nrnmech_makefile")
    makefile = "".join(path.read_text(errors="replace") for path in places if path.exists())
    chosen = {}
    for name, usual in (("CC", "cc"), ("CXX", "c++")):
        own = re.findall(rf"^\s*{name} *= *(.+)", makefile, re.MULTILINE)
        chosen[name] = os.environ.get(name) or next(filter(_program, own), usual)
    return chosen


def _came_from(name: str, mod_file: Path) -> bool:
    """Whether the loaded point process of this name was compiled from this text."""
    point_processes = hoc().MechanismType(1)
    point_processes.select(name)
    source: str = point_processes.code()
    return source.split() == mod_file.read_text(errors="replace").split()


def _offer_to_coreneuron(library: Path) -> None:
    os.environ["CORENEURONLIB"] = str(library.with_name(f"libcorenrnmech{_SUFFIX}"))


def _compile(mod_files: Sequence[Path], prefix: Path, coreneuron: bool, library: Path) -> None:
    nrnivmodl = prefix / "bin" / "nrnivmodl"
    if not nrnivmodl.exists():
        raise NeuronError(f"{nrnivmodl} is missing (Debian has it in neuron-dev)")
    # NEURON's makefiles cannot take spaces or quotes in paths, so all work happens in a plain one.
    plain = re.fullmatch(r"[\w./-]+", tempfile.gettempdir(), re.ASCII)
    with tempfile.TemporaryDirectory(prefix="tmgsyn-", dir=None if plain else "/tmp") as name:
        work = Path(name)
        (work / "mod").mkdir()
        for number, path in enumerate(mod_files):
            stem = re.sub(r"\W", "_", path.stem, flags=re.ASCII)
            shutil.copyfile(path, work / "mod" / f"{stem}_{number}.mod")
        home = _link_home(prefix, work / "home")
        options = ["-incflags", _FLAGS, *(["-coreneuron"] if coreneuron else [])]
        result = subprocess.run(
            [home / "bin" / "nrnivmodl", *options, "mod"],
            cwd=work,
            env=_environment(prefix, home, coreneuron),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            check=False,
        )
        built = next(work.glob(f"*/{library.name}"), None)
        if built is None:
            log = re.sub(r"\x1b\[\d*m", "", result.stdout.decode(errors="replace"))
            raise CompileError(f"nrnivmodl failed on {', '.join(map(str, mod_files))}:\n{log}")
        # The main library comes last: it marks the cache entry as whole.
        for path in [*built.parent.glob(f"libcorenrnmech{_SUFFIX}"), built]:
            partial = library.with_name("partial")
            shutil.copy(path, partial)
            partial.replace(library.with_name(path.name))


def _link_home(prefix: Path, home: Path) -> Path:
    """Makes `home` a view of the installation in the layout that nrnivmodl expects."""
    debian = prefix / "lib" / "nrn"
    (home / "bin").mkdir(parents=True)
    if not (debian / "nrnmech_makefile").exists():
        # nrnivmodl-core resolves the folder above its own, so that one must be no link.
        for path in [*prefix.iterdir(), *(prefix / "bin").iterdir()]:
            if path != prefix / "bin":
                (home / path.relative_to(prefix)).symlink_to(path)
        return home
    for tool in (prefix / "bin/nrnivmodl", prefix / "bin/nocmodl", debian / "nrnmech_makefile"):
        (home / "bin" / tool.name).symlink_to(tool)
    (home / "lib").symlink_to(debian)
    for name in ("include", "share"):
        (home / name).symlink_to(prefix / name)
    return home


def _environment(prefix: Path, home: Path, coreneuron: bool) -> dict[str, str]:
    # Debian's LDFLAGS name libraries that its package does not pull in.
    overrides = _OVERRIDES if coreneuron else {**_OVERRIDES, "LDFLAGS": "$(LINKFLAGS)"}
    makefile = home / "overrides.mk"
    makefile.write_text("".join(f"override {name} = {text}\n" for name, text in overrides.items()))
    env = {**os.environ, **_compilers(prefix), "MAKEFILES": str(makefile), "MAKEFLAGS": ""}
    env["TMGSYN_NEURON_LIB"] = str((home / "lib").resolve())
    env.update(dict.fromkeys(("NRNHOME", "CORENRNHOME", "NMODLHOME"), str(home)))
    if coreneuron:
        from find_libpython import find_libpython

        env.setdefault("NMODL_PYLIB", find_libpython() or "")
        # The makefile hands this to the shell unquoted, so it gets links with plain names.
        links = {home / f"python{k}": entry for k, entry in enumerate(sys.path) if entry}
        for link, entry in links.items():
            link.symlink_to(Path(entry).absolute())
        env["PYTHONPATH"] = os.pathsep.join(map(str, [home / "lib", *links]))
        env["CORENRN_PYTHONEXE"] = sys.executable
        env["CORENRN_PERLEXE"] = shutil.which("perl") or "perl"
    return env
