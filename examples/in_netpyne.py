"""Shared synapses in NetPyNE: 200 connections, each with plasticity of its own, onto 4 cells.

pip install netpyne && tmgsyn run examples/in_netpyne.py
"""

import random

from netpyne import sim, specs
from neuron import h

import tmgsyn

tmgsyn.load()

network = specs.NetParams()
soma = {"geom": {"L": 20, "diam": 20}, "mechs": {"hh": {}}}
network.cellParams["target"] = {"secs": {"soma": soma}}
network.popParams["targets"] = {"cellType": "target", "numCells": 4}
network.popParams["inputs"] = {"cellModel": "NetStim", "numCells": 50, "rate": 20, "noise": 1}
network.synMechParams["excitatory"] = {"mod": "tmgsyn_net", "e": 0, "tau_rise": 0.5, "tau_facil": 0}
network.connParams["inputs->targets"] = {
    "preConds": {"pop": "inputs"},
    "postConds": {"pop": "targets"},
    "synMech": "excitatory",
    "weight": 0.002,
    "delay": 2,
}

settings = specs.SimConfig()
settings.duration = 300
settings.oneSynPerNetcon = False  # connections with one synMech and place share a point process

sim.create(network, settings)
for cell in sim.net.cells:
    draw = random.Random(cell.gid).uniform  # the same on any number of ranks
    for connection in cell.conns:
        tmgsyn.set_plasticity(connection["hObj"], U=draw(0.2, 0.8), tau_rec=draw(200, 800))
sim.simulate()
print(len(h.List("tmgsyn_net")), "point processes")
