"""The Python API. It is what `floodfreq` exports, and cannot be taken back."""

from floodfreq.api.curve import Curve
from floodfreq.api.functions import fit, maxima
from floodfreq.api.regions import FittedRegion, fit_region, predict
from floodfreq.api.results import Results, read_results
from floodfreq.api.structures import hydrograph, reservoir, route

__all__ = [
    "Curve",
    "FittedRegion",
    "Results",
    "fit",
    "fit_region",
    "hydrograph",
    "maxima",
    "predict",
    "read_results",
    "reservoir",
    "route",
]
