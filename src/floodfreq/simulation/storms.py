"""The storms of one season: their rate, their depths, and their observed hourly weather (the paper's section 2.3)."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.distributions.pareto import Pareto
from floodfreq.errors import InputError, count_of
from floodfreq.samples.peaks import independent_peaks
from floodfreq.simulation.catchment import Catchment, season_of
from floodfreq.simulation.sharpness import sharpness

_QUANTILES = np.arange(85, 99.6, 0.25) / 100
# A short record takes up to the second of these, to have the wanted storms.
_STORMS_A_SEASON = (2.5, 3.4)
_WANTED_STORMS = 18
_NEARLY_ALL = 0.8
_FEWEST_STORMS = 15
_FEWEST_PATTERNS = 5


@dataclass(frozen=True)
class Storms:
    """`depths` is indexed by each storm's last day. `rain` has each pattern's hourly shares, and `warmth` its °C.

    Storms ignore the hour at which a gauge is read, so daily totals are multiplied by `sliding_factor`: the wettest
    window of the same length, over the total between the readings. Where nearly all the record is hourly, the
    window `slides` by itself, and the factor is 1. `starts` has the hour at which each storm's wettest window begins,
    and `pattern_depths` the depth of each pattern's own storm.
    """

    quantile: float
    sliding_factor: float
    rate: float
    depths: pd.Series
    distribution: Pareto
    rain: Floats
    warmth: Floats
    slides: bool
    starts: pd.DatetimeIndex
    pattern_depths: Floats

    @classmethod
    def fit(cls, catchment: Catchment, season: str, days: int, may_slide: bool = False) -> Self:
        """The threshold is the quantile that comes nearest to 2.5 storms a season: from 0.93 up, or in a short record
        from 0.85."""
        hourly, daily = (series["precipitation"].count() for series in (catchment.hourly, catchment.daily))
        slides = may_slide and hourly >= _NEARLY_ALL * 24 * daily
        totals = storm_totals(catchment, season, days, slides)
        wanted = np.clip(_WANTED_STORMS * 91.3 / max(totals.count(), 1), *_STORMS_A_SEASON)
        quantiles = _QUANTILES if wanted > _STORMS_A_SEASON[0] else _QUANTILES[_QUANTILES > 0.929]
        options = {quantile: storms_over(totals, quantile, days) for quantile in quantiles}
        quantile = min(options, key=lambda option: abs(options[option][1] - wanted))
        depths, rate, threshold = options[quantile]
        if len(depths) < _FEWEST_STORMS or depths.nunique() < 5:
            raise InputError(
                f"the season {season} has only {count_of(len(depths), 'storm')} in {totals.count() / 91.3:.0f} years "
                f"of precipitation, and a fit needs {_FEWEST_STORMS}. Give a longer record, or leave a dry season out "
                "of simulation.seasons."
            )
        rain, warmth, factor, starts = _patterns(catchment, depths, days, slides)
        if len(rain) < _FEWEST_PATTERNS:
            raise InputError(
                f"only {len(rain)} of the {len(depths)} storms of the season {season} have both hourly precipitation "
                f"and temperature, and {_FEWEST_PATTERNS} are needed. Give series that overlap for longer."
            )
        depths = factor * depths
        distribution = Pareto.fit(depths.to_numpy(), factor * threshold)
        totals_mm = rain.sum(axis=1)
        shares = rain / totals_mm[:, None]
        return cls(quantile, factor, rate, depths, distribution, shares, warmth, slides, starts, totals_mm)

    def by_sharpness(self) -> Self:
        order = np.argsort(sharpness(self.rain), kind="stable")
        return replace(
            self, rain=self.rain[order], warmth=self.warmth[order], pattern_depths=self.pattern_depths[order]
        )


def storm_totals(catchment: Catchment, season: str, days: int, slides: bool) -> pd.Series:
    """By last day. A window that `slides` is the wettest within half a day of the one between the readings."""
    totals = catchment.daily["precipitation"].rolling(days).sum()
    if slides:
        wettest = catchment.hourly["precipitation"].rolling(24 * days).sum().rolling(24).max()
        totals = wettest.reindex(totals.index + pd.Timedelta(hours=catchment.day_start_h + 34)).set_axis(totals.index)
    return totals.where(season_of(totals.index) == season)


def storms_over(totals: pd.Series, quantile: float, days: int) -> tuple[pd.Series, float, float]:
    """The independent storms, their number a year, and the threshold."""
    threshold = float(totals.quantile(quantile))
    depths = independent_peaks(totals, threshold, days)
    return depths, len(depths) / max(totals.count() / (365.25 / 4), 1e-9), threshold


def _patterns(
    catchment: Catchment, depths: pd.Series, days: int, slides: bool
) -> tuple[Floats, Floats, float, pd.DatetimeIndex]:
    """The hourly mm and °C of the usable storms, the sliding factor, and the start of every storm."""
    starts, hours = catchment.storm_starts(depths.index, days), 24 * days
    if catchment.hourly["precipitation"].count():
        around = catchment.windows("precipitation", starts - pd.Timedelta(hours=12), hours + 24)
        windows = np.lib.stride_tricks.sliding_window_view(around, hours, axis=1)
        totals = windows.sum(axis=2)
        shifts, fixed = totals.argmax(axis=1), totals.max(axis=1) if slides else totals[:, 12]
        rain = windows[np.arange(len(depths)), shifts]
        # A storm with a gap in its hours gives no pattern, and starts with the day.
        starts = starts + pd.to_timedelta(np.where(np.isnan(around).any(axis=1), 0, shifts - 12), unit="h")
    else:
        daily = [catchment.daily["precipitation"].shift(days - 1 - day)[depths.index] for day in range(days)]
        rain, fixed = np.column_stack(daily).repeat(24, axis=1) / 24, depths.to_numpy()
    warmth, sums = catchment.windows("temperature", starts, hours), rain.sum(axis=1)
    # Where the hourly series misses most of a storm, its pattern is of some other rain.
    usable = np.isfinite(warmth).all(axis=1) & np.isfinite(sums) & (fixed > depths.to_numpy() / 2)
    return rain[usable], warmth[usable], float(sums[usable].sum() / (fixed[usable].sum() or 1)), starts
