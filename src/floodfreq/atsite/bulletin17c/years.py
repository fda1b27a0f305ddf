"""Gauged years and history, joined by PeakFQ's rules. They assume no threshold, and let a gauge have one."""

import functools
from typing import Any

import numpy as np
import pandas as pd

from floodfreq.atsite.settings import FitSettings
from floodfreq.findings import Finding
from floodfreq.samples.flood_years import FloodYears
from floodfreq.samples.joined_years import Joined, station_years


def peakfq_years(
    station: str, maxima: pd.DataFrame, history: pd.DataFrame | None, settings: FitSettings
) -> tuple[dict[float, FloodYears], list[Finding]]:
    """By duration, and without the `regulated_years`."""
    findings = []
    if settings.regulated_years:
        is_regulated = maxima["year"].isin(settings.regulated_years)
        findings = [Finding("regulated_peak", station, year) for year in settings.regulated_years]
        maxima = maxima[~is_regulated]
        if history is not None:
            is_one_year = history["first_year"] == history["last_year"]
            is_peak = is_one_year & history["threshold_m3s"].isna()
            history = history[~(is_peak & history["first_year"].isin(settings.regulated_years))]
    if maxima.empty:
        return {}, [*findings, Finding("set_aside.all_regulated", station)]
    join = functools.partial(_JoinedAsPeakFq, as_stated=settings.history_as_stated)
    samples, remarks = station_years(station, maxima, history if history is not None and len(history) else None, join)
    return samples, findings + remarks


class _JoinedAsPeakFq(Joined):
    """A project's history holds `as_stated`. In any other, the thresholds of gauged years are worked out."""

    def __init__(
        self, station: str, duration: float, gauged: FloodYears, history: pd.DataFrame, as_stated: bool
    ) -> None:
        self.as_stated = as_stated
        super().__init__(station, duration, gauged, history)

    def _note(self, kind: str, year: int | None = None, **fields: Any) -> None:
        if not self.as_stated:
            super()._note(kind, year, **fields)

    def _counts_as_gauged(self, place: int) -> bool:
        if self.as_stated:
            return bool(self.is_gauged[place])
        if self.lower[place] == self.upper[place]:
            return bool(self.is_gauged[place] and not self.threshold[place] > 0)
        is_within_record = self.gauged.years[0] <= self.years[place] <= self.gauged.years[-1]
        return bool(self.is_gauged[place] or (self.lower[place] == 0 and is_within_record))

    def _settle_thresholds(self) -> None:
        if self.as_stated:
            return
        for threshold in np.unique(self.threshold[self.threshold > 0]).tolist():
            # A gauge that measured a flood below the threshold was not bound by it.
            gauged = self.is_gauged & (self.threshold == threshold)
            if (self.lower[gauged] == self.upper[gauged])[self.upper[gauged] < threshold].any():
                self.threshold[gauged] = 0.0
        # "Less than" and "greater than" mark the ends of what the gauge could measure in that year.
        is_less = self.is_gauged & (self.lower == 0) & (self.upper > 0) & ~(self.threshold > 0)
        self.threshold[is_less] = self.upper[is_less]
        is_greater = self.is_gauged & np.isinf(self.upper) & np.isinf(self.ceiling)
        self.ceiling[is_greater] = self.lower[is_greater]
        self._check_against_gauge()
