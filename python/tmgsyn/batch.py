"""Many synapses at once, with vector instructions and threads. Units are ms, mV, µS and nA.

Each synapse has one stream. In trains, synapse k has the ascending spikes
`times[offsets[k]:offsets[k + 1]]`, and contiguous float64 arrays are not copied. Each parameter is
one value for all, or an array with a value for each. The GIL is released. Bad arguments raise
ValueError.
"""

from __future__ import annotations

import threading
from collections.abc import Mapping
from numbers import Integral
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _batch
from ._batch import instruction_set
from .port import _number

__all__ = ["Batch", "Conductances", "Samples", "Sums", "instruction_set", "releases"]
_Floats = NDArray[np.float64]


class Samples(NamedTuple):
    """An entry after each step. g and i are sums over the synapses."""

    t: _Floats
    g: _Floats
    i: _Floats
    v: _Floats


class Sums(NamedTuple):
    """A row for each step and a column for each cell, whose current is then g*v - ge."""

    g: _Floats
    ge: _Floats


def releases(
    times: ArrayLike,
    offsets: ArrayLike,
    *,
    preset: Literal["depressing", "facilitating"] | None = None,
    U: ArrayLike | None = None,
    tau_1: ArrayLike | None = None,
    tau_rec: ArrayLike | None = None,
    tau_facil: ArrayLike | None = None,
    u0: ArrayLike | None = None,
    tau_rise: ArrayLike | None = None,
    tau_decay: ArrayLike | None = None,
    threads: int = 1,
    out: _Floats | None = None,
) -> _Floats:
    """The release x*u of every spike, in the order of `times`; in `out` if that is given."""
    spikes, bounds = _trains(times, offsets)
    columns = _columns(U=U, tau_1=tau_1, tau_rec=tau_rec, tau_facil=tau_facil, u0=u0)
    columns |= _columns(tau_rise=tau_rise, tau_decay=tau_decay)
    result = _output(out, len(spikes), [spikes, bounds, *columns.values()])
    _batch.releases(spikes, bounds, _preset(preset), columns, result, _whole("threads", threads))
    return result


class Batch:
    """`size` synapses on one passive compartment, under NEURON's fixed step, from t = 0."""

    def __init__(
        self,
        size: int,
        *,
        preset: Literal["depressing", "facilitating"] | None = None,
        e: ArrayLike | None = None,
        U: ArrayLike | None = None,
        tau_1: ArrayLike | None = None,
        tau_rec: ArrayLike | None = None,
        tau_facil: ArrayLike | None = None,
        u0: ArrayLike | None = None,
        tau_rise: ArrayLike | None = None,
        tau_decay: ArrayLike | None = None,
        weight: ArrayLike | None = None,
        cell: Mapping[str, float] | None = None,
        dt: float = 0.025,
        secondorder: int = 0,
        threads: int = 1,
    ) -> None:
        if not isinstance(cell, Mapping | None):
            raise ValueError(f"cell must be a mapping such as {{'L': 30}}, got {cell!r}")
        self._native = _batch.Batch(
            _whole("size", size),
            _preset(preset),
            _columns(U=U, tau_1=tau_1, tau_rec=tau_rec, tau_facil=tau_facil, u0=u0)
            | _columns(e=e, tau_rise=tau_rise, tau_decay=tau_decay, weight=weight),
            {str(name): _number(name, value) for name, value in (cell or {}).items()},
            _number("dt", dt),
            _whole("secondorder", secondorder),
            _whole("threads", threads),
        )
        self._lock = threading.Lock()
        self._fed: list[NDArray[Any]] = []

    def feed(self, times: ArrayLike, offsets: ArrayLike) -> None:
        """Adds spikes: all at once, or those of the next stretch of time.

        `times` is read as the steps are taken, so leave it as it is until the next feed is done.
        """
        spikes, bounds = _trains(times, offsets)
        bounds = bounds.copy()  # a later change to these would reach outside `times`
        with self._lock:
            self._native.feed(spikes, bounds)
            self._fed = [spikes, bounds]

    def advance(self, steps: int, *, out: _Floats | None = None) -> Samples:
        """Takes the steps. The result is a view of `out`, of shape (4, steps), if that is given."""
        with self._lock:
            samples = Samples(*_output(out, (4, _whole("steps", steps)), self._fed))
            self._native.advance(samples)
        return samples


class Conductances:
    """`size` synapses of a network whose cells are the caller's own, from t = 0.

    `targets` has each synapse's cell; without it, all are on cell 0. `cells` is their number,
    by default one more than the highest target.
    """

    def __init__(
        self,
        size: int,
        *,
        targets: ArrayLike | None = None,
        cells: int | None = None,
        preset: Literal["depressing", "facilitating"] | None = None,
        e: ArrayLike | None = None,
        U: ArrayLike | None = None,
        tau_1: ArrayLike | None = None,
        tau_rec: ArrayLike | None = None,
        tau_facil: ArrayLike | None = None,
        u0: ArrayLike | None = None,
        tau_rise: ArrayLike | None = None,
        tau_decay: ArrayLike | None = None,
        weight: ArrayLike | None = None,
        dt: float = 0.025,
    ) -> None:
        size = _whole("size", size)
        wiring = _flat("targets", [] if targets is None else targets, "iu")
        if targets is not None and len(wiring) != size:
            raise ValueError(f"the number of targets must be {size}, got {len(wiring)}")
        self._cells = _whole("cells", wiring.max(initial=0) + 1 if cells is None else cells)
        self._native = _batch.Conductances(
            size,
            _preset(preset),
            _columns(U=U, tau_1=tau_1, tau_rec=tau_rec, tau_facil=tau_facil, u0=u0)
            | _columns(e=e, tau_rise=tau_rise, tau_decay=tau_decay, weight=weight),
            self._cells,
            wiring,
            _number("dt", dt),
        )
        self._lock = threading.Lock()

    @property
    def cells(self) -> int:
        return self._cells

    @property
    def time(self) -> float:
        """The start of the next step."""
        with self._lock:
            return self._native.time()

    def receive(self, synapses: ArrayLike, times: ArrayLike) -> None:
        """Copies spikes for any steps still to come: synapses[n] gets one at times[n]."""
        pairs = _flat("synapses", synapses, "iu"), _flat("times", times, "iuf")
        with self._lock:
            self._native.receive(*pairs)

    def advance(self, steps: int, *, out: _Floats | None = None) -> Sums:
        """Takes the steps. The result is a view of `out`, of shape (2, steps, cells), if given."""
        both = _output(out, (2, _whole("steps", steps), self._cells), [])
        with self._lock:
            self._native.advance(both)
        return Sums(both[0], both[1])

    def save(self) -> bytes:
        """All that changes in a run, waiting spikes included."""
        with self._lock:
            return self._native.save()

    def restore(self, saved: bytes) -> None:
        """Goes on from what an object that was made from the same arguments has saved."""
        if not isinstance(saved, bytes | bytearray | memoryview):
            raise ValueError(f"saved must be the bytes from save(), got {type(saved).__name__}")
        with self._lock:
            self._native.restore(bytes(saved))


def _preset(name: object) -> str:
    if not isinstance(name, str | None):
        raise ValueError(f"preset must be a name, got {name!r}")
    return "facilitating" if name is None else name  # which is the mechanism's defaults


def _whole(name: str, value: object) -> int:
    if not isinstance(value, (int, Integral)) or not 0 <= int(value) < 2**31:
        raise ValueError(f"{name} must be a whole number from 0 to 2**31 - 1, got {value!r}")
    return int(value)


def _flat(name: str, values: ArrayLike, kinds: str) -> NDArray[Any]:
    wanted = np.float64 if "f" in kinds else np.int64
    array = np.atleast_1d(values)
    if array.ndim != 1 or (array.dtype.kind not in kinds and array.size > 0):
        numbers = "numbers" if "f" in kinds else "whole numbers"
        raise ValueError(f"{name} must be flat, of {numbers}; got {array.shape} of {array.dtype}")
    array = np.ascontiguousarray(array, wanted)
    return array if array.flags.aligned else array.copy()


def _trains(times: ArrayLike, offsets: ArrayLike) -> tuple[_Floats, NDArray[np.int64]]:
    return _flat("times", times, "iuf"), _flat("offsets", offsets, "iu")


def _columns(**given: ArrayLike | None) -> dict[str, _Floats]:
    return {name: _flat(name, value, "iuf") for name, value in given.items() if value is not None}


def _output(
    out: _Floats | None, shape: int | tuple[int, ...], inputs: list[NDArray[Any]]
) -> _Floats:
    if out is None:
        return np.empty(shape)
    wanted = (shape,) if isinstance(shape, int) else shape
    fits = isinstance(out, np.ndarray) and out.dtype == np.float64 and out.shape == wanted
    if not (fits and out.flags.carray):
        raise ValueError(f"out must be a writable, contiguous float64 array of shape {wanted}")
    if any(np.may_share_memory(out, array) for array in inputs):
        raise ValueError("out must not overlap an input")
    return out
