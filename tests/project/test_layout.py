"""The rules of docs/contributing.md for the folders of cpp/."""

import re

from support import ROOT

CPP = ROOT / "cpp"
ORDER = [
    "include",
    "model",
    "fit",
    "system",
    "scenario",
    "files",
    "engines",
    "harness",
    "report",
    "cli",
]


def test_a_folder_uses_only_those_above_it():
    sources = list(CPP.rglob("*.?pp"))
    assert len(sources) > 100
    for source in sources:
        allowed = ORDER[: ORDER.index(source.relative_to(CPP).parts[0]) + 1]
        for used in re.findall(r'#include "(\w+)/', source.read_text()):
            assert used in allowed or used not in ORDER, f"{source} includes from {used}/"


def test_no_folder_is_crowded():
    for folder in filter(lambda path: path.is_dir(), CPP.rglob("*")):
        assert len(list(folder.glob("*.?pp"))) <= 16, f"{folder} wants a subfolder"
