"""Serves the `tmgsyn` program from inside NEURON: `driver.py MOD STABLE_MOD NET_MOD`.

Requests and replies are lines of JSON on file descriptor 3. The first reply, to ./setup.json,
describes NEURON and the mechanism. A request turns ./scenario.json into ./traces and ./states.
Whatever NEURON prints goes to the program's log.
"""

from __future__ import annotations

import json
import math
import os
import re
import signal
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import mechanisms
from simulation import PARAMETERS, Mechanism, Simulation, UsageError
from uses import USES

USUAL_SLOTS = (1, 2, 3)  # of y, z and u among a NetCon's weights
Result = TypeVar("Result")


def without_comments(text: str) -> str:
    return re.sub(r"(?s)\bCOMMENT\b.*?\bENDCOMMENT\b|(?:\bTITLE\b|[:?])[^\n]*", "", text)


def point_process(mod: Path) -> str:
    """The name of the mechanism that a mod file defines."""
    code = without_comments(mod.read_text(encoding="latin-1"))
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


def find_slots(mechanism: Mechanism) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The slots that hold the original's y, z and u after two spikes, and a guess at them.

    The first is empty for a copy that keeps its state in another form, or has other equations.
    """
    p = {"e": 0, "tau_1": 8, "tau_rec": 40, "tau_facil": 60, "U": 0.3, "u0": 0}
    y, z, u = (0.3 * math.exp(-5 / p[tau]) for tau in ("tau_1", "tau_rec", "tau_facil"))
    z = (y - z) / (8 / 40 - 1)
    u += 0.3 * (1 - u)
    y += (1 - y - z) * u
    scenario = {
        "run": {"dt": 0.25},
        "cell": {"L": 20, "diam": 20, "cm": 1, "g_pas": 1e-4, "e_pas": -65, "v_init": -65},
        "synapses": [{**p, "streams": [{"weight": 1e-3, "arrivals": [1, 6]}]}],
    }
    with Simulation(scenario, mechanism) as simulation:
        simulation.cvode.active(False)
        simulation.initialise(False)
        simulation.advance(7)
        count = int(simulation.netcons[0].wcnt())
        held = [simulation.netcons[0].weight[slot] for slot in range(count)]
    places = [[k for k in range(count) if math.isclose(held[k], value)] for value in (y, z, u)]
    found = tuple(place[0] for place in places) if all(len(k) == 1 for k in places) else ()
    return found, found or (USUAL_SLOTS if count in (5, 9) else ())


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
    if setup["copy"] and len(mods) > 1 and not setup["coreneuron"]:  # ours are then in the cache
        mechanisms.load_library(mechanisms.build(mods[1:]), names[1:])
        del mods[1:], names[1:]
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


def started(action: Callable[[], Result]) -> Result | None:
    """Runs what compiles and loads mechanisms. If that fails, it replies with the reason."""
    if cache := os.environ.get("TMGSYN_CACHE"):
        os.environ["TMGSYN_CACHE"] = str(Path(os.environ["TMGSYN_CALLER"], cache))
    os.environ.pop("NRN_NMODL_PATH", None)  # would load the user's own mechanisms
    # Leave through the `with` blocks, so that an interrupted build removes its folder.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    try:
        result = action()
    except (UsageError, mechanisms.NeuronError, OSError) as error:
        reply({"error": str(error).encode(errors="replace").decode(), "kind": type(error).__name__})
        return None
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    return result


def main() -> None:
    setup = json.loads(Path("setup.json").read_bytes())
    if (loaded := started(lambda: start(setup))) is None:
        return
    mechanism, greeting = loaded
    reply(greeting)
    found = None
    for line in os.fdopen(3, "rb", closefd=False):
        request = json.loads(line)
        scenario = json.loads(Path("scenario.json").read_bytes())
        chosen = Mechanism(request["substitute"], {}) if request["substitute"] else mechanism
        slots: tuple[int, ...] = USUAL_SLOTS if request["events"] else ()
        if slots and chosen is mechanism and setup["copy"]:
            found = found or find_slots(mechanism)
            slots = found[0 if request["sure_states"] else 1]
        try:
            with USES[request["use"]](scenario, chosen) as simulation:
                states = simulation.run(request["samples"], slots, setup["coreneuron"])
        except UsageError as error:
            reply({"error": str(error)})
        else:
            reply({"states": states})


if __name__ == "__main__":
    main()
