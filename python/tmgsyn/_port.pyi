from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import NDArray

_Columns = dict[str, NDArray[Any]]

def releases(
    ascending: NDArray[np.float64], preset: str | None, settings: dict[str, float], /
) -> NDArray[np.float64]: ...
def simulate(path: str | PathLike[str], text: str | None, /) -> tuple[_Columns, _Columns]: ...
