"""A frequency curve of any model, tabulated closely enough to be read at any return period."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from floodfreq.arrays import Floats
from floodfreq.curves import draws
from floodfreq.distributions.gumbel_scale import gumbel_exceedance, gumbel_variate

# In years. They hold the default return periods and `draws.ANCHOR_PERIODS`.
_FREQUENT = (1.0005, 1.01, 1.1, 1.25, 1.5)
_USUAL = (2.0, 3.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0)
_RARE = (3e3, 1e4, 1e5, 1e6, 1e7)
GRID_PERIODS = np.array([*_FREQUENT, *_USUAL, *_RARE])
# The rows of `levels`.
ESTIMATE, LOWER, UPPER = range(3)
# Logarithms are taken of the flood plus this share of the 10-year flood, since a river may run dry.
_OFFSET_SHARE = 0.05
_INVERSION_POINTS = 4000
# In the Gumbel variate: the step from 2 to 5 years.
_WIDEST_STEP = 1.14


def table_periods(asked: Sequence[float] | Floats) -> Floats:
    """The return periods at which a curve is tabulated. They include the asked ones, whose levels are then exact."""
    return np.union1d(GRID_PERIODS, asked)


@dataclass(frozen=True)
class TabulatedCurve:
    """The estimate, interval and draws of the flood against its return period.

    Between the tabulated periods the logarithm of the flood is a monotone cubic (Fritsch and Butland 1984) in the
    Gumbel variate y = −log(−log(1 − 1/T)). Beyond them the curve is unknown.

    Attributes
    ----------
    periods
        Return periods T in years, in rising order.
    levels
        The estimate, the lower bound and the upper bound at each period, in the unit of the floods.
    interval
        The probability between the bounds.
    positions
        The model's draws, as `draws.positions_of` keeps them. None for a model that states only its bounds.
    """

    periods: Floats
    levels: Floats
    interval: float
    positions: NDArray[np.int8] | None = None

    @classmethod
    def with_draws(cls, periods: Floats, levels: Floats, interval: float, anchor_draws: Floats) -> Self:
        """`anchor_draws` has the floods of each draw at `draws.anchors_within(periods)`, as periods × draws."""
        at_anchors = draws.is_anchor(periods)
        positions = draws.positions_of(anchor_draws, levels[1:, at_anchors], _offset_of(periods, levels))
        return cls(periods, levels, interval, positions)

    @property
    def has_interval(self) -> bool:
        return not np.isnan(self.levels[LOWER]).any()

    @property
    def is_dense(self) -> bool:
        """Whether it can be read between its periods. A design storm cannot, nor a table of a few far apart."""
        steps = np.diff(gumbel_variate(1 / self.periods))
        is_on_grid = np.isin(GRID_PERIODS, self.periods)[
            (self.periods[0] <= GRID_PERIODS) & (self.periods[-1] >= GRID_PERIODS)
        ]
        return self.periods.size > 2 and (steps.max() <= _WIDEST_STEP or bool(is_on_grid.all()))

    def levels_at(self, periods: Floats) -> Floats:
        """The estimate and the two bounds at these return periods. They are NaN beyond the tabulated ones."""
        return self._interpolated(self.levels, periods)

    def draws_at(self, periods: Floats) -> Floats:
        """Draws × return periods. Each draw is one whole curve, and their quantiles are the bounds."""
        offset = _offset_of(self.periods, self.levels)
        tabulated = draws.whole_curves(self.periods, self.levels[1:], self.interval, self.positions, offset)
        return self._interpolated(tabulated, periods)

    def exceedance(self, floods: Floats, row: int = ESTIMATE) -> Floats:
        """The annual exceedance probability at which one row of `levels` reaches each flood.

        It is 1 below the whole row, and 0 above it.
        """
        known = gumbel_variate(1 / self.periods)
        periods = 1 / gumbel_exceedance(np.linspace(known[0], known[-1], _INVERSION_POINTS)[1:-1])
        periods = np.union1d(periods, self.periods)
        levels = np.maximum.accumulate(self._interpolated(self.levels[[row]], periods)[0])
        variates = np.interp(floods, levels, gumbel_variate(1 / periods), left=-10.0, right=np.inf)
        return gumbel_exceedance(variates)

    def _interpolated(self, tabulated: Floats, periods: Floats) -> Floats:
        places = np.searchsorted(self.periods, periods).clip(max=self.periods.size - 1)
        is_between = self.periods[places] != periods
        floods = tabulated[:, places]
        if is_between.any():
            floods[:, is_between] = np.nan
            is_known = np.isfinite(tabulated).all(axis=1)
            if self.periods.size > 1 and is_known.any():
                floods[np.ix_(is_known, is_between)] = self._cubic(tabulated[is_known], periods[is_between])
        return floods

    def _cubic(self, tabulated: Floats, periods: Floats) -> Floats:
        offset = _offset_of(self.periods, self.levels)
        cubic = monotone_cubic(gumbel_variate(1 / self.periods), np.log1p(tabulated / offset))
        return offset * np.expm1(cubic(gumbel_variate(1 / periods)))


def monotone_cubic(variates: Floats, rows: Floats) -> Callable[[Floats], Floats]:
    """Through each row at these rising Gumbel variates, and NaN beyond them."""
    from scipy.interpolate import PchipInterpolator

    # A period that was asked for as 1/1e-5 differs from the grid's 100,000 years by its rounding alone.
    is_apart = np.r_[True, np.diff(variates) > 1e-9]
    return PchipInterpolator(variates[is_apart], rows[:, is_apart], axis=1, extrapolate=False)


def _offset_of(periods: Floats, levels: Floats) -> float:
    # A river that flows less often than every tenth year has only its rarer floods to give the scale.
    scales = levels[ESTIMATE, min(int(np.searchsorted(periods, 10.0)), periods.size - 1) :]
    positive = scales[scales > 0]
    return _OFFSET_SHARE * float(positive[0]) if positive.size else 1.0
