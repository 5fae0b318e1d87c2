"""From recorded amplitudes to parameters. docs/fit.md has the method."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _fit
from .port import _number


@dataclass(frozen=True)
class Estimate:
    """A value with its 95 % interval. A side on which the data set no limit is None."""

    value: float
    low: float | None
    high: float | None


@dataclass(frozen=True, eq=False, kw_only=True)
class Fit:
    """What `tmgsyn fit` reports. Printed, it is that command's table."""

    parameters: dict[str, Estimate]  # U, tau_rec, tau_facil and scale
    weight: Estimate | None  # µS, if the unit and the driving force give it
    sum_of_squares: float
    notes: list[str]
    fitted: NDArray[np.float64] = field(repr=False)  # in the shape of the amplitudes
    report: dict[str, Any] = field(repr=False)  # an entry of "fits" in the JSON report
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text.rstrip()


def fit(
    t: ArrayLike,
    amplitude: ArrayLike,
    *,
    sweep: ArrayLike | None = None,
    protocol: ArrayLike | None = None,
    sd: ArrayLike | None = None,
    count: ArrayLike | None = None,
    U: float | None = None,
    tau_rec: float | None = None,
    tau_facil: float | None = None,
    scale: float | None = None,
    tau_1: float | None = None,
    unit: str = "",
    driving_force: float | None = None,
) -> Fit:
    """Fits amplitude = scale*x*u to one cell's responses to stimuli at `t` ms.

    `amplitude` is flat, and the labels `sweep` and `protocol` tell its trains apart; or it has a
    row for each sweep, and `protocol` a label for each row. NaN or a mask marks a response that was
    not measured. Means come with `sd` and `count`. A parameter that is given is held; tau_1 always
    is, by default at 3 ms. Raises ValueError for a bad argument, and for data too few to fit.
    """
    measured = _floats("amplitude", amplitude)
    shape = measured.shape
    if len(shape) not in (1, 2):
        raise ValueError(f"amplitude must be flat or have a row for each sweep, got shape {shape}")
    if (sd is None) != (count is None):
        raise ValueError("means need both sd and count")
    if len(shape) == 2:
        if sweep is not None:
            raise ValueError("each row of amplitude is a sweep, so leave out sweep")
        sweep = np.arange(shape[0])
    if not isinstance(unit, str):
        raise ValueError(f"unit must be a name such as 'pA', got {unit!r}")

    def numbers(name: str, values: ArrayLike) -> NDArray[np.float64]:
        return _spread(name, _floats(name, values), shape).ravel()

    def labels(name: str, values: ArrayLike | None) -> list[str]:
        each = _spread(name, np.asarray("" if values is None else values), shape[:1])
        return [str(label) for label in np.repeat(each, shape[1:] or 1)]

    times = numbers("t", t)
    rows = np.column_stack(
        [
            times,
            measured.ravel(),
            numbers("sd", 0 if sd is None else sd),
            numbers("count", 1 if count is None else count),
        ]
    )
    trains: dict[tuple[str, str], list[int]] = {}
    for k, key in enumerate(zip(labels("protocol", protocol), labels("sweep", sweep), strict=True)):
        trains.setdefault(key, []).append(k)
    for train in trains.values():
        train.sort(key=times.__getitem__)
        if np.any(np.diff(times[train]) == 0):
            raise ValueError("a time stands twice in one train; tell the trains apart with sweep")

    given = {"U": U, "tau_rec": tau_rec, "tau_facil": tau_facil, "scale": scale, "tau_1": tau_1}
    document, text, amplitudes = _fit.fit(
        [(name, rows[train].tolist()) for (name, _), train in trains.items()],
        {name: _number(name, value) for name, value in given.items() if value is not None},
        unit,
        None if driving_force is None else _number("driving_force", driving_force),
    )
    fitted = np.empty(len(rows))
    fitted[np.concatenate(list(trains.values()))] = amplitudes
    report = json.loads(document)["fits"][0]
    return Fit(
        parameters={name: _estimate(entry) for name, entry in report["parameters"].items()},
        weight=report["weight"] and _estimate(report["weight"]),
        sum_of_squares=report["sum_of_squares"],
        notes=report["notes"],
        fitted=fitted.reshape(shape),
        report=report,
        _text=text,
    )


def _estimate(entry: dict[str, Any]) -> Estimate:
    return Estimate(entry["value"], entry["low"], entry["high"])


def _floats(name: str, values: ArrayLike) -> NDArray[np.float64]:
    try:
        array = np.ma.asarray(values)  # type: ignore[no-untyped-call, unused-ignore]
        if array.dtype.kind not in "iufO":
            raise TypeError(f"got {array.dtype}")
        return np.asarray(array.astype(np.float64).filled(np.nan))
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be an array of numbers: {error}") from None


def _spread(name: str, array: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    try:
        return np.broadcast_to(array, shape)
    except ValueError:
        raise ValueError(f"{name} has shape {array.shape}, and amplitude needs {shape}") from None
