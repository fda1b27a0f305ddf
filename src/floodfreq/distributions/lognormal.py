"""The lognormal distribution, of predictions and of flood characteristics."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import erfinv, ndtr, ndtri

from floodfreq.arrays import Floats


@dataclass(frozen=True)
class Lognormal:
    """One distribution a site, with the mean μ and standard deviation σ of the logarithm."""

    log_mean: Floats
    log_sd: Floats

    @classmethod
    def from_lmoments(cls, mean: Floats, spread: Floats) -> Self:
        log_sd = 2 * erfinv(spread / mean)
        return cls(np.log(mean) - log_sd**2 / 2, log_sd)

    def quantile(self, probability: float | Floats) -> Floats:
        return np.exp(self.log_mean + self.log_sd * ndtri(probability))

    def cdf(self, value: Floats) -> Floats:
        return ndtr((np.log(value) - self.log_mean) / self.log_sd)

    def mean(self) -> Floats:
        return np.exp(self.log_mean + self.log_sd**2 / 2)

    def weighted_median(self, power: float) -> Floats:
        """The median of the density proportional to y^power · f(y): exp(μ + power·σ²)."""
        return np.exp(self.log_mean + power * self.log_sd**2)

    def crps(self, observed: Floats) -> Floats:
        """The continuous ranked probability score, in closed form and in the unit of `observed`."""
        z = (np.log(observed) - self.log_mean) / self.log_sd
        below = ndtr(z - self.log_sd) + ndtr(self.log_sd / np.sqrt(2)) - 1
        return observed * (2 * ndtr(z) - 1) - 2 * self.mean() * below
