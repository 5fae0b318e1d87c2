"""NetCons with plasticity of their own, on point processes of `tmgsyn_net` that they share.

`tmgsyn run` offers this file to models without the package, so it imports nothing from it, and
runs on Python 3.9.
"""

from __future__ import annotations

import functools
import math
import weakref
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any, Literal

Preset = Literal["depressing", "facilitating"]

_SHARED = ("e", "tau_1", "tau_rise", "tau_decay")
_OWN = {"U": 5, "tau_rec": 6, "tau_facil": 7, "u0": 8}  # with their places in NetCon.weight
_DEFAULTS = {"e": -90.0, "tau_1": 3.0, "tau_rise": 0.0, "tau_decay": 0.0}
_DEFAULTS |= {"U": 0.04, "tau_rec": 100.0, "tau_facil": 1000.0, "u0": 0.0}
_PRESETS = {
    "depressing": _DEFAULTS | {"e": 0.0, "U": 0.5, "tau_rec": 800.0, "tau_facil": 0.0},
    "facilitating": _DEFAULTS,
}
_RANGES = {
    **dict.fromkeys(("e", "weight", "threshold"), (-math.inf, math.inf, "be finite")),
    **dict.fromkeys(("U", "u0"), (0, 1, "lie in [0, 1]")),
}
_TIME_RANGE = (0, math.inf, "be finite and 0 or more")


class _Target:
    """A point process. A NetCon does not keep its target alive, so each connection holds this."""

    def __init__(self, segment: Any, shared: tuple[float, ...]) -> None:
        self.synapse = synapse = _neuron().h.tmgsyn_net(segment)
        synapse.e, synapse.tau_1, synapse.tau_rise, synapse.tau_decay = shared
        # A NetCon whose U is 0 falls back on these, which release nothing either.
        for name in _OWN:
            setattr(synapse, name, 0)

    def serves(self, segment: Any, shared: tuple[float, ...]) -> bool:
        """The model may have changed or moved the point process, or deleted its section."""
        synapse = self.synapse
        return bool(
            synapse.has_loc()
            and synapse.get_segment() == segment
            and (synapse.e, synapse.tau_1, synapse.tau_rise, synapse.tau_decay) == shared
        )


_targets: weakref.WeakValueDictionary[object, _Target] = weakref.WeakValueDictionary()


def connect(
    source: Any,
    segment: Any,
    *,
    weight: float,
    delay: float = 1,
    threshold: float | None = None,
    preset: Preset | None = None,
    e: float | None = None,
    tau_1: float | None = None,
    tau_rise: float | None = None,
    tau_decay: float | None = None,
    U: float | None = None,
    tau_rec: float | None = None,
    tau_facil: float | None = None,
    u0: float | None = None,
) -> Any:
    """A NetCon from `source` to a `tmgsyn_net` on `segment`. Keep it, as you would any NetCon.

    The source is a segment whose voltage is watched, a NetStim or other artificial cell, a gid,
    or None. A parameter that is not given is the preset's, or without one the mechanism's.
    Connections to one compartment with equal e, tau_1, tau_rise and tau_decay share a point
    process, which lives as long as they do. The NetCon has it as `synapse`, and also has `U`,
    `tau_rec`, `tau_facil` and `u0`, which can be set. Raises ValueError for a bad argument.
    """
    segment_type, hoc_type, connection_type = _types()
    if not isinstance(segment, segment_type):
        raise ValueError(f"segment must be a segment, such as soma(0.5), got {segment!r}")
    given = {"e": e, "tau_1": tau_1, "tau_rise": tau_rise, "tau_decay": tau_decay}
    given |= {"U": U, "tau_rec": tau_rec, "tau_facil": tau_facil, "u0": u0}
    values = (_DEFAULTS if preset is None else _preset(preset)) | _numbers(given)
    _check_waveform(values)
    weight, delay = _number("weight", weight), _number("delay", delay)
    if threshold is not None:
        threshold = _number("threshold", threshold)
        if not isinstance(source, segment_type):
            raise ValueError(f"threshold needs a segment as the source, got {source!r}")

    shared = tuple([values[name] for name in _SHARED])
    key = (hash(segment), shared)  # the segment itself would keep its section alive
    target = _targets.get(key)
    if target is None or not target.serves(segment, shared):
        target = _targets[key] = _Target(segment, shared)

    if isinstance(source, segment_type):
        netcon = connection_type(source._ref_v, target.synapse, sec=source.sec)
    elif source is None or _is_gid(source):
        netcon = connection_type(None, target.synapse)
        if source is not None:
            _context().gid_connect(int(source), target.synapse, netcon)
    elif isinstance(source, hoc_type) and hasattr(source, "has_loc"):
        netcon = connection_type(source, target.synapse)
    else:
        raise ValueError(
            "source must be a segment, a point process such as a NetStim, "
            f"a gid from 0 to 2**31 - 1, or None, got {source!r}"
        )
    _write(netcon, values)
    netcon._held = target, source
    netcon.weight[0], netcon.delay = weight, delay
    if threshold is not None:
        netcon.threshold = threshold
    return netcon


def set_plasticity(
    netcon: Any,
    *,
    U: float | None = None,
    tau_rec: float | None = None,
    tau_facil: float | None = None,
    u0: float | None = None,
) -> None:
    """Gives any NetCon whose target is a `tmgsyn_net` parameters of its own.

    Those that are not given keep the values they have for this NetCon, which at first are the
    point process's. Raises ValueError for a bad argument.
    """
    is_netcon = isinstance(netcon, _types()[1]) and netcon.hname().startswith("NetCon[")
    if not is_netcon:
        raise ValueError(f"netcon must be a NetCon, got {netcon!r}")
    if not str(netcon.syn()).startswith("tmgsyn_net["):
        raise ValueError(f"the NetCon's target must be a tmgsyn_net, got {netcon.syn()}")
    given = {"U": U, "tau_rec": tau_rec, "tau_facil": tau_facil, "u0": u0}
    _write(netcon, _read(netcon) | _numbers(given))


def _read(netcon: Any) -> dict[str, float]:
    synapse, weight = netcon.syn(), netcon.weight
    # What was written beside a U of 0 must come back once U is raised.
    if any(weight[place] for place in _OWN.values()) and (weight[5] or _is_silent(synapse)):
        return {name: weight[place] for name, place in _OWN.items()}
    return {name: getattr(synapse, name) for name in _OWN}


def _write(netcon: Any, values: Mapping[str, float]) -> None:
    if values["U"] == 0 and (values["u0"] != 0 or not _is_silent(netcon.syn())):
        raise ValueError(
            "U = 0 hands a NetCon over to its point process, "
            "so it needs u0 = 0, and U = u0 = 0 on the point process"
        )
    weight = netcon.weight
    for name, place in _OWN.items():
        weight[place] = values[name]


def _is_silent(synapse: Any) -> bool:
    return bool(synapse.U == 0 and synapse.u0 == 0)


@functools.cache
def _neuron() -> Any:
    import neuron  # not before it is needed: the rest of the package works without it

    if not neuron.h.name_declared("tmgsyn_net"):
        raise RuntimeError("NEURON has no tmgsyn_net; call tmgsyn.load() first")
    return neuron


@functools.cache
def _context() -> Any:
    return _neuron().h.ParallelContext()


@functools.cache
def _types() -> tuple[Any, Any, Any]:
    """The types of a segment, of a hoc object and of what `connect` returns."""
    neuron = _neuron()
    h = neuron.h

    def own(name: str) -> property:
        return property(
            lambda self: _read(self)[name],
            lambda self, value: set_plasticity(self, **{name: _number(name, value)}),
        )

    def shared(name: str) -> property:
        return property(lambda self: getattr(self.syn(), name))

    members = {
        "__slots__": ("_held",),  # so that setting a misspelt name is an error
        "synapse": property(lambda self: self.syn()),
        **{name: shared(name) for name in _SHARED},
        **{name: own(name) for name in _OWN},
    }
    base = h.NetCon if isinstance(h.NetCon, type) else neuron.hclass(h.NetCon)  # NEURON 9, or 8
    return neuron.nrn.Segment, neuron.hoc.HocObject, type("Connection", (base,), members)


def _is_gid(source: Any) -> bool:
    whole = type(source) is int or (not isinstance(source, bool) and isinstance(source, Integral))
    return whole and bool(0 <= source < 2**31)


def _preset(name: object) -> dict[str, float]:
    if not isinstance(name, str) or name not in _PRESETS:
        raise ValueError(f"preset must be {' or '.join(_PRESETS)}, got {name!r}")
    return _PRESETS[name]


def _numbers(given: Mapping[str, object]) -> dict[str, float]:
    return {name: _number(name, value) for name, value in given.items() if value is not None}


def _number(name: str, value: Any) -> float:
    if type(value) not in (float, int) and not isinstance(value, Real):  # the latter is slow
        raise ValueError(f"{name} must be a number, got {value!r}")
    low, high, rule = _RANGES.get(name, _TIME_RANGE)
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if not (math.isfinite(number) and low <= number <= high):
        raise ValueError(f"{name} must {rule}, got {number:.15g}")
    return number


def _check_waveform(values: Mapping[str, float]) -> None:
    decay = values["tau_decay"] or values["tau_1"]
    if decay == 0:
        raise ValueError("tau_1 must be finite and above 0, got 0; two states need a tau_decay")
    if values["tau_rise"] >= 0.9999 * decay:
        raise ValueError(
            f"tau_rise must be below 0.9999 of the decay time of {decay:.15g} ms, "
            f"got {values['tau_rise']:.15g}"
        )
