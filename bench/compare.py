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

import numpy as np
import workload
from numpy.typing import NDArray
from workload import Workload

HERE = Path(__file__).resolve().parent
BUILD = HERE.parent / "build"
SIZE = 10_000
Array = NDArray[np.float64]


@dataclass(frozen=True)
class Run:
    seconds: Array
    result: Array
    version: str = ""
    bytes: int = 0


def execute(*words: object) -> str:
    environment = {**os.environ, "TMGSYN_PYTHON": sys.executable, "OMP_NUM_THREADS": "1"}
    command = [str(word) for word in words]
    done = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def measure(work: Workload, *words: object) -> Run:
    facts = json.loads(next(line for line in execute(*words).splitlines() if line[:2] == '{"'))
    return Run(np.array(facts.pop("seconds")), work["result"], **facts)


def ours(work: Workload, what: str, simd: str = "avx512", threads: int = 1) -> Run:
    """Without its first repeat, which warms the caches up."""
    run = measure(work, BUILD / "bench/ours", work.folder, what, simd, threads, work.steps, 1, 4)
    return replace(run, seconds=run.seconds[1:])


def in_turns(*contestants: Callable[[], Run]) -> list[Run]:
    """Takes turns, so that a slow spell of the machine falls on all alike."""
    rounds = [[contestant() for contestant in contestants] for _ in range(5)]
    return [
        replace(runs[0], seconds=np.concatenate([run.seconds for run in runs]))
        for runs in zip(*rounds, strict=True)
    ]


def peer(work: Workload, name: str, variant: object, repeats: int = 5) -> Run:
    return measure(
        work, sys.executable, "-B", HERE / "peer.py", name, variant, work.folder, repeats
    )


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


def traces(folder: Path) -> None:
    work = workload.create(folder / "traces", SIZE, 1000)
    (us,) = in_turns(partial(ours, work, "traces"))
    _, g, _, v = us.result.reshape(4, -1)
    for label, name, variant, expected, tolerance in [
        ("NEURON", "neuron", "plain", v, 1e-12),
        ("CoreNEURON", "neuron", "core", v, 1e-12),
        ("Brian2 with sums and v,", "brian2", "sum", v, 1e-10),
        ("Brian2 without sums,", "brian2", "bare", g[-1:], 1e-10),
    ]:
        them = peer(work, name, variant, 3)
        error = agreement(expected, them.result, tolerance)
        label = f"traces, a synapse-step: {label} {them.version} / batch"
        row(label, them, us, SIZE * work.steps / 1e9, "ns", error)


def whole_process(folder: Path) -> None:
    work = workload.create(folder / "process", SIZE, 3000)
    scenario, output = work.write_scenario(), work.folder / "traces.csv"
    execute(BUILD / "bin/tmgsyn", "library")
    runs = []
    for engine, repeats in (("neuron", 2), ("batch", 7)):
        seconds = []
        for _ in range(repeats):
            start = time.perf_counter()
            execute(BUILD / "bin/tmgsyn", "simulate", scenario, "--engine", engine, "-o", output)
            seconds.append(time.perf_counter() - start)
        table = np.loadtxt(output, delimiter=",", skiprows=1)
        runs.append(Run(np.array(seconds), table))
    peaks = np.abs(runs[0].result).max(axis=0)
    error = agreement(runs[0].result / peaks, runs[1].result / peaks, 1e-12)
    row("`tmgsyn simulate`, 3 s, whole process: neuron / batch", runs[0], runs[1], 1, "s", error)


def releases(folder: Path) -> None:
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


def nest(folder: Path) -> None:
    work = workload.create(folder / "nest", SIZE, 100_000, grid=1.0, fan_out=100)
    (us,) = in_turns(partial(ours, work, "releases"))
    them = peer(work, "nest", 100, 3)
    error = agreement(us.result[work.offsets[1:] - 1], them.result, 1e-12)
    label = f"releases, a spike: NEST {them.version} / batch"
    row(label, them, us, work.offsets[-1] / 1e9, "ns", error)


def scaling(folder: Path) -> None:
    base = workload.create(folder / "base", SIZE, 3000)
    one, two, longer, wider = in_turns(
        partial(ours, base, "traces"),
        partial(ours, base, "traces", threads=2),
        partial(ours, workload.create(folder / "longer", SIZE, 30_000), "traces"),
        partial(ours, workload.create(folder / "wider", 10 * SIZE, 3000), "traces"),
    )
    row("traces, 3 s: 1 thread / 2", one, two, 1e-3, "ms", agreement(one.result, two.result, 0))
    row("traces: 30 s / 3 s", longer, one, 1e-3, "ms")
    row("traces, 3 s: 100,000 synapses / 10,000", wider, one, 1e-3, "ms")
    each = (wider.bytes - one.bytes) / (9 * SIZE)
    print(
        f"\nMemory beyond input and output: {each:.0f} bytes a synapse and "
        f"{(one.bytes - each * SIZE) / 1e6:.1f} MB; {longer.bytes / one.bytes:.2f} times as much "
        "for 10 times tstop."
    )


def main() -> None:
    parts = {part.__name__: part for part in (traces, whole_process, releases, nest, scaling)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    chosen = parser.parse_args().only
    print("| what: A / B | A | B | ratio (quartiles) | results differ by |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in chosen:
            parts[name](Path(folder))


if __name__ == "__main__":
    main()
