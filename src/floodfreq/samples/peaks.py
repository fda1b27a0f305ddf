"""Independent peaks over a threshold, from a daily series or from an agency's list."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.samples.choices import Season, YearChoice
from floodfreq.samples.years import MONTH_DAYS, month_of, water_year

DAYS_A_YEAR = 365.25
# A list of peaks as a table. `years` and `threshold_m3s` repeat on each of a station's rows.
PEAK_LIST_TYPES = {"station": "str", "day": "int64", "discharge_m3s": float, "threshold_m3s": float, "years": float}
# Moving averages of equal values differ in their last digits, which must not lift one over the threshold.
_ROUNDING = 1e-11
_NEARLY_WHOLE_YEAR = 330
# A month that is observed this seldom, against the fullest one, is outside the gauge's season.
_SHUT_SHARE = 0.05


def spell_tops(steps: Ints, values: Floats, threshold: float, separation: int) -> Ints:
    """The index of the first largest value of each spell over the threshold.

    A spell ends after `separation` steps at or below the threshold (Coles 2001, section 5.3). With 0, every value above
    it is a spell of its own.
    """
    above = np.flatnonzero(values > threshold)
    is_first = np.diff(steps[above], prepend=-np.inf) > (separation or -1)
    return above[np.lexsort((-values[above], np.cumsum(is_first)))][is_first]


def independent_peaks(series: pd.Series, threshold: float, separation: int) -> pd.Series:
    """The largest value of each spell over the threshold, in an evenly spaced series."""
    return series.iloc[spell_tops(np.arange(len(series)), series.to_numpy(), threshold, separation)]


@dataclass(frozen=True)
class Flows:
    """The largest flow of each observed day, in m³/s, or else a list of the peaks above `listed_above`.

    `days` count from 1970, and `years` is the time that was observed. With a `season`, each whole season is a year.
    """

    days: Ints
    values: Floats
    years: float
    listed_above: float | None = None
    season: Season | None = None

    @classmethod
    def of_list(cls, rows: pd.DataFrame) -> "Flows":
        rows = rows.sort_values("day", kind="stable")
        first = rows.iloc[0]
        return cls(rows["day"].to_numpy(), rows["discharge_m3s"].to_numpy(), first["years"], first["threshold_m3s"])

    def in_years(self, choice: YearChoice, year_start: int) -> "Flows":
        """A list does not say which years it lacks, so its gaps are taken to be evenly spread."""
        if not choice.is_made or not self.days.size:
            return self
        years = water_year(self.days, year_start)
        is_kept = choice.keeps(years)
        observed = is_kept if self.listed_above is None else choice.keeps(np.arange(years[0], years[-1] + 1))
        return replace(self, days=self.days[is_kept], values=self.values[is_kept], years=self.years * observed.mean())

    def in_season(self, season: Season | None) -> "Flows":
        if season is None:
            return self
        is_kept = season.holds(self.months)
        years = self.years if self.listed_above is not None else is_kept.sum() / (DAYS_A_YEAR * season.share)
        return Flows(self.days[is_kept], self.values[is_kept], float(years), self.listed_above, season)

    def only_season_observed(self) -> Season | None:
        """The months of a gauge that is shut for the rest of every year."""
        observed_shares = np.bincount(self.months - 1, minlength=12) / MONTH_DAYS
        is_open = observed_shares > _SHUT_SHARE * observed_shares.max()
        (openings,) = np.nonzero(is_open & ~np.roll(is_open, 1))
        if self.listed_above is not None or openings.size != 1:
            return None
        return Season(int(openings[0]) + 1, int(openings[0] + is_open.sum() - 1) % 12 + 1)

    def peaks(self, threshold: float, separation_days: int) -> Ints:
        return spell_tops(self.days, self.values, threshold * (1 + _ROUNDING), separation_days)

    def yearly_counts(self, peaks: Ints) -> Floats:
        """Of the nearly whole years. They start in the month with the fewest peaks, so that no season is split."""
        quietest = 1 + int(np.argmin(np.bincount(self.months[peaks] - 1, minlength=12)))
        years = water_year(self.days, quietest if self.season is None else self.season.first)
        years -= years[0]
        counts = np.bincount(years[peaks], minlength=years[-1] + 1).astype(float)
        if self.listed_above is None:
            return counts[np.bincount(years) >= _NEARLY_WHOLE_YEAR * (self.season.share if self.season else 1)]
        # A list does not say which years it lacks. They are taken from those without a peak.
        missing = max(round(counts.size - self.years) - 1, 0)
        return np.delete(counts, np.flatnonzero(counts == 0)[:missing])

    @cached_property
    def months(self) -> Ints:
        return month_of(self.days)

    def thin_months(self) -> Mask:
        """The months that are observed far less often than the others."""
        days = np.bincount(self.months - 1, minlength=12)
        is_expected = self.season.holds(np.arange(1, 13)) if self.season else True
        return (days < 0.7 * days.max()) & is_expected & (self.listed_above is None)
