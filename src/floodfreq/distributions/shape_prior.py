"""Priors of a distribution's shape parameter."""

import math
from typing import NamedTuple

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.compiled import kernel


class ShapePrior(NamedTuple):
    """A density in proportion to (ξ − lowest)^low_power · (highest − ξ)^high_power · exp(−((ξ − centre)/sd)²/2).

    That covers the beta, normal and flat priors in one form that kernels can take. The default is flat.
    """

    centre: float = 0.0
    sd: float = math.inf
    lowest: float = -math.inf
    highest: float = math.inf
    low_power: float = 0.0
    high_power: float = 0.0

    @classmethod
    def normal(cls, mean: float, sd: float) -> "ShapePrior":
        return cls(float(mean), float(sd))

    @classmethod
    def beta(cls, a: float, b: float, lowest: float, highest: float) -> "ShapePrior":
        """Beta(a, b), stretched to these bounds. Its `centre` is its mean."""
        mean = (b * lowest + a * highest) / (a + b)
        return cls(mean, math.inf, float(lowest), float(highest), a - 1.0, b - 1.0)

    @property
    def spread(self) -> float:
        """The standard deviation of a beta prior, or the `sd` of a normal one."""
        if self.sd < math.inf:
            return self.sd
        a, b = self.low_power + 1, self.high_power + 1
        return (self.highest - self.lowest) * math.sqrt(a * b / (a + b + 1)) / (a + b)


FLAT = ShapePrior()


@kernel(inline=True)
def log_prior_density(prior: ShapePrior, shape: float) -> float:
    """Up to a constant."""
    if not prior.lowest < shape < prior.highest:
        return -math.inf
    value = 0.0
    if prior.low_power or prior.high_power:
        value = prior.high_power * math.log(prior.highest - shape) + prior.low_power * math.log(shape - prior.lowest)
    return value - 0.5 * ((shape - prior.centre) / prior.sd) ** 2


@kernel(inline=True)
def log_prior_slopes(prior: ShapePrior, shape: float) -> tuple[float, float]:
    """The first derivative of the log density, and its negative second derivative."""
    above, below = shape - prior.lowest, prior.highest - shape
    slope = prior.low_power / above - prior.high_power / below - (shape - prior.centre) / prior.sd**2
    return slope, prior.low_power / above**2 + prior.high_power / below**2 + 1 / prior.sd**2


def log_prior_densities(prior: ShapePrior, shapes: Floats) -> Floats:
    """`log_prior_density` for an array."""
    values = -0.5 * ((shapes - prior.centre) / prior.sd) ** 2
    if prior.low_power or prior.high_power:
        with np.errstate(divide="ignore", invalid="ignore"):
            to_highest, from_lowest = prior.highest - shapes, shapes - prior.lowest
            values += prior.high_power * np.log(to_highest) + prior.low_power * np.log(from_lowest)
    return np.where((prior.lowest < shapes) & (shapes < prior.highest), values, -np.inf)
