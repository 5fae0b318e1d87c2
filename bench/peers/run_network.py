"""The network of examples/network in another simulator. It gives pairs of a time and a cell."""

import pickle
import sys
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from workload import Workload

sys.path.append(str(Path(__file__).resolve().parents[2] / "examples" / "network"))
from circuit import DELAY, DT, RESET, TAU_1, TAU_M, THRESHOLD, Cell

Outcome = tuple[str, list[float], NDArray[np.float64]]
ON_SPIKE = """
    d = last - t
    y_left = exp(d/tau_1)
    z_left = exp(d*rate_rec)
    z = z*z_left + y*flow*(y_left - z_left)
    y *= y_left
    {use}
    I_post += strength*release
    y += release
    last = t
"""
DEPRESSING = "release = (1 - y - z)*U"
FACILITATING = "u = U + (1 - U)*u*exp(d*rate_facil)\n    release = (1 - y - z)*u"


def columns(cells: Sequence[Cell]) -> list[NDArray[np.float64]]:
    """Target, source, strength, U, tau_rec and tau_facil, in the order of the sources."""
    rows = [(k, *vars(each).values()) for k, cell in enumerate(cells) for each in cell.inputs]
    return [np.array(column) for column in zip(*sorted(rows, key=lambda row: row[1]), strict=True)]


def in_brian2(cells: Sequence[Cell], tstop: float, repeats: int, folder: Path) -> Outcome:
    """C++ standalone. Synapses are event-driven, and those that only depress skip u."""
    import brian2 as b

    b.set_device("cpp_standalone", build_on_run=False)
    b.defaultclock.dt = DT * b.ms
    neurons = b.NeuronGroup(
        len(cells),
        """dv/dt = (drive + I - v)/tau_m : 1 (unless refractory)
        dI/dt = -I/tau_1 : 1
        drive : 1 (constant)
        pause : second (constant)""",
        threshold=f"v >= {THRESHOLD}",
        reset=f"v = {RESET}",
        refractory="pause",
        method="exact",
    )
    neurons.drive, neurons.v = [cell.drive for cell in cells], [cell.v_init for cell in cells]
    neurons.pause = [cell.refractory + DT for cell in cells] * b.ms  # from the step's start
    monitor = b.SpikeMonitor(neurons)
    network = b.Network(neurons, monitor)
    model = [f"{name} : 1 (constant)" for name in ("strength", "U", "flow")]
    model += ["rate_rec : Hz (constant)", "rate_facil : Hz (constant)", "last : second"]
    model += ["y : 1", "z : 1", "u : 1"]
    table = columns(cells)
    for use, chosen in ((DEPRESSING, table[-1] == 0), (FACILITATING, table[-1] > 0)):
        target, source, strength, U, tau_rec, tau_facil = (column[chosen] for column in table)
        synapses = b.Synapses(
            neurons, neurons, "\n".join(model), on_pre=ON_SPIKE.format(use=use), delay=DELAY * b.ms
        )
        synapses.connect(i=source, j=target)
        synapses.strength, synapses.U, synapses.flow = strength, U, tau_rec / (TAU_1 - tau_rec)
        synapses.rate_rec = 1 / (tau_rec * b.ms)
        if use == FACILITATING:
            synapses.rate_facil = 1 / (tau_facil * b.ms)
        network.add(synapses)
    network.run(tstop * b.ms, namespace={"tau_m": TAU_M * b.ms, "tau_1": TAU_1 * b.ms})
    b.device.build(directory=str(folder / "brian2"), run=False)
    seconds = []
    for _ in range(repeats):
        b.device.run(directory=str(folder / "brian2"), with_output=False)
        seconds.append(b.device._last_run_time)  # the loop over steps alone
    return b.__version__, seconds, np.column_stack([monitor.t / b.ms + DT, monitor.i])


def in_nest(cells: Sequence[Cell], tstop: float, repeats: int, _folder: Path) -> Outcome:
    import nest

    target, source, *values = columns(cells)
    synapses = dict(zip(("weight", "U", "tau_rec", "tau_fac"), values, strict=True))
    seconds = []
    for _ in range(repeats):
        nest.ResetKernel()
        nest.verbosity, nest.resolution = nest.VerbosityLevel.ERROR, DT
        nodes = nest.Create("iaf_psc_exp", len(cells))
        nodes.set(C_m=TAU_M, tau_m=TAU_M, tau_syn_ex=TAU_1, tau_syn_in=TAU_1)
        nodes.set(E_L=0.0, V_th=THRESHOLD, V_reset=RESET)
        nodes.set([{"I_e": c.drive, "V_m": c.v_init, "t_ref": float(c.refractory)} for c in cells])
        nest.SetDefaults("tsodyks_synapse", {"tau_psc": TAU_1, "delay": DELAY})
        synapses["synapse_model"] = "tsodyks_synapse"
        nest.Connect(source + 1, target + 1, "one_to_one", synapses)
        recorder = nest.Create("spike_recorder")
        nest.Connect(nodes, recorder)
        nest.Prepare()
        start = time.perf_counter()
        nest.Run(tstop)
        seconds.append(time.perf_counter() - start)
        nest.Cleanup()
    events = recorder.events
    return nest.__version__, seconds, np.column_stack([events["times"], events["senders"] - 1])


def in_neuron(cells: Sequence[Cell], tstop: float, repeats: int, _folder: Path) -> Outcome:
    """The example's own cells and connections, on tmgsyn_net. It needs `tmgsyn run`."""
    import network
    from neuron import h

    context = h.ParallelContext()
    parts = [network.build_cell(context, index, cell) for index, cell in enumerate(cells)]
    for own, cell in zip(parts, cells, strict=True):
        own.extend(network.connect(own[0](0.5), cell))
    times, senders = h.Vector(), h.Vector()
    context.spike_record(-1, times, senders)
    h.dt = DT
    h.CVode().cache_efficient(1)
    context.set_maxstep(DELAY)
    seconds = []
    for _ in range(repeats):
        for own, cell in zip(parts, cells, strict=True):
            own[0].v = cell.v_init
        times.resize(0)
        senders.resize(0)
        h.finitialize()
        start = time.perf_counter()
        context.psolve(tstop)
        seconds.append(time.perf_counter() - start)
    return h.nrnversion(0), seconds, np.column_stack([times, senders])


def run(work: Workload, repeats: int, variant: str) -> tuple[str, list[float]]:
    cells, tstop = pickle.loads((work.folder / "circuit").read_bytes())
    simulate = {"Brian2": in_brian2, "NEST": in_nest, "NEURON": in_neuron}[variant]
    version, seconds, spikes = simulate(cells, tstop, repeats, work.folder)
    spikes.astype(np.float64).tofile(work.folder / "result")
    return version, seconds
