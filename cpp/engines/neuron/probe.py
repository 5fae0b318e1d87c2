"""Runs experiments on any synapse, for `tmgsyn identify`: `probe.py MOD LIBRARY`.

The protocol is that of driver.py; probe.hpp describes requests and replies. Each experiment runs in
a fork, so it starts from the same state as every other, and may crash or hang.
"""

from __future__ import annotations

import ctypes
import json
import math
import os
import re
import signal
import sys
from array import array
from itertools import takewhile
from pathlib import Path
from typing import Any

import mechanisms
from driver import reply, started, without_comments

CPU_SECONDS = 6
CVODE_SECONDS = 1  # its run has only two spikes
# A mechanism's variables, as MechanismStandard numbers them.
GLOBAL, PARAMETER, ASSIGNED, STATE = -1, 1, 2, 3
LOG = Path("log")


def whole_text(mod: Path, depth: int = 0) -> str:
    """With the files that it includes, which neither the compiler's folder nor the cache has."""

    def included(line: re.Match[str]) -> str:
        path = mod.parent / line[1]
        return whole_text(path, depth + 1) if depth < 9 and path.is_file() else line[0]

    text = mod.read_bytes().decode("latin-1")
    return re.sub(r'(?m)^[ \t]*INCLUDE\s*"([^"\n]+)"', included, text)


def complaint(log: str) -> str:
    """The few lines of a log that give the reason."""
    lines = [re.sub(r"\S*/(?=[\w.]+:)", "", line).strip() for line in log.splitlines()]
    lines = [line for line in lines if line.strip("^~| ") and not re.match(r"make\b|->", line)]
    lines = list(takewhile(lambda line: not re.match("NOTE:|Traceback", line), lines)) or lines
    alarm = r"(?i)\berror\b|illegal|NEURON:|undefined|couldn't|can't| at line \d"
    first = next((k for k, line in enumerate(lines) if re.search(alarm, line)), len(lines) - 4)
    kept = lines[max(first, 0) :]
    # nocmodl names each rule of its grammar that failed, and only then the place.
    place = next((k for k, line in enumerate(kept) if " at line " in line), 0)
    return "\n".join(line[:200] for line in (kept[:2] + kept[max(place, 2) :])[:4])


def scalars(name: str, kind: int) -> list[str]:
    h = mechanisms.hoc()
    standard, text = h.MechanismStandard(name, kind), h.ref("")
    return [text[0] for k in range(int(standard.count())) if standard.name(text, k) == 1]


def compiled(mod: Path, text: str) -> Path:
    copy = Path("source", mod.with_suffix(".mod").name)
    copy.parent.mkdir()
    copy.write_bytes(text.encode("latin-1"))
    try:
        return mechanisms.build([copy])
    except mechanisms.CompileError as error:
        log = re.sub(r"_0\.(mod|cpp|c)\b", r".\1", str(error).partition("\n")[2])
        raise mechanisms.CompileError(f"it does not compile:\n{complaint(log)}") from error


def log_errors() -> None:
    os.dup2(os.open(LOG, os.O_WRONLY | os.O_CREAT | os.O_TRUNC), 2)


def logged(what: str) -> str:
    reason = complaint(LOG.read_bytes()[-4000:].decode(errors="replace"))
    return f"{what}:\n{reason}" if reason else what


def describe(mod: Path, library: str) -> dict[str, Any]:
    """Compiles and loads a synapse. Its text says only whether it is one, and what to call."""
    text = whole_text(mod)
    code = without_comments(text.replace("\r", "\n"))
    kind = re.search(r"\b(POINT_PROCESS|ARTIFICIAL_CELL|SUFFIX)\s+(\w+)", code)
    if kind and kind[1] != "POINT_PROCESS":
        return {"passed_over": "not a point process"}
    if kind and not re.search(r"\b(NET_RECEIVE|INCLUDE)\b", code):
        return {"passed_over": "no NET_RECEIVE block"}
    path = Path(library) if library else compiled(mod, text)
    if kind is None:
        return {"passed_over": "not a point process"}
    name, h = kind[2], mechanisms.hoc()
    ours = os.dup(2)
    log_errors()
    try:
        mechanisms.load_library(path, [name])
    except RuntimeError as error:
        raise mechanisms.NeuronError(logged("NEURON cannot load it")) from error
    finally:
        os.dup2(ours, 2)
    standard = h.MechanismStandard(name, PARAMETER)
    parameters = [(p, standard.get(p), False) for p in scalars(name, PARAMETER)]
    parameters += [(p.removesuffix(f"_{name}"), getattr(h, p), True) for p in scalars(name, GLOBAL)]
    routines = re.findall(r"\b(?:PROCEDURE|FUNCTION)\s+(\w+)", code) if "VERBATIM" in code else []
    return {
        "name": name,
        "parameters": [row for row in parameters if math.isfinite(row[1])],
        "variables": scalars(name, STATE) + scalars(name, ASSIGNED),
        "routines": routines,
        "pointers": re.findall(r"\bPOINTER\s+(\w+)", code),
    }


def clamp(h: Any, section: Any) -> Any:
    """A vast capacitor that holds v. The section has none, so its current is the synapse's."""
    capacitor = h.Section()
    capacitor.cm, section.cm = 1e60, 0
    capacitor.Ra = section.Ra = 1e-20
    section.connect(capacitor(0.5))
    return capacitor


class Input:
    """A NetCon to each synapse. An event of `trigger` reaches them all at once."""

    def __init__(self, h: Any, synapses: list[Any], weight: float) -> None:
        self.relay = h.IntFire1()
        self.relay.refrac = 0
        self.trigger = h.NetCon(None, self.relay, 0, 0, 2)
        self.netcons = [h.NetCon(self.relay, synapse, 0, 0, weight) for synapse in synapses]


def seed_generators(h: Any, seed: int) -> None:
    h.Random().Random123_globalindex(seed)
    h.use_mcell_ran4(1)  # otherwise only the mod file can seed scop_random and its kin
    h.mcell_ran4_init(seed)
    libc = ctypes.CDLL(None)
    libc.srand(seed)
    libc.srand48(seed)


def run(mechanism: dict[str, Any], request: dict[str, Any]) -> array[float]:
    """The current at each step; the weight vector after each spike; the variables at the end."""
    h, name = mechanisms.hoc(), mechanism["name"]
    seed_generators(h, request["seed"])
    section = h.Section()
    _capacitor = None if request["cvode"] else clamp(h, section)
    site = section(0.5)
    synapses = [getattr(h, name)(site) for _ in range(request["copies"])]
    shared = {parameter for parameter, _, is_global in mechanism["parameters"] if is_global}
    for parameter, value in request["settings"].items():
        if parameter in shared:
            setattr(h, f"{parameter}_{name}", value)
        else:
            for synapse in synapses:
                setattr(synapse, parameter, value)
    generators = []
    for number, synapse in enumerate(synapses if request["seeding"] else [], 1):
        if request["seeding_by_object"]:
            generators.append(h.Random())
            generators[-1].Random123(number, 1, 1)
            generators[-1].uniform(0, 1)
        arguments = generators[-1:] or (number, 1, 1)
        getattr(synapse, request["seeding"])(*arguments)
    inputs = [Input(h, synapses, request["weight"]) for _ in range(request["netcons"])]

    h.dt = request["dt"]
    h.CVode().use_fast_imem(1)
    h.CVode().active(request["cvode"])
    context = h.ParallelContext()
    context.set_maxstep(100)
    current = h.Vector().record(site._ref_i_membrane_, sec=section)
    for _ in range(request["runs"]):
        h.finitialize(request["v"])
        weights = array("d")
        for number, t in enumerate(request["spikes"]):
            inputs[number % len(inputs)].trigger.event(t)
            context.psolve(min(t + request["dt"], request["stop"]))
            first = inputs[number % len(inputs)].netcons[0]
            weights.extend(first.weight[k] for k in range(int(first.wcnt())))
        context.psolve(request["stop"])
    steps = round(request["stop"] / request["dt"])
    if not request["cvode"] and len(current) != steps + 1:
        raise RuntimeError(f"the run gave {len(current) - 1} of {steps} steps")
    # A step records the current that flowed at its start.
    values = array("d", bytes(8 * steps) if request["cvode"] else current.to_python()[1:])
    return values + weights + array("d", [getattr(synapses[0], v) for v in mechanism["variables"]])


def run_apart(mechanism: dict[str, Any], request: dict[str, Any]) -> dict[str, Any]:
    result = Path("result")
    seconds = CVODE_SECONDS if request["cvode"] else CPU_SECONDS
    result.unlink(missing_ok=True)
    child = os.fork()
    if child == 0:
        try:
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            log_errors()
            signal.signal(signal.SIGSEGV, signal.SIG_DFL)
            signal.setitimer(signal.ITIMER_PROF, seconds)
            result.write_bytes(run(mechanism, request))
        except Exception as error:
            print(error, file=sys.stderr)
        finally:
            os._exit(0)
    status = os.waitpid(child, 0)[1]
    ending = os.WTERMSIG(status) if os.WIFSIGNALED(status) else 0
    if ending == signal.SIGPROF:
        return {"failure": f"a short run took more than {seconds} s", "stalled": True}
    if ending or not result.exists():
        how = f"crashed ({signal.strsignal(ending)})" if ending else "stopped"
        return {"failure": logged(f"NEURON {how}")}
    return {}


def main() -> None:
    mechanism = started(lambda: describe(Path(sys.argv[1]), sys.argv[2]))
    if mechanism is None:
        return
    reply(mechanism)
    for line in os.fdopen(3, "rb", closefd=False):
        reply(run_apart(mechanism, json.loads(line)))


if __name__ == "__main__":
    main()
