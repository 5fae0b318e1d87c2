"""Runs a model with the mechanisms loaded: `run_model.py MOD_FOLDER MODEL [ARGUMENT]...`."""

from __future__ import annotations

import os
import runpy
import sys
from pathlib import Path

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


def main() -> None:
    mod_folder, *arguments = sys.argv[1:]
    try:
        mechanisms.load(Path(mod_folder), os.environ.get("TMGSYN_CORENEURON") == "1")
    except mechanisms.NeuronError as error:
        print(f"tmgsyn: {error}", file=sys.stderr)
        sys.exit(3)
    model = Path(arguments[0])
    if model.suffix != ".py":
        run_hoc(arguments)
        return
    # The model's own modules, not those beside this file, are the ones it must find.
    del sys.modules["mechanisms"]
    sys.path[0] = str(model.resolve().parent)
    sys.argv = arguments
    runpy.run_path(str(model), run_name="__main__")


if __name__ == "__main__":
    main()
