"""Writes cvode.csv: g at each of CVODE's own steps, as Vector.record gives it."""

from pathlib import Path

from neuron import h

h.load_file("stdrun.hoc")
soma = h.Section()
synapse = h.tmgsyn(soma(0.5))
connection = h.NetCon(None, synapse)
connection.weight[0] = 0.01
t, g = h.Vector().record(h._ref_t), h.Vector().record(synapse._ref_g)
h.cvode_active(1)
h.cvode.atol(1e-10)
h.finitialize(-65)
for spike in (10.01, 20):
    connection.event(spike)
h.continuerun(40)
Path("cvode.csv").write_text("t,g\n" + "".join(f"{a},{b}\n" for a, b in zip(t, g, strict=True)))
