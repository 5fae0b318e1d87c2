"""The network of Tsodyks, Uziel and Markram (2000) as plain numbers, in ms and mV from rest."""

import random
from dataclasses import dataclass

EXCITATORY, CELLS = 400, 500  # the inhibitory cells come last
CONNECTED = 0.1
TAU_M, TAU_1 = 30.0, 3.0
THRESHOLD, RESET = 15.0, 13.5
DELAY, DT = 1.0, 0.25
# Mean strengths, by whether the source and the target are excitatory.
STRENGTH = {(True, True): 1.8, (False, True): -5.4, (True, False): 7.2, (False, False): -7.2}


@dataclass(frozen=True)
class Input:
    """A connection. It adds strength*y to the drive of its cell."""

    source: int
    strength: float
    U: float
    tau_rec: float
    tau_facil: float


@dataclass(frozen=True)
class Cell:
    """TAU_M dv/dt = drive - v. At THRESHOLD it fires, and v stays at RESET for `refractory`."""

    drive: float
    v_init: float
    refractory: float
    inputs: list[Input]


def draw_cell(index: int, seed: int) -> Cell:
    """Each cell has a generator of its own, so it is the same whichever rank draws it."""
    generator = random.Random(seed * CELLS + index)
    excitatory = index < EXCITATORY

    def around(mean: float, low: float, high: float = float("inf")) -> float:
        while not low <= (value := generator.gauss(mean, mean / 2)) <= high:
            pass
        return value

    def draw_input(source: int) -> Input:
        strength = STRENGTH[source < EXCITATORY, excitatory] * around(1, 0.2, 2)
        if excitatory:
            return Input(source, strength, around(0.5, 0.1, 0.9), around(800, 5), 0)
        return Input(source, strength, around(0.04, 0.001, 0.07), around(100, 5), around(1000, 5))

    return Cell(
        drive=THRESHOLD + generator.uniform(-0.375, 0.375),
        v_init=generator.uniform(0, THRESHOLD),
        refractory=3 if excitatory else 2,
        inputs=[
            draw_input(source)
            for source in range(CELLS)
            if source != index and generator.random() < CONNECTED
        ],
    )
