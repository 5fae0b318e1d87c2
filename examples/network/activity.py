"""Firing rates and population bursts, from pairs of a time in ms and a cell."""

from collections.abc import Sequence
from dataclasses import dataclass

from circuit import CELLS, EXCITATORY

Spikes = Sequence[tuple[float, int]]
SETTLING = 500.0  # ms left out, while the synapses depress from their rested state
WINDOW = 10.0  # ms; a burst has 0.5 spikes or more per excitatory cell in this time
PAUSE = 50.0  # ms from the onset of one burst before another counts


@dataclass(frozen=True)
class Rates:
    """All in Hz: bursts of the network, and spikes of the average cell."""

    bursts: float
    excitatory: float
    inhibitory: float


def bursts(spikes: Spikes) -> list[float]:
    """The onset of each burst of the excitatory cells."""
    times = sorted(t for t, cell in spikes if cell < EXCITATORY and t >= SETTLING)
    onsets: list[float] = []
    for first, last in zip(times, times[EXCITATORY // 2 - 1 :], strict=False):
        if last - first <= WINDOW and (not onsets or first - onsets[-1] > PAUSE):
            onsets.append(first)
    return onsets


def rates(spikes: Spikes, tstop: float) -> Rates:
    seconds = (tstop - SETTLING) / 1000
    cells = [cell for t, cell in spikes if t >= SETTLING]
    excitatory = sum(cell < EXCITATORY for cell in cells)
    return Rates(
        bursts=len(bursts(spikes)) / seconds,
        excitatory=excitatory / EXCITATORY / seconds,
        inhibitory=(len(cells) - excitatory) / (CELLS - EXCITATORY) / seconds,
    )
