"""Figure 1 of Tsodyks, Pawelzik and Markram (1998): a depressing and a facilitating response.

`tmgsyn run examples/tsodyks_1998.py` writes responses.csv.
"""

from pathlib import Path
from typing import Any

from neuron import h

# The paper's synapses are currents. A conductance acts as one if it reverses far from any v.
DISTANT = 1e5  # mV from rest
# tau_m in ms, the input resistance in MΩ, the synapse's full current in nA, and its kinetics.
DEPRESSING = 40, 100, 0.25, {"U": 0.5, "tau_1": 3, "tau_rec": 800, "tau_facil": 0}
FACILITATING = 60, 1000, 1.54, {"U": 0.03, "tau_1": 1.5, "tau_rec": 130, "tau_facil": 530}


def respond(
    tau_m: float, resistance: float, current: float, kinetics: dict[str, float], rate: float
) -> Any:
    """v at every step, for 20 spikes at this rate in Hz."""
    soma = h.Section(name="soma")
    soma.insert("pas")
    soma.e_pas, soma.g_pas = 0, 100 / (resistance * soma(0.5).area())
    soma.cm = 1000 * tau_m * soma.g_pas

    synapse = h.tmgsyn(soma(0.5))
    synapse.e = DISTANT
    for name, value in kinetics.items():
        setattr(synapse, name, value)
    source = h.NetStim()
    source.start, source.interval, source.number = 50, 1000 / rate, 20
    _connection = h.NetCon(source, synapse, 0, 0, current / DISTANT)

    v = h.Vector().record(soma(0.5)._ref_v)
    h.finitialize(0)
    h.continuerun(1200)
    return v


h.load_file("stdrun.hoc")
responses = respond(*DEPRESSING, 20), respond(*FACILITATING, 20), respond(*FACILITATING, 70)
with Path("responses.csv").open("w") as file:
    print("t,depressing 20 Hz,facilitating 20 Hz,facilitating 70 Hz", file=file)
    for step, row in enumerate(zip(*responses, strict=True)):
        print(*(f"{value:.9g}" for value in (step * h.dt, *row)), sep=",", file=file)
print("peaks: {:.2f}, {:.2f} and {:.2f} mV".format(*(v.max() for v in responses)))
