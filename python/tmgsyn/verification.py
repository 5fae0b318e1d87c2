"""Checks a Python function as a port, with the `tmgsyn verify` that the package carries."""

import csv
import json
import os
import selectors
import shlex
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from . import _installed
from .__main__ import environment

Port = Callable[[dict[str, Any]], Mapping[str, Iterable[float]]]


class VerificationError(AssertionError):
    """The port differs. The message is the terminal's report, and `report` the JSON one."""

    def __init__(self, text: str, report: dict[str, Any] | None = None) -> None:
        super().__init__(text)
        self.report = report


def _flags(options: Mapping[str, object]) -> list[str]:
    words = []
    for name, given in options.items():
        flag = "--" + name.replace("_", "-")
        for value in given if isinstance(given, list | tuple) else [given]:
            if value is not None and value is not False:
                words.append(flag if value is True else f"{flag}={value}")
    return words


def _answer(port: Port, scenario: Path) -> None:
    """Writes the results beside the scenario, where the relay takes them."""
    columns = port(json.loads(scenario.read_bytes()))
    if not isinstance(columns, Mapping):
        raise TypeError(f"a port returns a dict of columns, not {type(columns).__name__}")
    numbers = {name: [float(value) for value in values] for name, values in columns.items()}
    if len({len(values) for values in numbers.values()}) > 1:
        lengths = ", ".join(f"{name} has {len(values)}" for name, values in numbers.items())
        raise ValueError(f"the port's columns differ in length: {lengths}")
    with scenario.with_name("results").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([numbers, *zip(*numbers.values(), strict=True)])


def _serve(port: Port, words: list[str], folder: Path) -> tuple[int, str, Exception | None]:
    """Runs the program, whose port is a relay to this process through two named pipes.

    Gives the exit code, the output, and the port's last exception. That does not end the run
    here, since the program expects a port to refuse some of the cases that shrinking makes.
    """
    os.mkfifo(folder / "asked")
    os.mkfifo(folder / "done")
    relay = (
        f'relay() {{ cd {shlex.quote(str(folder))} && cp "$1" scenario && echo >asked && '
        'read -r _ <done && mv results "$2"; }; relay'
    )
    command = [str(_installed("bin/tmgsyn")), "verify", f"--port={relay}", *words]
    output, error = b"", None
    with (
        (folder / "asked").open("r+b", buffering=0) as asked,
        (folder / "done").open("r+b", buffering=0) as done,
        selectors.SelectSelector() as selector,
        subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env=environment()
        ) as program,
    ):
        assert program.stdout is not None
        selector.register(asked, selectors.EVENT_READ)
        selector.register(program.stdout, selectors.EVENT_READ)
        try:
            while True:
                if selector.select()[0][0].fileobj is asked:
                    asked.read(1)
                    try:
                        _answer(port, folder / "scenario")
                        error = None
                    except Exception as raised:
                        error = raised
                    done.write(b"\n")
                elif more := os.read(program.stdout.fileno(), 1 << 16):
                    output += more
                else:
                    return program.wait(), output.decode(errors="replace"), error
        finally:
            program.terminate()


def verify(port: Port, *scenarios: str | os.PathLike[str], **options: object) -> dict[str, Any]:
    """Runs `tmgsyn verify --port` on a function, in this process, and returns the JSON report.

    The function gets a resolved scenario as a dict, and returns columns by name: `t` with any of
    `g`, `i` and `v`, or `t`, `synapse`, `stream` and `release`. Keywords are the command's flags:
    `converge=True`, `skip="singular-*"`, `html="report.html"`; a list repeats its flag.

    Raises VerificationError, an AssertionError, if the port differs; ValueError for bad input;
    the port's own exception; and RuntimeError if the run fails otherwise.
    """
    __tracebackhide__ = True  # for pytest
    if "timeout" in options:
        raise ValueError("a function cannot be interrupted, so there is no timeout")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(str(options.pop("json", None) or Path(folder, "report.json")))
        name = getattr(port, "__name__", "port")
        words = _flags({"function": name, "timeout": 1e6, "json": path, **options})
        files = [os.path.join(".", scenario) for scenario in scenarios]  # noqa: PTH118
        code, text, error = _serve(port, files + words, Path(folder))
        if code == 2:
            raise ValueError(text)
        if code not in (0, 1):
            hints = [line for line in text.splitlines() if line.startswith("answer: ")]
            if error is None:
                raise RuntimeError(text)
            if hints and hasattr(error, "add_note"):
                error.add_note(hints[0])
            raise error
        report: dict[str, Any] = json.loads(path.read_bytes())
    if code == 1:
        hidden = ("pass ", f"report: {folder}")
        shown = [line for line in text.splitlines() if not line.startswith(hidden)]
        raise VerificationError("\n".join([report["answer"], *shown[:-1]]), report)
    return report
