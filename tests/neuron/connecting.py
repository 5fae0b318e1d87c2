"""What test_connect.py runs inside NEURON: `connecting.py`. It prints the name of each check."""

import gc
import math
from fractions import Fraction

from neuron import h

import tmgsyn

TRAIN = [2.0, 5.3, 5.3, 11.0, 30.0]
CHECKS = []


def check(function):
    CHECKS.append(function)


def cell(nseg=1):
    section = h.Section()
    section.L, section.diam, section.nseg = 20, 20, nseg
    section.insert("pas")
    return section


def run(events=(), tstop=40):
    h.finitialize(-65)
    for netcon in events:
        for t in TRAIN:
            netcon.event(t)
    while h.t < tstop:
        h.fadvance()


def synapses():
    return len(h.List("tmgsyn_net"))


def refused(kind, message, action):
    try:
        action()
    except kind as error:
        assert message in str(error), error
    else:
        raise AssertionError(f"not refused: {message}")


@check
def shared_connections_act_as_separate_synapses():
    names = ("e", "tau_1", "tau_rec", "tau_facil", "U", "u0")
    cases = [  # what connect gets, and the same in full
        ({}, (-90, 3, 100, 1000, 0.04, 0)),
        ({"preset": "facilitating", "u0": 0.3}, (-90, 3, 100, 1000, 0.04, 0.3)),
        ({"preset": "depressing"}, (0, 3, 800, 0, 0.5, 0)),
        ({"preset": "depressing", "tau_rec": 3, "U": Fraction(1)}, (0, 3, 3, 0, 1, 0)),
        ({"e": 0, "tau_rec": 0, "tau_facil": 20, "U": 0.2}, (0, 3, 0, 20, 0.2, 0)),
        ({"e": 0, "U": 0}, (0, 3, 100, 1000, 0, 0)),
        ({"e": 0, "tau_1": 7}, (0, 7, 100, 1000, 0.04, 0)),
    ]
    one, other = cell(), cell()
    shared = [tmgsyn.connect(None, one(0.5), weight=0.002, **given) for given, _ in cases]
    stable = [h.tmgsyn_stable(other(0.5)) for _ in cases]
    for synapse, (_, values) in zip(stable, cases, strict=True):
        for name, value in zip(names, values, strict=True):
            setattr(synapse, name, value)
    separate = [h.NetCon(None, synapse, 0, 1, 0.002) for synapse in stable]
    v = [h.Vector().record(section(0.5)._ref_v) for section in (one, other)]
    run(shared + separate)
    assert synapses() == 3
    for a, b in zip(shared, separate, strict=True):
        assert [a.weight[k] for k in range(5)] == [b.weight[k] for k in range(5)]
    assert v[1].max() - v[1].min() > 5
    assert all(abs(a - b) < 1e-11 for a, b in zip(*v, strict=True))


@check
def each_kind_of_source_delivers():
    context = h.ParallelContext()
    target, watched = cell(), cell(nseg=3)
    clamp = h.IClamp(watched(0.9))
    clamp.delay, clamp.dur, clamp.amp = 10, 100, 1
    crossings, detector = h.Vector(), h.NetCon(watched(0.9)._ref_v, None, sec=watched)
    detector.record(crossings)

    def stimulus(start):
        source = h.NetStim()
        source.start, source.number = start, 1
        return source

    numbered = stimulus(7)
    context.set_gid2node(12, context.id())
    context.cell(12, h.NetCon(numbered, None))
    netcons = [
        tmgsyn.connect(stimulus(3), target(0.5), weight=1e-3),  # nothing else keeps this one
        tmgsyn.connect(12, target(0.5), weight=1e-3, delay=2.5),
        tmgsyn.connect(watched(0.9), target(0.5), weight=1e-3, delay=4, threshold=-30),
        tmgsyn.connect(watched(0.9), target(0.5), weight=1e-3),
    ]
    gc.collect()
    run()
    assert netcons[3].threshold == -30
    assert [n.weight[4] for n in netcons] == [4, 9.5, crossings[0] + 4, crossings[0] + 1]
    context.gid_clear()


@check
def a_synapse_serves_one_compartment_and_lives_as_long_as_its_connections():
    section = cell(nseg=3)
    netcons = [tmgsyn.connect(None, section(x), weight=1) for x in (0.4, 0.6, 0.9, 1)]
    for name in ("e", "tau_1", "tau_rise", "tau_decay"):
        netcons.append(tmgsyn.connect(None, section(0.5), weight=1, **{name: 1}))
        assert getattr(netcons[-1], name) == getattr(netcons[-1].synapse, name) == 1
    assert netcons[0].synapse == netcons[1].synapse
    assert synapses() == 7
    del netcons[0]
    assert synapses() == 7
    del netcons[0]
    assert synapses() == 6
    netcons.clear()
    assert synapses() == 0


@check
def a_synapse_that_the_model_has_changed_is_not_taken_again():
    section, other = cell(), cell()
    netcons = []
    for change in (lambda s: setattr(s, "e", 0), lambda s: s.loc(other(0.5))):
        netcons.append(tmgsyn.connect(None, section(0.5), weight=1))
        change(netcons[-1].synapse)
    latest = tmgsyn.connect(None, section(0.5), weight=1)
    assert (latest.e, latest.synapse.get_segment(), synapses()) == (-90, section(0.5), 3)
    del section, change
    assert not latest.synapse.has_loc()  # a connection does not keep its target's section


@check
def parameters_can_be_read_and_set_by_name():
    section = cell()
    netcon = tmgsyn.connect(None, section(0.5), weight=1, preset="depressing", tau_facil=9)
    netcon.U = 0
    netcon.tau_rec = 70
    run([netcon])
    assert netcon.synapse.g == 0
    netcon.U = 0.25
    assert [netcon.weight[k] for k in (5, 6, 7, 8)] == [0.25, 70, 9, 0]
    assert (netcon.U, netcon.tau_rec, netcon.tau_facil, netcon.u0) == (0.25, 70, 9, 0)
    refused(ValueError, "U must lie in [0, 1], got 2", lambda: setattr(netcon, "U", 2))
    refused(AttributeError, "", lambda: setattr(netcon, "tau_1", 2))

    synapse = h.tmgsyn_net(section(0.5))
    synapse.tau_rec = 55
    plain = h.NetCon(None, synapse)
    tmgsyn.set_plasticity(plain, u0=0.5)
    tmgsyn.set_plasticity(plain, tau_facil=0)
    assert [plain.weight[k] for k in (5, 6, 7, 8)] == [0.04, 55, 0, 0.5]
    refused(ValueError, "U = 0", lambda: tmgsyn.set_plasticity(plain, U=0, u0=0))
    refused(ValueError, "must be a NetCon", lambda: tmgsyn.set_plasticity(synapse, U=0.1))
    static = h.ExpSyn(section(0.5))
    refused(ValueError, "got ExpSyn", lambda: tmgsyn.set_plasticity(h.NetCon(None, static), U=1))


@check
def a_bad_argument_is_named_and_leaves_nothing_behind():
    section = cell()
    for given, message in [
        ({"U": 2}, "U must lie in [0, 1], got 2"),
        ({"u0": math.nan}, "u0 must lie in [0, 1], got nan"),
        ({"tau_rec": -1}, "tau_rec must be finite and 0 or more, got -1"),
        ({"tau_facil": 10**400}, "tau_facil must be finite"),
        ({"e": "0"}, "e must be a number"),
        ({"weight": math.inf}, "weight must be finite"),
        ({"delay": -1}, "delay must be finite and 0 or more"),
        ({"tau_1": 0}, "two states need a tau_decay"),
        ({"tau_rise": 3}, "tau_rise must be below 0.9999 of the decay time of 3 ms"),
        ({"U": 0, "u0": 0.5}, "needs u0 = 0"),
        ({"preset": "fast"}, "preset must be depressing or facilitating"),
        ({"threshold": 0}, "threshold needs a segment"),
        ({"segment": section}, "such as soma(0.5)"),
        *(({"source": s}, "source must be") for s in (section, -1, 2**31, True, 1.0, h.Vector())),
    ]:
        arguments = {"source": None, "segment": section(0.5), "weight": 1} | given
        refused(ValueError, message, lambda: tmgsyn.connect(**arguments))  # noqa: B023
    gc.collect()
    assert synapses() == 0


@check
def hoc_connects_in_the_same_way():
    h("""
    create target, watched
    objref made, nothing, from, stimulus
    made = new List()
    stimulus = new NetStim()
    target nseg = 3
    watched nseg = 3
    watched from = new SectionRef()
    target {
        made.append(tmgsyn_connect(nothing, 0.4, "depressing", "weight", 2, "u0", 0.1))
        made.append(tmgsyn_connect(stimulus, 0.6, "weight", 3, "e", 0, "delay", 4))
        made.append(tmgsyn_connect(7, 0.9, "facilitating", "weight", 1, "e", 0, "U", 0))
        made.append(tmgsyn_connect(from, 0.5, "weight", 1, "source_x", 0.9, "threshold", -3, \\
                                   "e", 0, "tau_1", 0, "tau_decay", 5, "tau_rise", 1))
        made.append(tmgsyn_connect(nothing, 0.5, "weight", 1, "e", 1e-12))
    }
    made.o(1).set("tau_rec", 60)
    """)
    rows = [[c.netcon.weight[k] for k in (0, 5, 6, 7, 8)] + [c.netcon.delay] for c in h.made]
    assert rows[:3] == [
        [2, 0.5, 800, 0, 0.1, 1],
        [3, 0.04, 60, 1000, 0, 4],
        [1, 0, 100, 1000, 0, 1],
    ]
    assert [c.netcon.syn() == c.synapse for c in h.made] == [True] * 5
    assert h.made[0].synapse == h.made[1].synapse
    assert synapses() == 4
    assert (h.made[1].netcon.pre(), h.made[2].netcon.srcgid()) == (h.stimulus, 7)
    assert (h.made[3].netcon.preseg(), h.made[3].netcon.threshold) == (h.watched(0.9), -3)
    assert [getattr(h.made[3].synapse, n) for n in ("tau_1", "tau_decay", "tau_rise")] == [0, 5, 1]
    run([h.made[0].netcon, h.made[2].netcon])
    assert h.made[0].synapse.g > 0
    assert h.made[2].synapse.g == 0
    assert h.float_epsilon == 1e-11
    h.made.remove(0)
    assert synapses() == 4
    h.made.remove_all()
    assert synapses() == 0
    for arguments in [
        '"U", 0.5',
        '"weight", 1, "g", 1',
        '"fast", "weight", 1',
        '"weight"',
        '"weight", 1, 2',
        '"weight", 1, "U", 0, "u0", 0.5',
    ]:
        assert not h(f"target tmgsyn_connect(nothing, 0.5, {arguments})")


for function in CHECKS:
    function()
    print("passed:", function.__name__)
    gc.collect()
