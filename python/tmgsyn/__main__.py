"""The `tmgsyn` command: hands this process over to the program that the package carries."""

import os
import signal
import sys
from importlib.util import find_spec

from . import _installed


def main() -> None:
    neuron = find_spec("neuron")
    # A mere folder named neuron has no origin.
    if neuron and neuron.origin and not os.environ.get("TMGSYN_PYTHON"):
        os.environ["TMGSYN_PYTHON"] = sys.executable
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    try:
        program = _installed("bin/tmgsyn")
    except ImportError as error:
        print(f"tmgsyn: {error}", file=sys.stderr)
        sys.exit(3)
    os.execv(program, [str(program), *sys.argv[1:]])


if __name__ == "__main__":
    main()
