"""The whole record routed through a pool: where floods find the pool, and a check of the level curve."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from scipy.special import bdtr, bdtrc

from floodfreq.arrays import Floats
from floodfreq.distributions.empirical import plotting_exceedances
from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.samples.years import month_of, water_year
from floodfreq.series.record import HOUR
from floodfreq.structures.continuity import storages_in_time
from floodfreq.structures.inflow import Inflow
from floodfreq.structures.pool import Pool

CHECKED_PERIODS = np.array([2.0, 5.0, 10.0, 20.0, 50.0])
# The record says something of a return period if it is at least this many times as long.
_LEAST_SPANS = 2
_SIGNIFICANCE = 0.05
# Of the range of the years' storages. Where no flood lifts the pool, the interval has no width.
_NEGLIGIBLE = 0.01


@dataclass(frozen=True)
class RoutedRecord:
    """`storages_m3` is the storage at each place of the record's grid. `annual_m3` has the largest of each year."""

    pool: Pool
    storages_m3: Floats
    annual_m3: pd.Series

    @classmethod
    def of(cls, pool: Pool, inflow: Inflow) -> Self:
        """Only the years of the annual maxima count, and in them only the season that the maxima have."""
        first, last = inflow.unbroken.step_ends
        seconds = np.full(first.size, inflow.step_h * HOUR)
        # A first pass finds a usual storage to start from, since a large pool remembers its start for years.
        trial, _ = storages_in_time(pool, pool.steady_storage(float(first.mean())), seconds, first, last)
        storages, peaks = storages_in_time(pool, min(float(np.median(trial)), pool.top_m3), seconds, first, last)
        days = inflow.days_at(np.arange(peaks.size))
        season = inflow.rules.season
        counts = np.full(days.size, True) if season is None else season.holds(month_of(days))
        counts &= ~np.isnan(inflow.flows_m3s[: days.size])
        annual = pd.Series(peaks[counts]).groupby(water_year(days[counts], inflow.rules.year_start)).max()
        return cls(pool, storages, annual[annual.index.isin(inflow.maxima["year"])].sort_values(kind="stable"))

    def years_table(self) -> pd.DataFrame:
        """Each year's highest level, at its plotting position. It is NaN in a year that leaves the table."""
        storages = self.annual_m3.to_numpy()
        columns = {
            "year": self.annual_m3.index,
            "level_m": self.pool.level_at(storages),
            "outflow_m3s": self.pool.outflow_at(storages),
            "return_period": 1 / plotting_exceedances(storages.size),
        }
        return pd.DataFrame(columns).sort_values("year", ignore_index=True)

    @property
    def periods(self) -> Floats:
        return CHECKED_PERIODS[self.annual_m3.size >= _LEAST_SPANS * CHECKED_PERIODS]

    def checks_table(self, estimate_m3: Floats, lower_m3: Floats, upper_m3: Floats) -> pd.DataFrame:
        """The record beside the curve's storages at its `periods`.

        They disagree where the record lies outside the curve's interval, and the count of years above the curve would
        be unlikely if the curve were right.
        """
        storages, years = self.annual_m3.to_numpy(), self.annual_m3.size
        chances = 1 / self.periods
        observed = np.interp(gumbel_variate(chances), gumbel_variate(plotting_exceedances(years)), storages)
        above = (storages > estimate_m3[:, None]).sum(axis=1)
        p_values = 2 * np.minimum(bdtr(above, years, chances), bdtrc(above - 1, years, chances))
        margin = _NEGLIGIBLE * np.ptp(storages)
        is_outside = (observed < lower_m3 - margin) | (observed > upper_m3 + margin)
        columns = {
            "return_period": self.periods,
            "level_m": self.pool.level_at(estimate_m3),
            "record_m": self.pool.level_at(observed),
            "outflow_m3s": self.pool.outflow_at(estimate_m3),
            "record_m3s": self.pool.outflow_at(observed),
            "years": years,
            "years_above": above,
            "agrees": ~(is_outside & (p_values < _SIGNIFICANCE)),
        }
        return pd.DataFrame(columns)
