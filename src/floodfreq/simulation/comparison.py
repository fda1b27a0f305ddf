"""The simulation beside the single design storm and the statistical fits (the paper's section 3.1)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.distributions.empirical import plotting_exceedances
from floodfreq.distributions.gev import Gev
from floodfreq.distributions.lmoments import sample_lmoments
from floodfreq.distributions.pareto import Pareto, annual_rate
from floodfreq.simulation.catchment import Catchment
from floodfreq.simulation.events import FLOOD_QUANTILE, flood_peaks
from floodfreq.simulation.reservoir import Events, Reservoir, largest_flows
from floodfreq.simulation.setup import Setup

TEST_INTERVAL = 0.95
_REPLICATES = 2000
_FEWEST_PEAKS = 15
_FEWEST_YEARS = 5


def design_storms(setup: Setup) -> dict[float, Floats]:
    """Hourly mm by design period: the T-year depth, with each shorter duration's usual share nested in the middle."""
    storms, hours = setup.storms.values(), 24 * setup.days
    depths = np.geomspace(min(season.distribution.threshold for season in storms) + 1e-3, 1e4, 4000)
    rates = sum(season.rate * season.distribution.exceedance(depths) for season in storms)
    series = setup.catchment.hourly["precipitation"]
    largest = np.array([annual_maxima_of(series.rolling(length).sum(), 24).mean() for length in range(1, hours + 1)])
    shares = np.diff(np.r_[0, largest]) / largest[-1] if np.isfinite(largest).all() else np.full(hours, 1 / hours)
    ordered = np.sort(shares)
    pattern = np.r_[ordered[::2], ordered[1::2][::-1]]
    return {
        period: pattern * np.interp(-annual_rate(period), -np.asarray(rates), depths)
        for period in setup.settings.design_melt_mm
    }


def design_floods(setup: Setup, reservoir: Reservoir, storms: dict[float, Floats]) -> dict[float, Floats]:
    """For each design period, the m³/s at each duration: saturated soil, a fixed melt, the wettest season's flow."""
    daily, floods = setup.catchment.daily, {}
    flow = daily["flow"].groupby(daily.index.month % 12 // 3).mean().max() / setup.catchment.m3s_per_mm_h
    event = Events(np.zeros(1, np.int64), np.ones(1), np.array([flow]), np.zeros(1), np.zeros(1))
    has_snow = any(season.states[:, 2].any() for season in setup.generator.seasons.values())
    for period, melt in setup.settings.design_melt_mm.items():
        water = storms[period][None] + (melt / 24 if has_snow else 0.0)
        flows = largest_flows(reservoir, water, np.full_like(water, 10.0), event, setup.generator.durations)
        floods[period] = flows[0] * setup.catchment.m3s_per_mm_h
    return floods


def annual_maxima_of(series: pd.Series, steps_a_day: int) -> pd.Series:
    years = series.groupby(series.index.year).agg(["max", "count"])
    return years.loc[years["count"] >= 300 * steps_a_day, "max"]


def scaled_daily_gev(catchment: Catchment) -> Gev | None:
    """The GEV of the daily maxima by L-moments, times the ratio of hourly to daily maxima in the years with both."""
    daily, hourly = annual_maxima_of(catchment.daily["flow"], 1), annual_maxima_of(catchment.hourly["flow"], 24)
    ratio = (hourly / daily).mean()
    if len(daily) < _FEWEST_YEARS or not np.isfinite(ratio):
        return None
    return Gev.from_lmoments(*sample_lmoments(ratio * daily.to_numpy()))


@dataclass(frozen=True)
class HourlyFloods:
    """The observed independent hourly peaks in m³/s, sorted, with their generalised Pareto fit."""

    peaks: Floats
    years: float
    distribution: Pareto

    @classmethod
    def of(cls, catchment: Catchment) -> Self | None:
        flow = catchment.hourly["flow"]
        if (peaks := np.sort(flood_peaks(flow, 24).to_numpy())).size < _FEWEST_PEAKS:
            return None
        return cls(peaks, flow.count() / 8766, Pareto.fit(peaks, float(flow.quantile(FLOOD_QUANTILE))))

    def levels(self, periods: Floats, seed: int) -> Floats:
        """The estimate and the bounds of its 95% interval by a parametric bootstrap, as 3 × periods."""
        rng, size, threshold = np.random.default_rng(seed), self.peaks.size, self.distribution.threshold
        refits = Pareto.fit(self.distribution.level(1 - rng.random((_REPLICATES, size))), threshold)
        needed = annual_rate(periods)[:, None] * self.years
        draws = refits.level(np.minimum(needed / rng.poisson(size, _REPLICATES), 1))
        bounds = np.quantile(draws, [(1 - TEST_INTERVAL) / 2, (1 + TEST_INTERVAL) / 2], axis=1)
        return np.vstack([self.distribution.level(np.minimum(needed[:, 0] / size, 1)), bounds])

    @property
    def exceedances(self) -> Floats:
        """Gringorten's position of each peak among the peaks."""
        return plotting_exceedances(self.peaks.size)

    def probability_score(self, annual_cdf: Callable[[Floats], Floats]) -> float:
        """The paper's equation 5: 1 less the mean gap between a model's and the observed probabilities of the peaks."""
        rates = -np.log(np.maximum(annual_cdf(self.peaks), 1e-300))
        modelled = np.minimum(rates * self.years / self.peaks.size, 1)
        return float(1 - np.sum(np.abs(modelled - self.exceedances) * -np.diff(np.r_[1, self.exceedances])))
