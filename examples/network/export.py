"""Prints the network that network.py draws, as the numbers that network.cpp reads."""

import argparse
from collections import Counter
from collections.abc import Sequence

from circuit import CELLS, DELAY, DT, RESET, TAU_1, TAU_M, THRESHOLD, Cell, draw_cell


def text(cells: Sequence[Cell]) -> str:
    """The constants, then two tables that start with their lengths: cells, and synapses."""
    inputs = [(each, target) for target, cell in enumerate(cells) for each in cell.inputs]
    inputs.sort(key=lambda pair: pair[0].source)
    fan_out = Counter(each.source for each, _ in inputs)
    rows: list[tuple[float, ...]] = [(TAU_M, TAU_1, THRESHOLD, RESET, DELAY, DT), (len(cells),)]
    rows += [(c.drive, c.v_init, c.refractory, fan_out[k]) for k, c in enumerate(cells)]
    rows += [(len(inputs),)]
    rows += [(target, c.strength, c.U, c.tau_rec, c.tau_facil) for c, target in inputs]
    return "\n".join(" ".join(map(str, row)) for row in rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    seed = parser.parse_args().seed
    print(text([draw_cell(index, seed) for index in range(CELLS)]))
