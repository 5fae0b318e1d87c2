"""Population bursts in the network of Tsodyks, Uziel and Markram (2000), on any number of ranks.

tmgsyn run examples/network/network.py
mpiexec -n 2 tmgsyn run examples/network/network.py --mpi
"""

import argparse
import math
from pathlib import Path
from typing import Any

import activity
from circuit import CELLS, DELAY, DT, RESET, TAU_1, TAU_M, THRESHOLD, Cell, draw_cell
from neuron import h

import tmgsyn

# The paper's synapses are currents. A conductance acts as one if it reverses far from any v.
DISTANT = 1e5  # mV
# A fixed step holds g at its initial value, which would overstate the charge by this factor.
HELD = (DT / TAU_1) / -math.expm1(-DT / TAU_1)
CLAMP = 1e6  # µS


def build_cell(context: Any, index: int, cell: Cell) -> list[Any]:
    """The section, then its other parts. NEURON keeps an object only while it is referred to."""
    soma = h.Section(name=f"cell{index}")
    soma.L = soma.diam = 20
    soma.insert("pas")
    soma.g_pas, soma.e_pas, soma.v = 1e-3 * soma.cm / TAU_M, cell.drive, cell.v_init
    middle = soma(0.5)

    # A spike opens a conductance that pins v to RESET; a second event closes it again.
    clamp = h.ExpSyn(middle)
    clamp.e, clamp.tau = RESET, 1e300
    opening = h.NetCon(middle._ref_v, clamp, THRESHOLD, 0, CLAMP, sec=soma)
    closing = h.NetCon(middle._ref_v, clamp, THRESHOLD, cell.refractory, -CLAMP, sec=soma)

    # NEURON queues a spike once, not once for each target, if all NetCons of its source have one
    # delay. Those two differ, so the spike leaves through a relay that fires at once.
    axon = h.IntFire1()
    axon.refrac = DT
    relaying = h.NetCon(middle._ref_v, axon, THRESHOLD, 0, 2, sec=soma)
    context.set_gid2node(index, context.id())
    context.cell(index, h.NetCon(axon, None))
    return [soma, clamp, opening, closing, axon, relaying]


def connect(middle: Any, cell: Cell) -> list[Any]:
    """Connections differ in U and their time constants, yet those of one sign share a synapse."""
    leak = 1e-2 * middle.pas.g * middle.area()  # µS
    netcons = []
    for connection in cell.inputs:
        e = math.copysign(DISTANT, connection.strength)
        netcon = tmgsyn.connect(
            connection.source,
            middle,
            weight=leak * connection.strength / (e - THRESHOLD) / HELD,
            delay=DELAY,
            e=e,
            tau_1=TAU_1,
            U=connection.U,
            tau_rec=connection.tau_rec,
            tau_facil=connection.tau_facil,
        )
        netcons.append(netcon)
    return netcons


def build(context: Any, seed: int) -> dict[int, list[Any]]:
    """The parts of this rank's cells."""
    own = {index: draw_cell(index, seed) for index in range(context.id(), CELLS, context.nhost())}
    parts = {index: build_cell(context, index, cell) for index, cell in own.items()}
    for index, cell in own.items():
        parts[index] += connect(parts[index][0](0.5), cell)
    return parts


def simulate(context: Any, tstop: float) -> activity.Spikes:
    """The spikes of all ranks, by time."""
    times, cells = h.Vector(), h.Vector()
    context.spike_record(-1, times, cells)
    h.dt = DT
    h.CVode().cache_efficient(1)
    context.set_maxstep(DELAY)
    h.finitialize()
    context.psolve(tstop)
    spikes = list(zip(times, map(int, cells), strict=True))
    return sorted(spike for part in context.py_allgather(spikes) for spike in part)


def main() -> None:
    parser = argparse.ArgumentParser(description="The network of Tsodyks et al. (2000).")
    parser.add_argument("--mpi", action="store_true", help="share the cells among MPI ranks")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--tstop", type=float, default=4000, help="ms")
    parser.add_argument("-o", "--output", type=Path, default=Path("spikes.txt"))
    options = parser.parse_args()
    if not activity.SETTLING < options.tstop < math.inf:
        parser.error(f"--tstop must be finite and past the {activity.SETTLING:g} ms of settling")
    if options.mpi:
        h.nrnmpi_init()
    context = h.ParallelContext()
    _parts = build(context, options.seed)
    spikes = simulate(context, options.tstop)
    if context.id() == 0:
        options.output.write_text("".join(f"{t!r} {cell}\n" for t, cell in spikes))
        rates = activity.rates(spikes, options.tstop)
        print(f"ranks: {context.nhost()}; {len(spikes)} spikes in {options.output}")
        print(f"excitatory {rates.excitatory:.1f} Hz, inhibitory {rates.inhibitory:.1f} Hz")
        print("bursts at", *(f"{t:.0f}" for t in activity.bursts(spikes)), "ms")
    context.barrier()
    h.quit()  # also ends MPI


if __name__ == "__main__":
    main()
