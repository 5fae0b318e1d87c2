"""Serves the `tmgsyn` program from inside NEURON: `driver.py MOD STABLE_MOD NET_MOD`.

Requests and replies are lines of JSON on file descriptor 3. The first reply, to ./setup.json,
describes NEURON and the mechanism. A request turns ./scenario.json into ./traces and ./states.
Whatever NEURON prints goes to the program's log.
"""

from __future__ import annotations

import json
import os
import re
import signal
import sys
from pathlib import Path
from typing import Any

import mechanisms
from simulation import PARAMETERS, Mechanism, Simulation, UsageError


def point_process(mod: Path) -> str:
    """The name of the mechanism that a mod file defines."""
    text = mod.read_text(encoding="latin-1")
    code = re.sub(r"(?s)\bCOMMENT\b.*?\bENDCOMMENT\b|(?:\bTITLE\b|[:?])[^\n]*", "", text)
    found = re.search(r"\bPOINT_PROCESS\s+(\w+)", code)
    if found is None:
        raise UsageError(f"{mod} defines no POINT_PROCESS")
    return found[1]


def defaults(mechanism: Mechanism) -> dict[str, float]:
    """The default of each parameter, by its name in tmgsyn."""
    section = mechanisms.hoc().Section()
    synapse = mechanism.create(section)
    mechanism.require(synapse, (*PARAMETERS, "g", "i"))
    return {name: getattr(synapse, mechanism.variable(name)) for name in PARAMETERS}


def start(setup: dict[str, Any]) -> tuple[Mechanism, dict[str, Any]]:
    """Compiles and loads the mechanisms; returns the main one and the first reply."""
    mods = [Path(sys.argv[1])]
    h = mechanisms.hoc()
    try:
        names = [point_process(mods[0])]
    except UsageError:
        mechanisms.build(mods)  # For a file that is not NMODL, NEURON's own message says more.
        raise
    if setup["mechanism"] not in ("", names[0]):
        raise UsageError(f"{mods[0]} defines {names[0]}, not {setup['mechanism']}")
    for substitute in map(Path, sys.argv[2:]):
        if (name := point_process(substitute)) not in names:
            mods.append(substitute)
            names.append(name)
    library = mechanisms.build(mods, setup["coreneuron"])
    mechanisms.load_library(library, names, setup["coreneuron"])
    Path("library").write_bytes(bytes(library))
    mechanism = Mechanism(names[0], setup["rename"])
    return mechanism, {
        "version": h.nrnversion(0),
        "mechanism": mechanism.name,
        "defaults": defaults(mechanism),
    }


def reply(message: dict[str, Any]) -> None:
    os.write(3, json.dumps(message).encode() + b"\n")


def main() -> None:
    setup = json.loads(Path("setup.json").read_bytes())
    if cache := os.environ.get("TMGSYN_CACHE"):
        os.environ["TMGSYN_CACHE"] = str(Path(os.environ["TMGSYN_CALLER"], cache))
    os.environ.pop("NRN_NMODL_PATH", None)  # would load the user's own mechanisms
    # Leave through the `with` blocks, so that an interrupted build removes its folder.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    try:
        mechanism, greeting = start(setup)
    except (UsageError, mechanisms.NeuronError, OSError) as error:
        reply({"error": str(error).encode(errors="replace").decode(), "kind": type(error).__name__})
        return
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    reply(greeting)
    for line in os.fdopen(3, "rb", closefd=False):
        request = json.loads(line)
        scenario = json.loads(Path("scenario.json").read_bytes())
        chosen = Mechanism(request["substitute"], {}) if request["substitute"] else mechanism
        try:
            with Simulation(scenario, chosen) as simulation:
                states = simulation.run(request, setup["coreneuron"])
        except UsageError as error:
            reply({"error": str(error)})
        else:
            reply({"states": states})


if __name__ == "__main__":
    main()
