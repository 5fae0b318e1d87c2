"""The synapse as differential equations in Brian2, stepped by forward Euler. It gives g.

tmgsyn verify --port 'python brian2_port.py' --converge
"""

import brian2 as b
from protocol import Columns, Scenario, serve

# A time constant of 0 has the rate 0 here, and its variable is cleared at each spike.
STREAM = """
    dy/dt = -y/tau_1 : 1
    dz/dt = y/tau_1 - z*recovery : 1
    du/dt = -u*fading : 1
    dg/dt = -g/tau_1 : 1
    tau_1 : second (constant)
    recovery : Hz (constant)
    fading : Hz (constant)
    U : 1 (constant)
    weight : 1 (constant)
"""
ON_SPIKE = """
    z *= int(recovery > 0*Hz)
    u *= int(fading > 0*Hz)
    u += U*(1 - u)
    release = (1 - y - z)*u
    g += weight*release
    y += release
"""


def simulate(scenario: Scenario) -> Columns:
    b.prefs.codegen.target = "numpy"  # these runs are too short to repay compiling
    b.BrianLogger.log_level_error()
    b.defaultclock.dt = scenario["run"]["dt"] * b.ms
    given = [(p, stream) for p in scenario["synapses"] for stream in p["streams"]]
    streams = b.NeuronGroup(len(given), STREAM, method="euler", name="streams")
    streams.tau_1 = [p["tau_1"] for p, _ in given] * b.ms
    streams.recovery = [p["tau_rec"] and 1 / p["tau_rec"] for p, _ in given] / b.ms
    streams.fading = [p["tau_facil"] and 1 / p["tau_facil"] for p, _ in given] / b.ms
    streams.U = [p["U"] for p, _ in given]
    streams.u = [p["u0"] for p, _ in given]
    streams.weight = [stream["weight"] for _, stream in given]

    # A source cannot fire twice in a step, so each spike has its own.
    spikes = [(t, index) for index, (_, stream) in enumerate(given) for t in stream["arrivals"]]
    times, targets = zip(*spikes, strict=True)
    each = b.arange(len(spikes))
    sources = b.SpikeGeneratorGroup(len(spikes), each, times * b.ms, name="sources")
    links = b.Synapses(sources, streams, on_pre=ON_SPIKE, name="links")
    links.connect(i=each, j=list(targets))
    monitor = b.StateMonitor(streams, "g", record=True, name="monitor")
    b.Network(streams, sources, links, monitor).run(scenario["run"]["tstop"] * b.ms, namespace={})
    return {"t": monitor.t / b.ms, "g": monitor.g.sum(axis=0)}


if __name__ == "__main__":
    serve(simulate)
