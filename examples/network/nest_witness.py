"""Holds tmgsyn against NEST's tsodyks_synapse and tsodyks2_synapse, which other authors wrote.

pip install '.[neuron]' nest-simulator && python examples/network/nest_witness.py
"""

import argparse
import subprocess
import sys
import tempfile
from dataclasses import astuple
from pathlib import Path

import activity
import nest
import numpy as np
from circuit import CELLS, DELAY, DT, RESET, TAU_1, TAU_M, THRESHOLD, draw_cell
from numpy.typing import NDArray

import tmgsyn

RELEASE_TOLERANCE = 1e-12  # relative, for each release
# Small differences in spike times grow, so only means can agree.
RATE_TOLERANCES = activity.Rates(bursts=0.2, excitatory=0.05, inhibitory=0.05)
SYNAPSES = [  # U, tau_1, tau_rec, tau_facil
    (0.5, 3.0, 800.0, 0.0),
    (0.04, 3.0, 100.0, 1000.0),
    (0.03, 1.5, 130.0, 530.0),
    (0.5, 50.0, 5.0, 20.0),
    (0.5, 0.0, 800.0, 0.0),  # two states, as in tsodyks2_synapse
    (0.04, 0.0, 100.0, 1000.0),
    (0.25, 0.0, 700.0, 20.0),
]


def start_nest() -> None:
    nest.ResetKernel()
    nest.resolution = DT


def nest_releases(
    spikes: NDArray[np.float64], U: float, tau_1: float, tau_rec: float, tau_facil: float
) -> NDArray[np.float64]:
    start_nest()
    generator = nest.Create("spike_generator", params={"spike_times": spikes})
    source, target = nest.Create("parrot_neuron"), nest.Create("iaf_psc_exp")
    recorder = nest.Create("weight_recorder")
    values = {"U": U, "tau_rec": tau_rec, "tau_fac": tau_facil, "weight": 1.0}
    # tsodyks2_synapse releases at its first spike with the u that it is given.
    values |= {"tau_psc": tau_1} if tau_1 else {"u": U}
    model = "tsodyks_synapse" if tau_1 else "tsodyks2_synapse"
    nest.CopyModel(model, "recorded", {**values, "weight_recorder": recorder})
    nest.Connect(generator, source)
    nest.Connect(source, target, syn_spec="recorded")
    nest.Simulate(spikes[-1] + 10)
    return np.array(recorder.events["weights"])


def nest_network(seed: int, tstop: float) -> activity.Spikes:
    start_nest()
    cells = [draw_cell(index, seed) for index in range(CELLS)]
    # With C_m = tau_m the resistance is 1 GΩ, so a pA counts as a mV.
    shared = {"C_m": TAU_M, "tau_m": TAU_M, "tau_syn_ex": TAU_1, "tau_syn_in": TAU_1}
    shared |= {"E_L": 0.0, "V_th": THRESHOLD, "V_reset": RESET}
    nodes = nest.Create("iaf_psc_exp", CELLS, params=shared)
    nodes.set([{"I_e": c.drive, "V_m": c.v_init, "t_ref": float(c.refractory)} for c in cells])
    rows = [(index, *astuple(each)) for index, cell in enumerate(cells) for each in cell.inputs]
    target, source, weight, U, tau_rec, tau_fac = map(np.array, zip(*rows, strict=True))
    synapses = {"weight": weight, "U": U, "tau_rec": tau_rec, "tau_fac": tau_fac}
    nest.SetDefaults("tsodyks_synapse", {"tau_psc": TAU_1, "delay": DELAY})
    # NEST counts its nodes from 1.
    nest.Connect(
        source + 1, target + 1, "one_to_one", {"synapse_model": "tsodyks_synapse", **synapses}
    )
    recorder = nest.Create("spike_recorder")
    nest.Connect(nodes, recorder)
    nest.Simulate(tstop)
    events = recorder.events
    return [(t, int(node) - 1) for t, node in zip(events["times"], events["senders"], strict=True)]


def neuron_network(seed: int, tstop: float) -> activity.Spikes:
    with tempfile.NamedTemporaryFile() as output:
        command = [sys.executable, "-m", "tmgsyn", "run", Path(__file__).with_name("network.py")]
        command += [f"--seed={seed}", f"--tstop={tstop}", f"--output={output.name}"]
        subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL)
        return [(t, int(cell)) for t, cell in np.loadtxt(output.name)]


def random_train() -> NDArray[np.float64]:
    intervals = np.random.default_rng(1).geometric(DT / 50, 1000)  # in steps; 20 Hz
    return DT * np.cumsum(intervals)


def releases_agree() -> bool:
    spikes = random_train()
    errors = []
    for U, tau_1, tau_rec, tau_facil in SYNAPSES:
        ours = tmgsyn.releases(
            spikes, U=U, tau_1=tau_1, tau_rec=tau_rec, tau_facil=tau_facil, tau_decay=TAU_1
        )
        theirs = nest_releases(spikes, U, tau_1, tau_rec, tau_facil)
        errors.append(np.max(np.abs(ours / theirs - 1)))
        print(f"{U=} {tau_1=} {tau_rec=} {tau_facil=}: releases differ by {errors[-1]:.1e}")
    return all(error <= RELEASE_TOLERANCE for error in errors)


def networks_agree(seeds: int, tstop: float) -> bool:
    print("Hz, in NEURON and then in NEST: bursts, excitatory cells, inhibitory cells")
    results = []
    for seed in range(1, seeds + 1):
        runs = neuron_network(seed, tstop), nest_network(seed, tstop)
        results.append([astuple(activity.rates(spikes, tstop)) for spikes in runs])
        print(f"seed {seed}", *np.round(results[-1], 2), flush=True)
    ours, theirs = np.mean(results, axis=0)
    print("mean  ", ours.round(2), theirs.round(2))
    return bool(np.all(np.abs(ours - theirs) <= theirs * astuple(RATE_TOLERANCES)))


def main() -> None:
    parser = argparse.ArgumentParser(description="Compares tmgsyn with NEST.")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--tstop", type=float, default=10500, help="ms")
    options = parser.parse_args()
    nest.verbosity = nest.VerbosityLevel.ERROR
    agreed = all([releases_agree(), networks_agree(options.seeds, options.tstop)])
    print(f"NEST {nest.__version__}", "agrees" if agreed else "differs")
    sys.exit(0 if agreed else 1)


if __name__ == "__main__":
    main()
