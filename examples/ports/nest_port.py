"""NEST's own tsodyks_synapse. It gives releases.

    tmgsyn verify --port 'python nest_port.py' --converge

It has the original's fault at tau_1 = tau_rec, which that command names.
"""

import nest
from protocol import Columns, Scenario, serve

INSTANT = 1e-12  # ms; NEST refuses a tau_rec of 0


def simulate(scenario: Scenario) -> Columns:
    dt = scenario["run"]["dt"]
    nest.ResetKernel()
    nest.verbosity = nest.VerbosityLevel.ERROR
    nest.set(tics_per_ms=round(8 / dt), resolution=dt)
    target, recorder = nest.Create("iaf_psc_exp"), nest.Create("weight_recorder")
    nest.CopyModel("tsodyks_synapse", "recorded", {"weight_recorder": recorder})
    streams = {}
    for synapse, p in enumerate(scenario["synapses"]):
        values = {"U": p["U"], "u": p["u0"], "tau_psc": p["tau_1"], "tau_fac": p["tau_facil"]}
        values |= {"tau_rec": p["tau_rec"] or INSTANT, "synapse_model": "recorded", "weight": 1.0}
        for stream, given in enumerate(p["streams"]):
            # A plastic synapse cannot start at a generator, so a parrot repeats each spike.
            parrot = nest.Create("parrot_neuron")
            for t in given["arrivals"]:
                generator = nest.Create("spike_generator", params={"spike_times": [t - dt]})
                nest.Connect(generator, parrot, syn_spec={"delay": dt})
            nest.Connect(parrot, target, syn_spec=values)
            streams[parrot.global_id] = (synapse, stream)
    nest.Simulate(scenario["run"]["tstop"])
    events = recorder.events
    return {
        "t": events["times"],
        "synapse": [streams[sender][0] for sender in events["senders"]],
        "stream": [streams[sender][1] for sender in events["senders"]],
        "release": events["weights"],
    }


if __name__ == "__main__":
    serve(simulate)
