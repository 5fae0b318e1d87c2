"""The Tsodyks-Markram synapse: its NEURON mechanisms, and its C++ port on NumPy arrays."""

from collections.abc import Sequence as _Sequence
from importlib import import_module as _import_module
from pathlib import Path as _Path
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import mechanisms as _mechanisms
from .connections import connect, set_plasticity
from .mechanisms import NeuronError

__all__ = [
    "Estimate",
    "Events",
    "Fit",
    "NeuronError",
    "Traces",
    "VerificationError",
    "batch",
    "connect",
    "fit",
    "load",
    "releases",
    "set_plasticity",
    "simulate",
    "verify",
]
__version__: str

# load() and connect() need only NEURON, so the rest is imported on first use, from these modules.
_LAZY = {
    **dict.fromkeys(("port", "Events", "Traces", "releases", "simulate"), "port"),
    **dict.fromkeys(("VerificationError", "verify"), "verification"),
    **dict.fromkeys(("Estimate", "Fit", "fit"), "fitting"),
    "batch": "batch",
}

if _TYPE_CHECKING:
    from . import batch
    from .fitting import Estimate, Fit, fit
    from .port import Events, Traces, releases, simulate
    from .verification import VerificationError, verify
else:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return _import_module("importlib.metadata").version("tmgsyn")
        if name not in _LAZY:
            raise AttributeError(f"module 'tmgsyn' has no attribute {name!r}")
        _installed("bin/tmgsyn")
        module = _import_module(f".{_LAZY[name]}", __name__)
        globals()[name] = module if name == _LAZY[name] else getattr(module, name)
        return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *_LAZY})


def _installed(name: str) -> _Path:
    """A file that pip has put into the package, which in an editable install has two folders."""
    for folder in __path__:
        if (path := _Path(folder, name)).exists():
            return path
    raise ImportError(f"this tmgsyn was installed without {name}; a plain `pip install .` has it")


def load(*, coreneuron: bool = False, only: _Sequence[str] = _mechanisms.NAMES) -> None:
    """Makes `h.tmgsyn`, `h.tmgsyn_stable` and `h.tmgsyn_net` available in NEURON.

    The first call for a NEURON version compiles them into a per-user cache. Any number of calls
    is safe, from any number of processes. A mechanism that already has one of the names stays
    in place, with a warning. `only` names those to load, and leaves the other names free.

    With `coreneuron`, they are compiled for CoreNEURON too, and it is told where to find them.
    Raises NeuronError if NEURON is missing or cannot compile or load them.
    """
    _mechanisms.load(_installed("share/tmgsyn/mod"), coreneuron, only)
