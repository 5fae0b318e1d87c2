"""The C++ port on NumPy arrays. Units are NEURON's: ms, mV, µS, nA."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal

import numpy as np
import tomli_w
from numpy.typing import ArrayLike, NDArray

from . import _port


@dataclass(frozen=True, eq=False, kw_only=True)
class Events:
    """An entry for each spike, by time. x is the value before it; u, y and z those after it."""

    t: NDArray[np.float64]
    synapse: NDArray[np.int64]
    stream: NDArray[np.int64]
    x: NDArray[np.float64]
    u: NDArray[np.float64]
    y: NDArray[np.float64]
    z: NDArray[np.float64]
    release: NDArray[np.float64]


@dataclass(frozen=True, eq=False, kw_only=True)
class Traces:
    """An entry for each step, as NEURON records it. g and i are sums over the synapses."""

    t: NDArray[np.float64]
    g: NDArray[np.float64]
    i: NDArray[np.float64]
    v: NDArray[np.float64]
    events: Events


def releases(
    spikes: ArrayLike,
    *,
    preset: Literal["depressing", "facilitating"] | None = None,
    U: float | None = None,
    tau_1: float | None = None,
    tau_rec: float | None = None,
    tau_facil: float | None = None,
    u0: float | None = None,
    tau_rise: float | None = None,
    tau_decay: float | None = None,
) -> NDArray[np.float64]:
    """The share x*u of its resources that one stream releases at each of these times.

    The times may come in any order, and the result is in that order. A parameter that is not
    given is the preset's, or without one the mechanism's. Raises ValueError for a bad argument.
    """
    if not isinstance(preset, str | None):
        raise ValueError(f"preset must be a name, got {preset!r}")
    given = {"U": U, "tau_1": tau_1, "tau_rec": tau_rec, "tau_facil": tau_facil, "u0": u0}
    given |= {"tau_rise": tau_rise, "tau_decay": tau_decay}
    settings = {name: _number(name, value) for name, value in given.items() if value is not None}
    times = _times(spikes)
    order = np.argsort(times, kind="stable")
    amounts = np.empty_like(times)
    amounts[order] = _port.releases(times[order], preset, settings)
    return amounts


def simulate(scenario: str | os.PathLike[str] | Mapping[str, Any]) -> Traces:
    """Runs a scenario: the path of a TOML file, or a mapping with the keys of one.

    Raises ValueError for a scenario that cannot be read or is not valid.
    """
    if isinstance(scenario, Mapping):
        text = tomli_w.dumps(_plain("scenario", scenario))
        try:
            samples, events = _port.simulate("scenario", text)
        except ValueError as error:
            # The caller has never seen the text whose lines the reader counts.
            raise ValueError(re.sub(r"^line \d+: ", "", str(error))) from None
    elif isinstance(scenario, str | os.PathLike):
        samples, events = _port.simulate(scenario, None)
    else:
        raise ValueError(f"scenario must be a path or a mapping, got {type(scenario).__name__}")
    return Traces(**samples, events=Events(**events))


def _number(name: str, value: object) -> float:
    if not isinstance(value, Real):
        raise ValueError(f"{name} must be a number, got {value!r}")
    try:
        return float(value)
    except OverflowError as error:
        raise ValueError(f"{name} must be finite: {error}") from None


def _times(spikes: ArrayLike) -> NDArray[np.float64]:
    rule = "spikes must be a flat sequence of times"
    try:
        array = np.asarray(spikes)
    except ValueError as error:
        raise ValueError(f"{rule}: {error}") from None
    if array.ndim != 1 or array.dtype.kind not in "iuf":
        raise ValueError(f"{rule}, got shape {array.shape} of {array.dtype}")
    times = array.astype(np.float64, copy=False)
    bad = np.flatnonzero(~np.isfinite(times) | (times < 0))
    if bad.size:
        raise ValueError(f"spikes[{bad[0]}] must be finite and 0 or more, got {times[bad[0]]}")
    return times


def _plain(name: str, value: Any) -> Any:
    """The same data in the types that TOML has."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, int | float | str):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {str(key): _plain(key, item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(name, item) for item in value]
    raise ValueError(f"{name} cannot be {value!r}")
