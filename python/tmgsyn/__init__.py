"""The Tsodyks-Markram synapse: its NEURON mechanisms, and its C++ port on NumPy arrays."""

from importlib.metadata import version as _version
from pathlib import Path as _Path

from . import _port, batch
from . import mechanisms as _mechanisms
from .mechanisms import NeuronError
from .port import Events, Traces, releases, simulate

__all__ = ["Events", "NeuronError", "Traces", "batch", "load", "releases", "simulate"]
__version__ = _version("tmgsyn")
# Not this file's folder, which in an editable install is the checkout's.
_PREFIX = _Path(_port.__file__).parent


def load(*, coreneuron: bool = False) -> None:
    """Makes `h.tmgsyn` and `h.tmgsyn_stable` available in NEURON.

    The first call for a NEURON version compiles them into a per-user cache. Any number of calls
    is safe, from any number of processes. A mechanism that already has one of the names stays
    in place, with a warning.

    With `coreneuron`, they are compiled for CoreNEURON too, and it is told where to find them.
    Raises NeuronError if NEURON is missing or cannot compile or load them.
    """
    _mechanisms.load(_PREFIX / "share" / "tmgsyn" / "mod", coreneuron)
