"""Flood frequency analysis at several durations, for gauged and ungauged sites."""

from floodfreq.errors import InputError

__version__ = "0.1.0"
__all__ = ["InputError", "__version__"]
