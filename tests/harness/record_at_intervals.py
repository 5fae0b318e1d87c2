"""Writes intervals.csv: g as Vector.record(ref, Dt) gives it, with spikes on its samples."""

from pathlib import Path

from neuron import h

h.load_file("stdrun.hoc")
soma = h.Section()
synapse = h.tmgsyn(soma(0.5))
connection = h.NetCon(None, synapse, 0, 0, 0.01)
t, g = h.Vector().record(h._ref_t), h.Vector().record(synapse._ref_g, h.dt)
h.finitialize(-65)
for spike in (10, 20):
    connection.event(spike)
h.continuerun(31)
rows = [f"{t[k]},{g[k]}\n" for k in range(1201)]
Path("intervals.csv").write_text("t,g\n" + "".join(rows))
