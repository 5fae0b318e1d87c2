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
