from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]
_Columns = dict[str, _Floats]

def instruction_set() -> str: ...
def releases(
    times: _Floats,
    offsets: NDArray[np.int64],
    preset: str,
    columns: _Columns,
    out: _Floats,
    threads: int,
    /,
) -> None: ...

class Batch:
    def __init__(
        self,
        size: int,
        preset: str,
        columns: _Columns,
        cell: dict[str, float],
        dt: float,
        secondorder: int,
        threads: int,
        /,
    ) -> None: ...
    def feed(self, times: _Floats, offsets: NDArray[np.int64], /) -> None: ...
    def advance(self, out: Sequence[_Floats], /) -> None: ...

class Conductances:
    def __init__(
        self,
        size: int,
        preset: str,
        columns: _Columns,
        cells: int,
        targets: NDArray[np.int64],
        dt: float,
        /,
    ) -> None: ...
    def receive(self, synapses: NDArray[np.int64], times: _Floats, /) -> None: ...
    def advance(self, out: _Floats, /) -> None: ...
    def time(self) -> float: ...
    def save(self) -> bytes: ...
    def restore(self, saved: bytes, /) -> None: ...
