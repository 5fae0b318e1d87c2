"""Shared `tmgsyn_net`s against one `tmgsyn` for each connection: `tmgsyn run bench/sharing.py`.

Each run has a process of its own. The two set-ups take turns, and must give the same results.
"""

import argparse
import multiprocessing
import random
import statistics
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from neuron import h

import tmgsyn

sys.path.append(str(Path(__file__).resolve().parents[1] / "examples" / "network"))
import network

CONNECTIONS, RATE = 5000, 10  # Hz
V_TOLERANCE = 1e-12  # of the peak; the sums of g are taken in another order


@dataclass(frozen=True)
class Run:
    building: float  # s of CPU time
    running: float
    result: list[Any]


# NEURON keeps a point process only while it is referred to.
kept: list[Any] = []


def separately(context: Any, source: Any, segment: Any, **values: float) -> Any:
    """What `tmgsyn.connect` does, with a point process for this connection alone."""
    synapse = h.tmgsyn(segment)
    is_gid = isinstance(source, int)
    netcon = context.gid_connect(source, synapse) if is_gid else h.NetCon(source, synapse)
    netcon.weight[0], netcon.delay = values.pop("weight"), values.pop("delay")
    for name, value in values.items():
        setattr(synapse, name, value)
    kept.append((source, synapse))
    return netcon


def example_network(context: Any) -> Run:
    start = time.process_time()
    _parts = network.build(context, seed=1)
    built = time.process_time()
    spikes = network.simulate(context, tstop=4000)
    return Run(built - start, time.process_time() - built, list(spikes))


def netstim(number: int) -> Any:
    source = h.NetStim()
    source.start, source.interval, source.number, source.noise = 0, 1000 / RATE, 1e9, 1
    source.noiseFromRandom123(number, 0, 0)
    return source


def one_compartment(context: Any, *, queued: bool) -> Run:
    """1 s of Poisson trains at the default step. A fifth of the connections inhibit.

    The spikes are queued as a part of building, or else NetStims draw them as the run goes.
    """
    start = time.process_time()
    soma = h.Section()
    soma.L = soma.diam = 20
    soma.insert("pas")
    soma.g_pas, soma.e_pas = 1e-4, -65
    generator = random.Random(1)
    draw = generator.uniform
    netcons = []
    for k in range(CONNECTIONS):
        values = {"U": draw(0.1, 0.9), "tau_rec": draw(50, 800), "tau_facil": draw(0, 500)}
        values |= {"e": 0 if k % 5 else -90, "weight": draw(0, 4e-5), "delay": 1}
        netcons.append(tmgsyn.connect(None if queued else netstim(k), soma(0.5), **values))
    v = h.Vector().record(soma(0.5)._ref_v)
    h.CVode().cache_efficient(1)
    context.set_maxstep(10)
    h.finitialize(-65)
    if queued:
        for t in sorted(draw(0, 1000) for _ in range(CONNECTIONS * RATE)):
            generator.choice(netcons).event(t)
    built = time.process_time()
    context.psolve(1000)
    return Run(built - start, time.process_time() - built, list(v))


def run(model: Callable[[Any], Run], shared: bool) -> Run:
    context = h.ParallelContext()
    if not shared:  # for this process alone, and so for the network example's own code too
        tmgsyn.connect = partial(separately, context)
    return model(context)


def same_spikes(slow: Run, fast: Run) -> str:
    if not slow.result or slow.result != fast.result:
        sys.exit("the spikes differ")
    return f"the same {len(slow.result):,} spikes"


def same_voltage(slow: Run, fast: Run) -> str:
    if max(slow.result) < slow.result[0] + 5:
        sys.exit("the spikes did not reach the cell")
    peak = max(map(abs, slow.result))
    errors = [abs(a - b) / peak for a, b in zip(slow.result, fast.result, strict=True)]
    if not all(error <= V_TOLERANCE for error in errors):
        sys.exit(f"v differs by {max(errors):.2g} of its peak")
    return f"v within {max(errors):.0e}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, choices=range(1, 100), metavar="N")
    repeats = parser.parse_args().repeats
    print(f"NEURON {h.nrnversion(0)}; CPU time, the median of {repeats}\n")
    print("| model | `tmgsyn` | `tmgsyn_net` | ratio (range) | with building | results |")
    print("|---|---|---|---|---|---|")
    crowd = f"{CONNECTIONS:,} at {RATE} Hz on one compartment, 1 s"
    for label, model, agreement in [
        ("`examples/network`, 4 s", example_network, same_spikes),
        (f"{crowd}, queued beforehand", partial(one_compartment, queued=True), same_voltage),
        (f"{crowd}, from NetStims", partial(one_compartment, queued=False), same_voltage),
    ]:
        with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
            pairs = [
                [pool.apply(run, (model, shared)) for shared in (False, True)]
                for _ in range(repeats)
            ]
        (verdict,) = {agreement(*pair) for pair in pairs}
        seconds = [statistics.median(pair[side].running for pair in pairs) for side in (0, 1)]
        ratios = [slow.running / fast.running for slow, fast in pairs]
        whole = [(a.building + a.running) / (b.building + b.running) for a, b in pairs]
        print(
            f"| {label} | {seconds[0]:.3g} s | {seconds[1]:.3g} s "
            f"| {statistics.median(ratios):.1f} ({min(ratios):.1f}-{max(ratios):.1f}) "
            f"| {statistics.median(whole):.1f} | {verdict} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
