"""The network of examples/network, and larger ones with the same inputs to each cell."""

import pickle
import random
import sys
from dataclasses import replace
from pathlib import Path

from workload import Workload

sys.path.append(str(Path(__file__).resolve().parents[1] / "examples" / "network"))
import export
from circuit import CELLS, Input, draw_cell


def create(folder: Path, copies: int, tstop: float) -> Workload:
    """Each cell is drawn anew for each copy, and each input comes from any copy of its source."""
    choose = random.Random(1).randrange
    cells = []
    for index in range(CELLS):
        for copy in range(copies):
            cell = draw_cell(index, seed=1 + copy)
            inputs = [
                Input(**vars(each) | {"source": each.source * copies + choose(copies)})
                for each in cell.inputs
            ]
            cells.append(replace(cell, inputs=inputs))
    folder.mkdir()
    (folder / "circuit").write_bytes(pickle.dumps((cells, tstop)))
    (folder / "circuit.txt").write_text(export.text(cells))
    return Workload(folder)
