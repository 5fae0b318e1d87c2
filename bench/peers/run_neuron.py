"""NEURON or CoreNEURON: tmgsyn on one compartment, recording v and nothing else."""

import sys
import time
from pathlib import Path

import numpy as np
from neuron import coreneuron, h
from workload import DT, PARAMETERS, Workload

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "python" / "tmgsyn"))
import mechanisms  # noqa: E402


def run(work: Workload, repeats: int, variant: str) -> tuple[str, list[float]]:
    mechanisms.load(ROOT / "mod", coreneuron=True)
    soma = h.Section()
    soma.L = soma.diam = 20
    soma.insert("pas")
    soma.g_pas, soma.e_pas = 1e-4, -65
    trains = work.trains()
    synapses = [h.tmgsyn(soma(0.5)) for _ in trains]
    netcons = [h.NetCon(None, synapse) for synapse in synapses]
    for name in PARAMETERS:
        for synapse, value in zip(synapses, work[name], strict=True):
            setattr(synapse, name, value)
    for netcon, weight in zip(netcons, work["weight"], strict=True):
        netcon.weight[0], netcon.delay = weight, 10
    events = sorted((t, k) for k, train in enumerate(trains) for t in train.tolist())
    v = h.Vector().record(soma(0.5)._ref_v)
    context = h.ParallelContext()
    context.set_maxstep(10)
    h.CVode().cache_efficient(1)
    h.dt = DT
    coreneuron.enable, coreneuron.verbose = variant == "core", 0

    def timed(steps: int) -> float:
        h.finitialize(-65)
        for t, k in events:
            netcons[k].event(t)
        start = time.perf_counter()
        context.psolve((steps + 0.5) * DT)
        return time.perf_counter() - start

    set_up = min(timed(1), timed(1))  # CoreNEURON copies the model in every call
    seconds = [timed(work.steps) - set_up for _ in range(repeats)]
    np.array(v)[1 : work.steps + 1].tofile(work.folder / "result")
    return h.nrnversion(0), seconds
