"""What a regional model predicts at ungauged sites: uncertain frequency curves, in l/s/km²."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from scipy.special import ndtr

from floodfreq.arrays import Floats, Ints
from floodfreq.distributions.gumbel_scale import GUMBEL_MEDIAN, gumbel_variate
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.distributions.roots import solve_each
from floodfreq.scoring.scores import Forecast

# The Gumbel variates at which curves are tabulated: from below any year's flood to beyond a million years.
_STEP = 0.25
VARIATES = GUMBEL_MEDIAN + _STEP * np.arange(-11, 82)
# So many floods at a time fit the processor's cache.
_BLOCK = 1000
_DENSITY = np.exp(-VARIATES - np.exp(-VARIATES))


class Levels(Protocol):
    """The floods of several sites at one duration, as sites × return periods."""

    def levels(self, periods: Floats, probability: float = 0.5) -> Floats:
        """What the true T-year flood stays below with this probability."""

    def predictive_levels(self, periods: Floats) -> Floats:
        """What a year's flood exceeds with probability 1/T, once the uncertainty of the curve is counted in."""


class Curves(Levels, Protocol):
    """With what cross-validation needs to judge them."""

    @property
    def median(self) -> Forecast:
        """The distribution of the median flood."""

    def predictive_cdf(self, sites: Ints, floods: Floats) -> Floats:
        """The probability of an annual maximum below each flood, at the site with that row number."""


@dataclass(frozen=True)
class LognormalCurves:
    """`at(variates)` gives the distribution of the level at each Gumbel variate, as sites × variates."""

    at: Callable[[Floats], Lognormal]

    @classmethod
    def joined(cls, parts: Sequence[tuple[Ints, "LognormalCurves"]]) -> "LognormalCurves":
        """From the curves of some of the sites each, with the rows that those have among all."""
        if len(parts) == 1:
            return parts[0][1]
        order = np.argsort(np.concatenate([rows for rows, _ in parts]))

        def at(variates: Floats) -> Lognormal:
            levels = [curves.at(variates) for _, curves in parts]
            log_means = np.vstack([each.log_mean for each in levels])
            return Lognormal(log_means[order], np.vstack([each.log_sd for each in levels])[order])

        return cls(at)

    @cached_property
    def median(self) -> Lognormal:
        levels = self.at(np.array([GUMBEL_MEDIAN]))
        return Lognormal(levels.log_mean[:, 0], np.broadcast_to(levels.log_sd, levels.log_mean.shape)[:, 0])

    def levels(self, periods: Floats, probability: float = 0.5) -> Floats:
        return self.at(gumbel_variate(1 / periods)).quantile(probability)

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        levels = self.at(VARIATES)
        # An error narrower than the table's steps would make the predictive distribution a staircase.
        return levels.log_mean, np.maximum(levels.log_sd, 0.5 * np.abs(np.gradient(levels.log_mean, axis=1)) + 1e-6)

    def _exceedance(self, sites: Ints, log_floods: Floats) -> Floats:
        """A year's flood is the level at a random variate, so its exceedance is the mean of the levels'."""
        log_mean, log_sd = (values[sites] for values in self._table)
        return ndtr((log_mean - log_floods[:, None]) / log_sd) @ (_DENSITY / _DENSITY.sum())

    def predictive_cdf(self, sites: Ints, floods: Floats) -> Floats:
        return 1 - self._exceedance(sites, np.log(np.maximum(floods, 1e-300)))

    def predictive_levels(self, periods: Floats) -> Floats:
        if unsolved := [period for period in periods.tolist() if period not in self._predictive]:
            self._predictive.update(zip(unsolved, self._solved(np.array(unsolved)).T, strict=True))
        return np.column_stack([self._predictive[period] for period in periods.tolist()])

    @cached_property
    def _predictive(self) -> dict[float, Floats]:
        """By return period, since a table and a whole curve ask for the same ones."""
        return {}

    def _solved(self, periods: Floats) -> Floats:
        centre = np.log(self.levels(periods))
        error = np.log(self.levels(periods, 0.84)) - centre

        def exceedance(log_floods: Floats, places: Ints) -> Floats:
            blocks = np.array_split(np.arange(places.size), 1 + places.size // _BLOCK)
            return np.concatenate([self._exceedance(places[rows] // periods.size, log_floods[rows]) for rows in blocks])

        return np.exp(solve_each(exceedance, 1 / periods, centre - error - 0.01, centre + 2 * error + 0.01))
