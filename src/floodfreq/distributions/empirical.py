"""A distribution that is known by its draws."""

from dataclasses import dataclass

import numpy as np

from floodfreq.arrays import Floats, Ints


def gringorten(ranks: Ints, size: int) -> Floats:
    """The plotting position of each rank, from 1 to `size`."""
    return (ranks - 0.44) / (size + 0.12)


def plotting_exceedances(size: int) -> Floats:
    """Of values in rising order."""
    return gringorten(np.arange(size, 0, -1), size)


def sorted_quantile(ordered: Floats, probability: float) -> Floats:
    """Along the last axis. Each of n draws stands for the middle of its nth of the probability."""
    size = ordered.shape[-1]
    place = min(max(probability * size - 0.5, 0), size - 1)
    below = min(int(place), size - 2)
    return ordered[..., below] + (place - below) * (ordered[..., below + 1] - ordered[..., below])


@dataclass(frozen=True)
class Empirical:
    """`ordered` is sites × sorted positive draws. The methods are those of `Lognormal`."""

    ordered: Floats

    def quantile(self, probability: float) -> Floats:
        return sorted_quantile(self.ordered, probability)

    def cdf(self, value: Floats) -> Floats:
        shares = (np.arange(self.ordered.shape[1]) + 0.5) / self.ordered.shape[1]
        return np.array(
            [np.interp(site_value, draws, shares) for site_value, draws in zip(value, self.ordered, strict=True)]
        )

    def mean(self) -> Floats:
        return self.ordered.mean(axis=1)

    def weighted_median(self, power: float) -> Floats:
        weights = np.cumsum(self.ordered**power, axis=1)
        return np.take_along_axis(self.ordered, np.argmax(weights >= weights[:, -1:] / 2, axis=1)[:, None], 1)[:, 0]

    def crps(self, observed: Floats) -> Floats:
        """E|X − y| − E|X − X′|/2."""
        size = self.ordered.shape[1]
        spread = self.ordered @ (2 * np.arange(size) + 1 - size) / size**2
        return np.abs(self.ordered - observed[:, None]).mean(axis=1) - spread
