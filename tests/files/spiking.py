"""What the tests of spike files share."""

import csv
import io
import re
import shlex
from pathlib import Path

from support import tmgsyn

# Times in ms and ids, and the trains that they make, by ascending id.
ROWS = [(10.5, 7), (12.25, 3), (1020.125, 7), (2000.0, 12), (4.1, 3)]
TRAINS = [[4.1, 12.25], [10.5, 1020.125], [2000.0]]
TIMES = [time for time, _ in ROWS]
IDS = [number for _, number in ROWS]


def saved(content, name="spikes.txt"):
    """A file with these bytes, or with this text as UTF-8."""
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return Path(name)


def delivered(*words, **options):
    """The trains that `simulate` delivers, and what it says on standard error."""
    result = tmgsyn("simulate", *words, "-o", "/dev/null", "--events", "-", **options)
    trains = {}
    for row in csv.DictReader(io.StringIO(result.stdout)):
        trains.setdefault(int(row["stream"]), []).append(float(row["t"]))
    return [trains.get(stream, []) for stream in range(max(trains) + 1)], result.stderr


def read(path, flags="", **options):
    return delivered("--spikes", path, "--dt", 1, *shlex.split(flags), **options)


def advice(message):
    """What a message says that each set of flags gives."""
    return dict(re.findall(r"; (--[^;\n]+) gives ([^;\n]+)", message))


def refusal(*words, **options):
    """The one message with which the program refuses these arguments."""
    result = tmgsyn(*words, code=2, **options)
    errors = [line for line in result.stderr.splitlines() if line.startswith("tmgsyn: error: ")]
    assert errors == result.stderr.splitlines()[-1:] != []
    assert result.stdout == ""
    return errors[0]


def refused(path, flags="", **options):
    """The message for a spike file. Any advice in it is followed, and must give what it says."""
    message = refusal("simulate", "--spikes", path, *shlex.split(flags), **options)
    for more, outcome in advice(message).items():
        words = shlex.split(f"{flags} {more}")
        settings = dict(zip(words[::2], words[1::2], strict=True))
        if "which need --sample-rate HZ" in outcome:  # at 1000 Hz, a count is a ms
            settings["--sample-rate"] = "1000"
            outcome = outcome.split(" counts")[0]
        words = [f"{flag}={value}" for flag, value in settings.items()]
        said = tmgsyn("simulate", "--spikes", path, *words, "--tstop", 1, **options).stderr
        assert f"; {outcome}" in said
    return message
