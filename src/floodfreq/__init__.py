"""Flood frequency analysis at several durations, for gauged and ungauged sites."""

from typing import TYPE_CHECKING, Any

from floodfreq.errors import InputError

if TYPE_CHECKING:
    from floodfreq.api import fit, maxima, predict

__version__ = "0.1.0"
__all__ = ["InputError", "__version__", "fit", "maxima", "predict"]


def __getattr__(name: str) -> Any:
    # The functions load on first use, so that the command line starts without the scientific stack.
    if name in __all__:
        from floodfreq import api

        return getattr(api, name)
    raise AttributeError(f"module 'floodfreq' has no attribute '{name}'")
