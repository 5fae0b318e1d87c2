"""Runs a model with the mechanisms loaded: `run_model.py MOD_FOLDER MODEL [ARGUMENT]...`."""

from __future__ import annotations

import functools
import importlib.util
import os
import re
import runpy
import sys
import types
from pathlib import Path

import connections
import mechanisms


def run_hoc(arguments: list[str]) -> None:
    """Takes files and `-c STATEMENT` in order, as nrniv does, but an error fails the run."""
    h = mechanisms.hoc()
    words = iter(arguments)
    for word in words:
        try:
            # Unlike load_file, xopen stays in the caller's folder.
            succeeded = h(next(words, "")) if word == "-c" else h.xopen(os.fsencode(word))
        except RuntimeError:
            succeeded = False
        if not succeeded:
            sys.exit(1)  # NEURON has printed the error.


def explain_clashes(loaded: list[str]) -> None:
    """Says what to do if the model loads a mechanism with one of our names.

    NEURON tells that only on standard error: its exceptions and return values need not.
    """
    write = sys.stderr.write

    def watched(text: str) -> int:
        count = write(text)
        clash = re.search(r"name already exists: (\w+)", text)
        if clash and clash[1] in loaded:
            loaded.remove(clash[1])
            way = (
                f"set TMGSYN_MECHANISMS={','.join(loaded)}"
                if loaded
                else "start it with nrniv or python"
            )
            write(f"tmgsyn: the model loads a {clash[1]} of its own; to leave ours out, {way}\n")
        return count

    sys.stderr.write = watched  # type: ignore[method-assign]


def offer_package(mod_folder: Path) -> None:
    """Where pip has not installed the package, `import tmgsyn` gives what a model needs."""
    installed = importlib.util.find_spec("tmgsyn")
    if installed and installed.origin:  # A mere folder of that name has none.
        return
    package = sys.modules["tmgsyn"] = types.ModuleType("tmgsyn")
    package.__spec__ = importlib.util.spec_from_loader("tmgsyn", None)

    def absent(name: str) -> None:
        raise AttributeError(f"tmgsyn.{name} needs the package that `pip install .` gives")

    vars(package).update(
        connect=connections.connect,
        set_plasticity=connections.set_plasticity,
        load=functools.partial(mechanisms.load, mod_folder),
        NeuronError=mechanisms.NeuronError,
        __getattr__=absent,
    )


def main() -> None:
    mod_folder, *arguments = sys.argv[1:]
    names = re.findall(r"[^,\s]+", os.environ.get("TMGSYN_MECHANISMS", "")) or [*mechanisms.NAMES]
    try:
        mechanisms.load(Path(mod_folder), os.environ.get("TMGSYN_CORENEURON") == "1", names)
    except mechanisms.NeuronError as error:
        print(f"tmgsyn: {error}", file=sys.stderr)
        sys.exit(3)
    except ValueError as error:
        print(f"tmgsyn: TMGSYN_MECHANISMS: {error}", file=sys.stderr)
        sys.exit(2)
    explain_clashes(names)
    model = Path(arguments[0])
    if model.suffix != ".py":
        run_hoc(arguments)
        return
    # The model's own modules, not those beside this file, are the ones it must find.
    del sys.modules["connections"], sys.modules["mechanisms"]
    sys.path[0] = str(model.resolve().parent)
    sys.argv = arguments
    offer_package(Path(mod_folder))
    runpy.run_path(str(model), run_name="__main__")


if __name__ == "__main__":
    main()
