"""Starts real NEURON as users do: Python models by `tmgsyn run`, hoc by `nrniv -dll`."""

import functools
import subprocess
from pathlib import Path

from mpi import MPIEXEC
from support import PROGRAM, WHEEL, neuron_python, run, tmgsyn


def python(model, *arguments, mpi=False, coreneuron=False, **options):
    env = {**WHEEL, "TMGSYN_CORENEURON": 1} if coreneuron else {}
    return run(*(MPIEXEC if mpi else ()), PROGRAM, "run", model, *arguments, env=env, **options)


def hoc(*arguments, mpi=False, coreneuron=False, **options):
    library = _library(coreneuron)
    env = {"CORENEURONLIB": library.with_name("libcorenrnmech.so")} if coreneuron else {}
    nrniv = Path(WHEEL["TMGSYN_PYTHON"] if coreneuron else neuron_python()).with_name("nrniv")
    command = (*MPIEXEC, nrniv, "-mpi") if mpi else (nrniv,)
    return run(
        *command,
        "-nogui",
        "-dll",
        library,
        *arguments,
        env=env,
        stdin=subprocess.DEVNULL,
        **options,
    )


@functools.cache
def _library(coreneuron):
    result = tmgsyn("library", "--coreneuron", env=WHEEL) if coreneuron else tmgsyn("library")
    return Path(result.stdout.strip())
