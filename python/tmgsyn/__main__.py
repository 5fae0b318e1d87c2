"""The `tmgsyn` command: hands this process over to the program that the package carries."""

import os
import signal
import sys
from importlib.util import find_spec

from . import _installed


def environment() -> dict[str, str]:
    """That of this process, and this Python for NEURON if it has one and no other is named."""
    neuron = find_spec("neuron")
    # A mere folder named neuron has no origin.
    if neuron and neuron.origin and not os.environ.get("TMGSYN_PYTHON"):
        return {**os.environ, "TMGSYN_PYTHON": sys.executable}
    return dict(os.environ)


def main() -> None:
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    try:
        program = _installed("bin/tmgsyn")
    except ImportError as error:
        print(f"tmgsyn: {error}", file=sys.stderr)
        sys.exit(3)
    os.execve(program, [str(program), *sys.argv[1:]], environment())


if __name__ == "__main__":
    main()
