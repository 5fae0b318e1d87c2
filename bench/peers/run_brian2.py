"""Brian2 in C++ standalone mode, with its default -O3 -ffast-math -march=native.

"sum" gives v, as we do. "bare" only decays each g and applies the spikes; it gives the last sum.
"""

import brian2 as b
import numpy as np
from workload import DT, Workload

ON_SPIKE = """
    d = t/ms - last
    y_left = exp(-d/tau_1)
    z_left = exp(-d/tau_rec)
    z = z*z_left + y*(y_left - z_left)/(tau_1/tau_rec - 1)
    y *= y_left
    u *= exp(-d/tau_facil)
    u += U*(1 - u)
    release = (1 - y - z)*u
    g += weight*release
    y += release
    last = t/ms
"""


def run(work: Workload, repeats: int, variant: str) -> tuple[str, list[float]]:
    b.set_device("cpp_standalone", build_on_run=False)
    b.defaultclock.dt = DT * b.ms
    size = len(work.offsets) - 1
    sources = np.repeat(np.arange(size), np.diff(work.offsets))
    spikes = b.SpikeGeneratorGroup(size, sources, work["times"] * b.ms)
    cell = b.NeuronGroup(1, "v : 1\nG : 1\nGE : 1")
    constants = ("reversal", "tau_1", "tau_rec", "tau_facil", "U", "weight", "left")
    model = [f"{name} : 1 (constant)" for name in constants]
    model += [f"{name} : 1" for name in ("g", "y", "z", "u", "last")]
    if variant == "sum":
        model += ["G_post = g : 1 (summed)", "GE_post = g*reversal : 1 (summed)"]
    synapses = b.Synapses(spikes, cell, "\n".join(model), on_pre=ON_SPIKE)
    synapses.connect(i=np.arange(size), j=0)
    for name in constants[1:-1]:
        setattr(synapses, name, work[name])
    synapses.reversal, synapses.u = work["e"], work["u0"]
    synapses.left = np.exp(-DT / work["tau_1"])
    synapses.run_regularly("g *= left", when="end")
    network = b.Network(spikes, cell, synapses)
    if variant == "sum":
        for updater in synapses.summed_updaters.values():
            updater.when = "resets"  # after the spikes, as in NEURON
        capacitance, leak = 1e-5 * 400 * np.pi, 1e-6 * 400 * np.pi
        step = f"v += (GE - G*v - {leak}*(v + 65))/({capacitance / DT + leak} + G)"
        cell.run_regularly(step, when="end")
        cell.v = -65
        monitor = b.StateMonitor(cell, "v", record=0, when="after_end")
        network.add(monitor)
    network.run(work.steps * DT * b.ms, namespace={})
    directory = str(work.folder / f"brian2-{variant}")
    b.device.build(directory=directory, run=False)
    seconds = []
    for _ in range(repeats):
        b.device.run(directory=directory, with_output=False)
        seconds.append(b.device._last_run_time)  # the loop over steps alone
    result = monitor.v[0] if variant == "sum" else [synapses.g[:].sum()]
    np.array(result).tofile(work.folder / "result")
    return b.__version__, seconds
