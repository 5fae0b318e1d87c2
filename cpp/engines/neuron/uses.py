"""What real models do to a mechanism besides giving it spikes. None of it may change the result."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from simulation import Mechanism, Simulation


def altered(synapses: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The same synapses and spikes, with every parameter and weight changed."""
    return [
        {
            **p,
            **{"e": p["e"] + 15, "U": (p["U"] + 0.41) % 1, "u0": (p["u0"] + 0.41) % 1},
            **{"tau_1": p["tau_1"] + 2, "tau_rec": 2 * p["tau_1"] + p["tau_rec"] + 9},
            "tau_facil": p["tau_facil"] + 17,
            "streams": [{**stream, "weight": stream["weight"] / 2} for stream in p["streams"]],
        }
        for p in synapses
    ]


class SecondRun(Simulation):
    def earlier_run(self) -> None:
        super().initialise(False)
        self.advance(0.6 * self.scenario["run"]["tstop"])

    def initialise(self, watch: bool) -> None:
        self.earlier_run()
        super().initialise(watch)


class ChangedBetweenRuns(SecondRun):
    def earlier_run(self) -> None:
        self.assign(altered(self.scenario["synapses"]))
        super().earlier_run()
        self.assign(self.scenario["synapses"])


class ChangedAfterInit(Simulation):
    def initialise(self, watch: bool) -> None:
        given = self.scenario["synapses"]
        # u0 is the one parameter that is meant for finitialize.
        self.assign([{**q, "u0": p["u0"]} for p, q in zip(given, altered(given))])
        self.h.dt *= 2
        super().initialise(watch)
        self.assign(given)
        if self.cvode.active():
            self.cvode.re_init()


class Delayed(Simulation):
    """Each stream's source is a cell that fires when told to, a delay before the arrival."""

    DELAY = 1.0  # ms

    def __init__(self, scenario: dict[str, Any], mechanism: Mechanism) -> None:
        self.relays: list[tuple[Any, Any]] = []
        self.sent: set[tuple[float, int]] = set()
        super().__init__(scenario, mechanism)

    def connect(self, synapse: Any) -> Any:
        cell = self.h.IntFire1()
        cell.refrac = 0
        self.relays.append((cell, self.h.NetCon(None, cell, 0, 0, 2)))
        return self.h.NetCon(cell, synapse, 0, self.DELAY, 0)

    def send(self, t: float, stream: int) -> None:
        start = t - self.DELAY
        if start < 0 or start + self.DELAY != t or (t, stream) in self.sent:
            super().send(t, stream)  # the cell cannot give this very time
        else:
            self.relays[stream][1].event(start)
            self.sent.add((t, stream))

    def run(self, samples: int, slots: Sequence[int], coreneuron: bool) -> str:
        return super().run(samples, (), coreneuron)  # a watcher would be called before the spike

    def __exit__(self, *_: object) -> None:
        super().__exit__()
        self.relays.clear()


class OtherCell(Simulation):
    def __init__(self, scenario: dict[str, Any], mechanism: Mechanism) -> None:
        super().__init__(scenario, mechanism)
        self.other = Simulation({**scenario, "synapses": altered(scenario["synapses"])}, mechanism)

    def initialise(self, watch: bool) -> None:
        super().initialise(watch)
        for t, stream in self.other.arrivals:
            self.other.send(t + 0.5, stream)  # an earlier one would reorder those queued

    def __exit__(self, *_: object) -> None:
        super().__exit__()
        self.other.__exit__()


class Warm(Simulation):
    def __enter__(self) -> Simulation:
        self.usual, self.h.celsius = self.h.celsius, 37
        return self

    def __exit__(self, *_: object) -> None:
        super().__exit__()
        self.h.celsius = self.usual


USES: dict[str, type[Simulation]] = {
    "plain": Simulation,
    "second-run": SecondRun,
    "changed-between-runs": ChangedBetweenRuns,
    "changed-after-init": ChangedAfterInit,
    "delayed": Delayed,
    "other-cell": OtherCell,
    "warm": Warm,
}
