"""One resolved scenario in NEURON."""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

from mechanisms import NeuronError, build, hoc, load_library

PARAMETERS = ("e", "tau_1", "tau_rec", "tau_facil", "U", "u0")
NET_PARAMETERS = ("tau_rise", "tau_decay")  # in a scenario only if it uses them
# CVODE's local error, relative to the size of each state. The default tolerance of a
# "continuous" scenario is 1e4 times this, which leaves room for the errors to add up.
CVODE_TOLERANCE = 1e-13
# Recorded values held at a time: memory does not grow with tstop.
CHUNK_VALUES = 4_000_000
# Recording g and i of a synapse takes several times as long as simulating it. From this many
# synapse-steps on, that outweighs compiling sums.mod.
LARGE_RUN = 10_000_000


class UsageError(Exception):
    """The user named something that the mod file does not have."""


class MissingName(UsageError):
    """The mod file lacks one of tmgsyn's variables."""


@dataclass(frozen=True)
class Mechanism:
    """A loaded point process, and its names for those of tmgsyn's variables that differ."""

    name: str
    renamed: dict[str, str]

    def variable(self, name: str) -> str:
        return self.renamed.get(name, name)

    def create(self, section: Any) -> Any:
        return getattr(hoc(), self.name)(section(0.5))

    def require(self, synapse: Any, names: Iterable[str]) -> None:
        for name in names:
            if not hasattr(synapse, self.variable(name)):
                raise MissingName(
                    f"{self.name} has no RANGE variable {self.variable(name)}; "
                    f"if it goes by another name, pass --rename {name}=NAME"
                )

    def states(self) -> list[str]:
        standard, name = hoc().MechanismStandard(self.name, 3), hoc().ref("")
        states = []
        for index in range(int(standard.count())):
            standard.name(name, index)
            states.append(name[0])
        return states


class Simulation:
    """The cell, its synapses and a NetCon for each stream. They exist inside the `with` block."""

    def __init__(self, scenario: dict[str, Any], mechanism: Mechanism) -> None:
        self.h = h = hoc()
        self.cvode = h.CVode()
        self.scenario = scenario
        self.mechanism = mechanism
        cell = scenario["cell"]
        self.soma = soma = h.Section(name="soma")
        soma.L, soma.diam, soma.cm = cell["L"], cell["diam"], cell["cm"]
        soma.insert("pas")
        soma.g_pas, soma.e_pas = cell["g_pas"], cell["e_pas"]
        # NEURON sums the currents of the newest point process first.
        self.synapses = [mechanism.create(soma) for _ in scenario["synapses"]][::-1]
        self.netcons: list[Any] = []
        self.arrivals: list[tuple[float, int]] = []
        for synapse, values in zip(self.synapses, scenario["synapses"]):
            mechanism.require(synapse, [name for name in NET_PARAMETERS if name in values])
            for stream in values["streams"]:
                self.arrivals += [(t, len(self.netcons)) for t in stream["arrivals"]]
                self.netcons.append(self.connect(synapse))
        self.assign(scenario["synapses"])
        self.arrivals.sort()
        self.states = array("d")
        self.slots: Sequence[int] = ()

    def connect(self, synapse: Any) -> Any:
        return self.h.NetCon(None, synapse)

    def assign(self, synapses: list[dict[str, Any]]) -> None:
        """Sets every parameter and weight, from synapses in the form of a scenario's."""
        netcons = iter(self.netcons)
        for synapse, values in zip(self.synapses, synapses):
            for name in (*PARAMETERS, *NET_PARAMETERS):
                if name in values:
                    setattr(synapse, self.mechanism.variable(name), values[name])
            for stream in values["streams"]:
                next(netcons).weight[0] = stream["weight"]

    def __enter__(self) -> Simulation:
        return self

    def __exit__(self, *_: object) -> None:
        self.netcons.clear()
        self.synapses.clear()
        self.soma = None

    def run(self, samples: int, slots: Sequence[int], coreneuron: bool) -> str:
        """Writes rows of t, g, i, v and rows of y, z, u. Says which spikes the latter are for.

        `slots` are the places of y, z and u among a NetCon's weights; empty for no such rows.
        """
        self.slots, readable = slots, bool(slots)
        run = self.scenario["run"]
        self.h.dt, self.h.secondorder = run["dt"], run["secondorder"]
        self.cvode.active(run["method"] == "continuous")
        with Path("traces").open("wb") as out:
            if run["method"] == "continuous":
                self._run_cvode(samples, readable, out)
            else:
                self._run_fixed(samples, readable and not coreneuron, coreneuron, out)
        if readable and coreneuron:
            for netcon in self.netcons:
                self._keep_state(netcon)
        Path("states").write_bytes(self.states)
        return "none" if not readable else "last" if coreneuron else "all"

    def _pointers(self, name: str) -> list[Any]:
        return [getattr(s, f"_ref_{self.mechanism.variable(name)}") for s in self.synapses]

    def _keep_state(self, netcon: Any) -> None:
        weight = netcon.weight
        self.states.extend([weight[slot] for slot in self.slots])

    def _after_spike(self) -> None:
        self._keep_state(self.netcons[self.arrivals[len(self.states) // 3][1]])

    def initialise(self, watch: bool) -> None:
        self.h.finitialize(self.scenario["cell"]["v_init"])
        # Events that are queued in order keep their order at equal times. Given a point process,
        # CVode.event calls back in its turn, not at the end of the step. But it moves a time
        # that lies on the grid back by dt/4, so the grid is out of reach while they are queued.
        self._set_dt(1e100)
        for t, stream in self.arrivals:
            self.send(t, stream)
            if watch:
                self.cvode.event(t, self._after_spike, self.synapses[0], 0)
        self._set_dt(self.scenario["run"]["dt"])

    def send(self, t: float, stream: int) -> None:
        self.netcons[stream].event(t)

    def advance(self, end: float) -> None:
        """Runs without recording, outside `run`'s own loop."""
        if self.cvode.active():
            self.cvode.solve(end)
        while self.h.t < end - self.h.dt / 2:
            self.h.fadvance()

    def _set_dt(self, dt: float) -> None:
        if not self.cvode.active():
            self.h.dt = dt
            self.h.fcurrent()  # hands dt to the thread

    def _create_sums(self) -> Any:
        """None where nothing can be compiled any more: recording gives the same bits."""
        if not self.h.name_declared("tmgsyn_sums"):
            try:
                load_library(build([Path(__file__).with_name("sums.mod")]), ["tmgsyn_sums"])
            except NeuronError:
                return None
        return self.h.tmgsyn_sums(self.soma(0.5))

    def _run_fixed(self, samples: int, watch: bool, coreneuron: bool, out: BinaryIO) -> None:
        h = self.h
        large = not coreneuron and samples * len(self.synapses) >= LARGE_RUN
        sums = self._create_sums() if large else None
        g, i = self._pointers("g"), self._pointers("i")
        if sums:
            g, i = [sums._ref_g_sum], [sums._ref_i_sum]
        sources = [[h._ref_t], g, i, [self.soma(0.5)._ref_v]]
        columns = [[h.Vector().record(p, sec=self.soma) for p in group] for group in sources]
        context = h.ParallelContext()
        # No cell sends spikes, but psolve insists on an interval above dt for exchanging them.
        interval = 400 * h.dt
        if coreneuron:
            self._enable_coreneuron(interval)
        context.set_maxstep(interval)
        self.initialise(watch)
        if sums:
            for pair in zip(self._pointers("g"), self._pointers("i")):
                sums.add(*pair)
            h.frecord_init()  # takes the first sample again
        chunk = max(1, CHUNK_VALUES // sum(map(len, columns)))
        # One step more than is recorded delivers the spikes of the last half step.
        done = 0
        while done <= samples:
            # psolve truncates its step count, and CoreNEURON reads the end with six digits.
            end = h.t + (min(chunk, samples - done) + 1.5) * h.dt
            context.psolve(end * (1 + 1e-5) if coreneuron else end)
            count = len(columns[0][0])
            if count == 0:
                raise RuntimeError(f"NEURON stopped advancing at t = {h.t} ms")
            rows = array("d", bytes(32 * count))
            for index, vectors in enumerate(columns):
                total = h.Vector(count)
                for vector in vectors:
                    total.add(vector)
                    vector.resize(0)
                rows[index::4] = array("d", total.to_python())
            out.write(rows[: 4 * max(0, samples - done)])
            done += count

    def _enable_coreneuron(self, interval: float) -> None:
        from neuron import coreneuron

        for netcon in self.netcons:
            netcon.delay = interval  # NetCon.event ignores it
        Path("coreneuron.ini").write_text(f"mindelay={interval!r}\n")
        self.cvode.cache_efficient(1)
        coreneuron.enable, coreneuron.verbose, coreneuron.sim_config = True, 0, "coreneuron.ini"

    def _run_cvode(self, samples: int, watch: bool, out: BinaryIO) -> None:
        cvode, dt = self.cvode, self.scenario["run"]["dt"]
        cvode.rtol(CVODE_TOLERANCE)
        # NEURON takes scales from 1e-30 to 1e30. The shift centres them on the values of g.
        shift = 1e25
        cvode.atol(CVODE_TOLERANCE / shift)
        cvode.atolscale("v", shift)
        scale = min(max(self._smallest_jump() * shift, 1e-30), 1e30)
        states, g = self.mechanism.states(), self.mechanism.variable("g")
        for state in states:  # g, or those that it is made of; any other is treated like v
            of_g = state == g or g not in states
            cvode.atolscale(f"{self.mechanism.name}.{state}", scale if of_g else shift)
        self.initialise(watch)
        conductances, currents = self._pointers("g"), self._pointers("i")
        segment = self.soma(0.5)
        jumping = [synapse for synapse in self.scenario["synapses"] if not synapse.get("tau_rise")]
        jump_times = {t for s in jumping for stream in s["streams"] for t in stream["arrivals"]}
        for step in range(samples):
            t = step * dt
            if t in jump_times:  # The sample includes it, but solve delivers only earlier ones.
                self._solve(math.nextafter(t, math.inf))
            self._solve(t)
            row = (t, sum(p[0] for p in conductances), sum(p[0] for p in currents), segment.v)
            out.write(array("d", row))
        self._solve(samples * dt)

    def _solve(self, t: float) -> None:
        self.cvode.solve(t)
        if not math.isclose(self.h.t, t, rel_tol=1e-12, abs_tol=1e-300):
            raise RuntimeError(f"CVODE stopped at t = {self.h.t} ms on its way to {t} ms")

    def _smallest_jump(self) -> float:
        """µS: the scale on which CVODE has to resolve g, which may decay before it is sampled."""
        dt = self.scenario["run"]["dt"]
        jumps = [
            abs(stream["weight"])
            * (synapse["U"] or synapse["u0"])
            * math.exp(-min(dt / (synapse.get("tau_decay") or synapse["tau_1"]), 20))
            for synapse in self.scenario["synapses"]
            for stream in synapse["streams"]
        ]
        return min(filter(None, jumps), default=1.0)
