"""The Python API. It is what `floodfreq` exports, and cannot be taken back."""

from floodfreq.api.functions import fit, maxima, predict
from floodfreq.api.regions import FittedRegion, fit_region
from floodfreq.api.results import Results

__all__ = ["FittedRegion", "Results", "fit", "fit_region", "maxima", "predict"]
