"""Flood frequency analysis at several durations, for gauged and ungauged sites."""

from typing import TYPE_CHECKING, Any

from floodfreq.errors import FloodfreqWarning, InputError

if TYPE_CHECKING:
    from floodfreq.api import (
        Curve,
        FittedRegion,
        Results,
        fit,
        fit_region,
        hydrograph,
        maxima,
        predict,
        read_results,
        reservoir,
        route,
    )

__version__ = "0.3.0"
__all__ = [
    "Curve",
    "FittedRegion",
    "FloodfreqWarning",
    "InputError",
    "Results",
    "__version__",
    "fit",
    "fit_region",
    "hydrograph",
    "maxima",
    "predict",
    "read_results",
    "reservoir",
    "route",
]


def __getattr__(name: str) -> Any:
    # The functions load on first use, so that the command line starts without the scientific stack.
    if name in __all__:
        from floodfreq import api

        return getattr(api, name)
    raise AttributeError(f"module 'floodfreq' has no attribute '{name}'")


def __dir__() -> list[str]:
    return list(__all__)
