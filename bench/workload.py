"""Synapses and their spikes, as raw arrays in a folder that every contestant reads."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

DT = 0.025  # ms
RATE = 10  # Hz
PARAMETERS = ("e", "tau_1", "tau_rec", "tau_facil", "U", "u0")


@dataclass(frozen=True)
class Workload:
    folder: Path

    def __getitem__(self, name: str) -> NDArray[np.float64]:
        return np.fromfile(self.folder / name)

    @property
    def offsets(self) -> NDArray[np.int64]:
        return np.fromfile(self.folder / "offsets", dtype=np.int64)

    @property
    def steps(self) -> int:
        return round(float(self["tstop"][0]) / DT)

    def trains(self) -> list[NDArray[np.float64]]:
        return np.split(self["times"], self.offsets[1:-1])

    def write_scenario(self) -> Path:
        columns = {name: self[name].tolist() for name in (*PARAMETERS, "weight")}
        lines = [f"[run]\ntstop = {self['tstop'][0]}"]
        for k, train in enumerate(self.trains()):
            lines += ["[[synapse]]", *(f"{name} = {columns[name][k]}" for name in PARAMETERS)]
            lines += [f"stream = [{{weight = {columns['weight'][k]}, spikes = {train.tolist()}}}]"]
        path = self.folder / "scenario.toml"
        path.write_text("\n".join(lines))
        return path


def create(folder: Path, size: int, tstop: float, grid: float = DT, fan_out: int = 1) -> Workload:
    """Every parameter differs between synapses; `fan_out` neighbours share a Poisson train.

    Spikes lie on a grid, at most one a step in a train, since Brian2 and NEST need that.
    """
    random = np.random.default_rng(1)
    trains = []
    for count in random.poisson(RATE * tstop / 1000, size // fan_out):
        trains += [np.unique(random.integers(1, round(tstop / grid) - 5, count)) * grid] * fan_out
    arrays = {
        "e": random.uniform(-90, 0, size),
        "tau_1": random.uniform(1, 10, size),
        "tau_rec": random.uniform(50, 1000, size),
        "tau_facil": random.uniform(10, 1000, size),
        "U": random.uniform(0.03, 0.7, size),
        "u0": random.uniform(0, 0.2, size),
        "weight": random.uniform(0.5, 1.5, size) / size,
        "times": np.concatenate(trains),
        "offsets": np.cumsum([0, *map(len, trains)], dtype=np.int64),
        "tstop": np.array([tstop], dtype=np.float64),
    }
    folder.mkdir()
    for name, values in arrays.items():
        values.tofile(folder / name)
    return Workload(folder)
