"""Runs us and the peers on the same spikes, checks that the results agree, and prints ratios."""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import circuits
import numpy as np
import workload
from numpy.typing import NDArray
from workload import Workload

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("TMGSYN_BUILD", HERE.parent / "build"))
PROGRAM = BUILD / "bin" / "tmgsyn"
SIZE = 10_000
Array = NDArray[np.float64]


@dataclass(frozen=True)
class Run:
    seconds: Array
    result: Array
    version: str = ""
    bytes: int = 0


def execute(*words: object, given: str = "") -> subprocess.CompletedProcess[str]:
    environment = {**os.environ, "TMGSYN_PYTHON": sys.executable, "OMP_NUM_THREADS": "1"}
    command = [str(word) for word in words]
    done = subprocess.run(
        command, input=given, capture_output=True, text=True, env=environment, check=False
    )
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
    return done


def measure(work: Workload, *words: object) -> Run:
    lines = execute(*words).stdout.splitlines()
    facts = json.loads(next(line for line in lines if line[:2] == '{"'))
    return Run(np.array(facts.pop("seconds")), work["result"], **facts)


def ours(work: Workload, what: str, simd: str = "avx512", threads: int = 1, chunk: int = 1) -> Run:
    """Without its first repeat, which warms the caches up."""
    run = measure(
        work, BUILD / "bench/ours", work.folder, what, simd, threads, work.steps, chunk, 4
    )
    return replace(run, seconds=run.seconds[1:])


def in_turns(*contestants: Callable[[], Run]) -> list[Run]:
    """Takes turns, so that a slow spell of the machine falls on all alike."""
    rounds = [[contestant() for contestant in contestants] for _ in range(5)]
    return [
        replace(runs[0], seconds=np.concatenate([run.seconds for run in runs]))
        for runs in zip(*rounds, strict=True)
    ]


def peer(work: Workload, name: str, variant: object, repeats: int) -> Run:
    python = (PROGRAM, "run") if variant == "NEURON" else (sys.executable, "-B")
    return measure(work, *python, HERE / "peer.py", name, variant, work.folder, repeats)


def agreement(expected: Array, actual: Array, tolerance: float) -> str:
    error = np.abs(actual - expected).max() / np.abs(expected).max()
    if not error <= tolerance:
        sys.exit(f"the results differ by {error:.2g} of their peak; {tolerance:g} is allowed")
    return f"{error:.0e}"


def row(label: str, slow: Run, fast: Run, work_done: float, unit: str, error: str = "") -> None:
    """The spread is that between the quartiles of the ratios of all pairs of repeats."""
    low, middle, high = np.percentile(np.divide.outer(slow.seconds, fast.seconds), [25, 50, 75])
    costs = " | ".join(f"{np.median(run.seconds) / work_done:.3g} {unit}" for run in (slow, fast))
    digits = 0 if middle >= 100 else 2 if middle < 20 else 1
    ratio = f"{middle:.{digits}f} ({low:.{digits}f}-{high:.{digits}f})"
    print(f"| {label} | {costs} | {ratio} | {error} |", flush=True)


def traces(folder: Path, repeats: int) -> None:
    work = workload.create(folder / "traces", SIZE, 1000)
    billions = SIZE * work.steps / 1e9
    calls = {
        "one call": partial(ours, work, "traces"),
        "1 ms a call, `feed`": partial(ours, work, "feed", chunk=40),
        "1 ms a call, pairs": partial(ours, work, "pairs", chunk=40),
        "0.1 ms a call, pairs": partial(ours, work, "pairs", chunk=4),
    }
    runs = dict(zip(calls, in_turns(*calls.values()), strict=True))
    neuron = peer(work, "neuron", "plain", repeats)
    for label, us in runs.items():
        error = agreement(neuron.result, us.result[-work.steps :], 1e-12)
        row(f"a synapse-step: NEURON {neuron.version} / {label}", neuron, us, billions, "ns", error)
    us, them = runs["one call"], peer(work, "brian2", "bare", max(repeats, 3))
    error = agreement(us.result.reshape(4, -1)[1, -1:], them.result, 1e-10)
    label = f"a synapse-step: Brian2 {them.version} without sums / one call"
    row(label, them, us, billions, "ns", error)


def other_peers(folder: Path, repeats: int) -> None:
    work = workload.create(folder / "others", SIZE, 1000)
    (us,) = in_turns(partial(ours, work, "traces"))
    for label, name, variant, tolerance in [
        ("CoreNEURON {}", "neuron", "core", 1e-12),
        ("Brian2 {} with sums and v", "brian2", "sum", 1e-10),
    ]:
        them = peer(work, name, variant, repeats)
        error = agreement(us.result[-work.steps :], them.result, tolerance)
        title = f"a synapse-step: {label.format(them.version)} / one call"
        row(title, them, us, SIZE * work.steps / 1e9, "ns", error)


def example_network(work: Workload, tstop: float) -> Run:
    done = execute(BUILD / "bench/network", tstop, given=(work.folder / "circuit.txt").read_text())
    return Run(np.array([float(done.stderr.split()[-2])]), np.array(done.stdout.split(), float))


def spike_agreement(expected: Array, actual: Array) -> str:
    """A spike that comes a step later changes all that follows, so only the counts must agree."""
    steps = [
        {(round(t, 6), k) for t, k in run.reshape(-1, 2).tolist()} for run in (expected, actual)
    ]
    if steps[0] == steps[1]:
        return "no spike"
    return agreement(np.array([len(expected)]), np.array([len(actual)]), 0.1) + " in rate"


def networks(folder: Path, repeats: int) -> None:
    tstop = 2000
    for copies in (1, 10):
        work = circuits.create(folder / f"network-{copies}", copies, tstop)
        (us,) = in_turns(partial(example_network, work, tstop))
        for name in ("Brian2", "NEST", "NEURON"):
            them = peer(work, "network", name, 5 if name == "Brian2" else repeats)
            label = f"{500 * copies:,} cells, a second: {name} {them.version} / `network.cpp`"
            row(label, them, us, tstop / 1e6, "ms", spike_agreement(us.result, them.result))


def whole_process(folder: Path, repeats: int) -> None:
    work = workload.create(folder / "process", SIZE, 2000)
    scenario, output = work.write_scenario(), work.folder / "traces.csv"
    execute(PROGRAM, "library")
    alone = peer(work, "neuron", "plain", repeats)

    def simulate(engine: str, times: int) -> tuple[Run, str]:
        seconds = []
        for _ in range(times):
            start = time.perf_counter()
            execute(PROGRAM, "simulate", scenario, "--engine", engine, "-o", output)
            seconds.append(time.perf_counter() - start)
        v = np.loadtxt(output, delimiter=",", skiprows=2, usecols=3)
        return Run(np.array(seconds), v), agreement(alone.result, v, 1e-12)

    us, error = simulate("batch", 7)
    row("2 s: NEURON alone / `simulate --engine batch`", alone, us, 1, "s", error)
    us, error = simulate("neuron", repeats)
    row("2 s: `simulate --engine neuron` / NEURON alone", us, alone, 1, "s", error)


def releases(folder: Path, _repeats: int) -> None:
    work = workload.create(folder / "releases", SIZE, 100_000)
    billions = work.offsets[-1] / 1e9
    scalar, two, one, *narrower = in_turns(
        partial(ours, work, "scalar"),
        partial(ours, work, "releases", threads=2),
        *(partial(ours, work, "releases", simd) for simd in ("avx512", "avx2", "portable")),
    )
    for us in {run.version: run for run in (one, *narrower)}.values():  # those this CPU has
        error = agreement(scalar.result, us.result, 1e-12)
        row(f"releases, a spike: scalar / batch on {us.version}", scalar, us, billions, "ns", error)
    error = agreement(one.result, two.result, 0)
    row("releases, a spike: 1 thread / 2", one, two, billions, "ns", error)


def nest(folder: Path, repeats: int) -> None:
    work = workload.create(folder / "nest", SIZE, 100_000, grid=1.0, fan_out=100)
    (us,) = in_turns(partial(ours, work, "releases"))
    them = peer(work, "nest", 100, repeats)
    error = agreement(us.result[work.offsets[1:] - 1], them.result, 1e-12)
    label = f"releases, a spike: NEST {them.version} / batch"
    row(label, them, us, work.offsets[-1] / 1e9, "ns", error)


def scaling(folder: Path, _repeats: int) -> None:
    base = workload.create(folder / "base", SIZE, 3000)
    one, two, longer, wider = in_turns(
        partial(ours, base, "traces"),
        partial(ours, base, "traces", threads=2),
        partial(ours, workload.create(folder / "longer", SIZE, 30_000), "traces"),
        partial(ours, workload.create(folder / "wider", 10 * SIZE, 3000), "traces"),
    )
    row("one call, 3 s: 1 thread / 2", one, two, 1e-3, "ms", agreement(one.result, two.result, 0))
    row("one call: 30 s / 3 s", longer, one, 1e-3, "ms")
    row("one call, 3 s: 100,000 synapses / 10,000", wider, one, 1e-3, "ms")
    each = (wider.bytes - one.bytes) / (9 * SIZE)
    print(
        f"\nMemory beyond input and output: {each:.0f} bytes a synapse and "
        f"{(one.bytes - each * SIZE) / 1e6:.1f} MB; {longer.bytes / one.bytes:.2f} times as much "
        "for 10 times tstop."
    )


def main() -> None:
    known = (traces, other_peers, networks, whole_process, releases, nest, scaling)
    parts = {part.__name__: part for part in known}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--repeats", type=int, default=3, help="of the slow contestants")
    options = parser.parse_args()
    if options.repeats < 1:
        parser.error("--repeats must be 1 or more")
    print("| what: A / B | A | B | ratio (quartiles) | results differ by |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in options.only:
            parts[name](Path(folder), options.repeats)


if __name__ == "__main__":
    main()
