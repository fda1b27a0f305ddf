"""The generalised Pareto distribution of peaks over a threshold. A positive shape means a heavy tail."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from floodfreq.arrays import Floats
from floodfreq.distributions.gev import Gev, standard_level
from floodfreq.distributions.lmoments import sample_lmoments

# Beyond these the mean or variance is at stake, and a few dozen peaks cannot show that.
_SHAPE_RANGE = (-0.9, 0.5)


@dataclass(frozen=True)
class Pareto:
    threshold: float
    scale: Floats
    shape: Floats

    @classmethod
    def fit(cls, peaks: Floats, threshold: float) -> Self:
        """By L-moments, along the last axis."""
        mean, spread, _ = sample_lmoments(peaks - threshold)
        shape = np.clip(2 - mean / spread, *_SHAPE_RANGE)
        return cls(threshold, mean * (1 - shape), shape)

    def level(self, exceedance: ArrayLike) -> Floats:
        """The level that a peak exceeds with this probability."""
        return self.threshold + self.scale * standard_level(-np.log(exceedance), self.shape)

    def annual_maxima(self, rate: Floats) -> Gev:
        """The distribution of a year's largest peak, where peaks come at random at this mean rate a year.

        It holds above the threshold (Madsen, Rasmussen and Rosbjerg 1997).
        """
        return Gev.from_location(self.level(1 / rate), self.scale * rate**self.shape, self.shape)

    def exceedance(self, level: Floats) -> Floats:
        shape, excess = np.where(np.abs(self.shape) < 1e-9, 1e-9, self.shape), np.maximum(level - self.threshold, 0)
        with np.errstate(divide="ignore"):
            return np.exp(-np.log1p(np.maximum(shape * excess / self.scale, -1)) / shape)


def annual_rate(return_period: ArrayLike) -> Floats:
    """The mean number of peaks a year above the T-year flood: a year has none with probability exp(−rate)."""
    return -np.log1p(-1 / np.asarray(return_period, dtype=float))
