"""Runs the cells of ./cells.txt in one of NEURON's modes: `modes.py MODE`. modes.hoc is its twin.

Cell k has one synapse, fed by source k and by the next source, which is on another rank or thread.
"""

import sys
from pathlib import Path

from neuron import h

import tmgsyn

NAMES = ("e", "tau_1", "tau_rec", "tau_facil", "U", "u0")
OWN = ("tau_rec", "tau_facil", "U", "u0")
mode = sys.argv[1]
if mode == "mpi":
    h.nrnmpi_init()
context, cvode = h.ParallelContext(), h.CVode()
rows = [line.split() for line in Path("cells.txt").read_text().splitlines()[1:]]


class Cell:
    def __init__(self, k):
        self.k = k
        self.name, *numbers = rows[k]
        numbers = list(map(float, numbers))
        values = dict(zip(NAMES, numbers[:6], strict=True))
        self.weight, start, interval = numbers[6:9]
        if self.name == "tmgsyn_net":
            values["tau_rise"], values["tau_decay"] = numbers[9:11]
        self.own = dict(zip(OWN, numbers[11:], strict=True))
        self.soma = h.Section()
        self.soma.L = self.soma.diam = 20
        self.soma.insert("pas")
        self.soma.g_pas, self.soma.e_pas = 1e-4, -65
        self.synapse = getattr(h, self.name)(self.soma(0.5))
        standard = h.MechanismStandard(self.name)
        for name, value in values.items():
            if mode == "standard":
                standard.set(name, value)
            else:
                setattr(self.synapse, name, value)
        if mode == "standard":
            standard.out(self.synapse)

        self.source = h.NetStim()
        self.source.start, self.source.interval, self.source.number = start, interval, 6
        detector = h.NetCon(self.soma(0.5)._ref_v, None, -60, 1, 0, sec=self.soma)
        for gid, output in ((k, h.NetCon(self.source, None)), (100 + k, detector)):
            context.set_gid2node(gid, context.id())
            context.cell(gid, output)
        shown = ("x", "u", "release") if self.name != "tmgsyn" else ()
        pointers = [getattr(self.synapse, f"_ref_{name}") for name in shown]
        self.recordings = [h.Vector().record(self.synapse, pointer) for pointer in pointers]

    def connect(self):
        sources = self.k, (self.k + 1) % len(rows)
        self.netcons = [context.gid_connect(gid, self.synapse) for gid in sources]
        for netcon in self.netcons:
            netcon.weight[0], netcon.delay = self.weight, 2
        if self.name == "tmgsyn_net":
            tmgsyn.set_plasticity(self.netcons[1], **self.own)

    def results(self):
        streams = [netcon.weight[n] for netcon in self.netcons for n in (1, 2, 3)]
        latest = [recording[len(recording) - 1] for recording in self.recordings]
        return self.k, self.soma(0.5).v, self.synapse.g, *streams, *latest


cells = [Cell(k) for k in range(context.id(), len(rows), context.nhost())]
for cell in cells:
    cell.connect()
times, gids = h.Vector(), h.Vector()
context.spike_record(-1, times, gids)

if mode in ("cvode", "local"):
    cvode.active(1)
    cvode.use_local_dt(mode == "local")
    cvode.atol(1e-11)
elif mode == "threads":
    context.nthread(2, 1)
elif mode == "coreneuron":
    from neuron import coreneuron

    cvode.cache_efficient(1)
    coreneuron.enable = True
context.set_maxstep(2)
h.finitialize(-65)

if mode == "again":
    context.psolve(33)
    h.finitialize(-65)
elif mode == "savestate":
    context.psolve(33)
    saved = h.SaveState()
    saved.save()
    saved.fwrite(h.File("state"))
    context.psolve(50)
    h.finitialize(-65)
    restored = h.SaveState()
    restored.fread(h.File("state"))
    restored.restore()
elif mode == "warmup":
    h.t, h.dt = -3000, 10
    for cell in cells:
        if cell.synapse.u0 == 0:
            cell.netcons[0].event(-2500)
    while h.t < -100:
        h.fadvance()
    h.t, h.dt = 0, 0.025
    h.fcurrent()  # or psolve would count its steps from the old t
start = h.t
context.psolve(80)

with Path(f"rank{context.id()}.txt").open("w") as out:
    setting = context.nhost(), context.nthread(), cvode.active(), cvode.use_local_dt(), start, h.t
    print("setting", *map(float, setting), file=out)
    for cell in cells:
        print("cell", *cell.results(), file=out)
    for spike in zip(times, gids, strict=True):
        print("spike", *spike, file=out)
context.barrier()
h.quit()
