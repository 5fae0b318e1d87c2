"""NEST's tsodyks_synapse where NEST is at its best: few sources, each with many synapses.

The grid is coarse and all synapses end on one cell, so that spikes are nearly all of the work.
It gives each synapse's last release.
"""

import time

import nest
import numpy as np
from workload import Workload

GRID = 1.0  # ms


def run(work: Workload, repeats: int, variant: str) -> tuple[str, list[float]]:
    fan_out = int(variant)
    trains = work.trains()[::fan_out]
    names = {"tau_psc": "tau_1", "tau_rec": "tau_rec", "tau_fac": "tau_facil", "U": "U"}
    values = {theirs: work[ours] for theirs, ours in names.items()}
    # A spike leaves its parrot a step late, so u0 has had that much longer to decay.
    values["u"] = work["u0"] * np.exp(GRID / work["tau_facil"])
    seconds = []
    for _ in range(repeats):
        nest.ResetKernel()
        nest.verbosity = nest.VerbosityLevel.ERROR
        nest.resolution = GRID
        parameters = [{"spike_times": train} for train in trains]
        generators = nest.Create("spike_generator", len(trains), parameters)
        parrots = nest.Create("parrot_neuron", len(trains))
        cell = nest.Create("iaf_psc_exp", params={"V_th": 1e9})
        nest.Connect(generators, parrots, "one_to_one", {"delay": GRID})
        sources = np.repeat(parrots.tolist(), fan_out)
        targets = np.full_like(sources, cell.global_id)
        numbers = np.arange(len(sources), dtype=float)  # as weights, to find each synapse again
        synapse = {"synapse_model": "tsodyks_synapse", "weight": numbers, **values}
        nest.Connect(sources, targets, "one_to_one", synapse)
        nest.Prepare()
        start = time.perf_counter()
        nest.Run(float(work["tstop"][0]))
        seconds.append(time.perf_counter() - start)
        nest.Cleanup()
    state = nest.GetConnections(synapse_model="tsodyks_synapse").get(["weight", "x", "u"])
    x, u = np.array(state["x"]), np.array(state["u"])
    (x * u / (1 - u))[np.argsort(state["weight"])].tofile(work.folder / "result")
    return nest.__version__, seconds
