"""Makes a function that `tmgsyn.verify` would take into a command for `tmgsyn verify --port`."""

import csv
import json
import sys
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

Scenario = dict[str, Any]
Columns = Mapping[str, Iterable[float]]


def serve(simulate: Callable[[Scenario], Columns]) -> None:
    scenario, results = map(Path, sys.argv[1:])
    columns = simulate(json.loads(scenario.read_text()))
    with results.open("w", newline="") as file:
        csv.writer(file).writerows([columns, *zip(*columns.values(), strict=True)])
