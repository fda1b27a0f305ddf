"""The storages from which a year's flood may start."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from floodfreq.arrays import Floats, Ints

MONTHS = 12


@dataclass(frozen=True)
class Starts:
    """Storages in rising order, with weights that sum to 1."""

    storages_m3: Floats
    weights: Floats

    @classmethod
    def of(cls, storages_m3: Floats, weights: Floats | None = None) -> Self:
        """From storages in any order, which are equally likely unless they have weights."""
        weights = np.ones(storages_m3.size) if weights is None else weights
        distinct, places = np.unique(storages_m3[weights > 0], return_inverse=True)
        return cls(distinct, np.bincount(places, weights[weights > 0]) / weights.sum())

    @classmethod
    def by_season(cls, storages_m3: Floats, months: Ints, month_chances: Floats) -> Self:
        """The flood comes in each month with its chance, and finds the pool as on any day of that month."""
        days = np.bincount(months - 1, minlength=MONTHS)
        return cls.of(storages_m3, month_chances[months - 1] / days[months - 1])

    def quantile(self, share: float) -> float:
        place = int(np.searchsorted(np.cumsum(self.weights), share))
        return float(self.storages_m3[min(place, self.weights.size - 1)])

    def grouped(self, count: int, offset: float) -> Self:
        """About `count` groups, each at its mean storage. `offset` shifts their edges by that share of a group.

        A group is narrow both in weight and in storage, since a rare high start matters for rare levels.
        """
        if self.storages_m3.size <= count:
            return self
        by_weight = np.cumsum(self.weights) - self.weights / 2
        by_storage = (self.storages_m3 - self.storages_m3[0]) / np.ptp(self.storages_m3)
        groups = np.unique(((by_weight + by_storage) / 2 * (count - 1) + offset).astype(int), return_inverse=True)[1]
        weights = np.bincount(groups, self.weights).astype(float)
        means = np.bincount(groups, self.weights * self.storages_m3) / weights
        return type(self)(means.clip(self.storages_m3[0], self.storages_m3[-1]), weights)


def month_shares(months: Ints) -> Floats:
    """The share of these months, from 1 to 12, that is each of the twelve."""
    return np.bincount(months - 1, minlength=MONTHS) / months.size
