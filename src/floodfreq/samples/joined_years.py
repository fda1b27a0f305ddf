"""Gauged years and history, joined into what is known of each year."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from floodfreq.arrays import Ints
from floodfreq.errors import InputError
from floodfreq.findings import Finding
from floodfreq.samples.flood_years import FloodYears, is_numbered

# Fisher's exact test at this level says that floods above a threshold are more or less common than at the gauge.
_CONFLICT_LEVEL = 0.01
_BEYOND_THE_GAUGE = 10


def station_years(
    station: str, maxima: pd.DataFrame, history: pd.DataFrame | None, join: "Join | None" = None
) -> tuple[dict[float, FloodYears], list[Finding]]:
    """What is known of one station's years, by duration. History without a duration belongs to the shortest."""
    durations, floods = (maxima[name].to_numpy(dtype=float) for name in ("duration_h", "discharge_m3s"))
    years = maxima["year"].to_numpy(dtype=int) if "year" in maxima else np.arange(len(maxima))
    samples = {}
    for duration in np.unique(durations).tolist():
        rows = np.flatnonzero(durations == duration)
        rows = rows[np.argsort(years[rows], kind="stable")]
        samples[duration] = FloodYears.gauged(years[rows], floods[rows])
    if history is None:
        return samples, []
    findings = []
    stated_durations = history["duration_h"].to_numpy(dtype=float)
    if np.isnan(stated_durations).any() and len(samples) > 1:
        findings.append(Finding("history_assumed.duration", station, shortest_h=min(samples)))
    history_durations = np.where(np.isnan(stated_durations), min(samples), stated_durations)
    for duration in np.unique(history_durations).tolist():
        if duration in samples:
            rows = history[history_durations == duration]
            joined = (join or Joined)(station, duration, samples[duration], rows)
            samples[duration] = joined.flood_years()
            findings += joined.findings
        else:
            findings.append(Finding("history_unused.duration", station, duration_h=duration))
    return samples, findings


class Joined:
    """Gauged years and history on one axis of years. `lower` is NaN where no flood is known."""

    def __init__(self, station: str, duration: float, gauged: FloodYears, history: pd.DataFrame) -> None:
        self.station, self.duration, self.gauged = station, duration, gauged
        self.findings: list[Finding] = []
        first = min(gauged.years.min(), history["first_year"].min())
        self.years = np.arange(first, max(gauged.years.max(), history["last_year"].max()) + 1)
        self.lower, self.upper, self.stated, self.threshold = np.full((4, self.years.size), np.nan)
        self.ceiling, self.is_gauged = np.full(self.years.size, np.inf), np.isin(self.years, gauged.years)
        for values in (self.lower, self.upper, self.stated):
            values[self.is_gauged] = gauged.stated

        floods = []
        for row in history.itertuples():
            if not math.isnan(row.threshold_m3s):
                span = self._span(row.first_year, row.last_year)
                self.threshold[span] = np.fmin(self.threshold[span], row.threshold_m3s)
                self.ceiling[span] = np.fmin(self.ceiling[span], row.ceiling_m3s)
            if not (math.isnan(row.lower_m3s) and math.isnan(row.upper_m3s)):
                floods.append(row)
        self.is_listed = np.zeros(self.years.size, dtype=bool)
        # A flood that could be in many years must leave the others theirs.
        for flood in sorted(floods, key=lambda row: row.last_year - row.first_year):
            lower = 0.0 if math.isnan(flood.lower_m3s) else flood.lower_m3s
            upper = math.inf if math.isnan(flood.upper_m3s) else flood.upper_m3s
            self._add_flood(flood.first_year, flood.last_year, lower, upper)
        self._settle_thresholds()

    def _settle_thresholds(self) -> None:
        self.threshold[self.is_gauged] = 0.0
        self._check_against_gauge()
        for stretch in self._unwatched_stretches():
            self._assume_threshold(stretch)

    def _span(self, first: int, last: int) -> Ints:
        return np.arange(first, last + 1) - self.years[0]

    def _note(self, kind: str, year: int | None = None, **fields: Any) -> None:
        self.findings.append(Finding(kind, self.station, year, self.duration, **fields))

    def _add_flood(self, first: int, last: int, lower: float, upper: float) -> None:
        span = self._span(first, last)
        free = span if first == last else span[np.isnan(self.lower[span])]
        if not free.size:
            raise InputError(
                f"Station {self.station}: the history has a flood in an unknown year of {first} to {last}, but each of "
                "those years has its flood already. Give its year, or remove the row."
            )
        watched = free[~np.isnan(self.threshold[free])]
        place = int(watched[watched.size // 2] if watched.size else free[0])
        if self.is_listed[place]:
            self._note("history_assumed.largest", first)
            if (lower, upper) <= (self.lower[place], self.upper[place]):
                return
        elif self.is_gauged[place] and not lower * 0.999 <= self.stated[place] <= upper * 1.001:
            self._note("history_conflict.replaces", first, gauged_m3s=self.stated[place])
        if not lower <= self.stated[place] <= upper:
            self.stated[place] = lower if upper == np.inf else upper if lower == 0 else (lower + upper) / 2
        self.lower[place], self.upper[place], self.is_listed[place] = lower, upper, True
        self.is_gauged[place] = self._counts_as_gauged(place)

    def _counts_as_gauged(self, place: int) -> bool:
        """Of a listed flood."""
        return bool(self.is_gauged[place] if np.isnan(self.threshold[place]) else self.threshold[place] == 0)

    def _tail_chances(self, places: Ints, threshold: float) -> tuple[float, float]:
        """The chances of so few floods above the threshold, and of so many, in years like the gauge's."""
        gauged = self.stated[self.is_gauged]
        noted = int(np.sum(self.stated[places] >= threshold))
        total = noted + int(np.sum(gauged >= threshold))
        ways = [math.comb(places.size, count) * math.comb(gauged.size, total - count) for count in range(total + 1)]
        return sum(ways[: noted + 1]) / sum(ways), sum(ways[noted:]) / sum(ways)

    def _check_against_gauge(self) -> None:
        largest, known = self.gauged.stated.max(), np.fmax(self.stated, self.threshold)[~self.is_gauged]
        if (known > _BEYOND_THE_GAUGE * largest).any():
            self._note("history_conflict.far_above", historic_m3s=np.nanmax(known), gauged_m3s=largest)
        for threshold in np.unique(self.threshold[self.threshold > 0]).tolist():
            places = np.flatnonzero(self.threshold == threshold)
            too_few, too_many = self._tail_chances(places, threshold)
            if min(too_few, too_many) < _CONFLICT_LEVEL / 2:
                self._note(
                    "history_conflict.unlikely",
                    floods=np.sum(self.stated[places] >= threshold),
                    threshold_m3s=threshold,
                    years=places.size,
                    gauged_floods=np.sum(self.stated[self.is_gauged] >= threshold),
                    gauged_years=self.is_gauged.sum(),
                    has_too_few=too_few < too_many,
                )

    def _unwatched_stretches(self) -> Iterator[Ints]:
        """The runs of years that have a large flood but neither a gauge nor a threshold."""
        unwatched = np.flatnonzero(np.isnan(self.threshold))
        for stretch in np.split(unwatched, np.flatnonzero(np.diff(unwatched) > 1) + 1):
            if (self.lower[stretch] > 0).any():
                yield stretch

    def _assume_threshold(self, stretch: Ints) -> None:
        """Floods are remembered for being large. As ordinary years they would raise the curve."""
        first, last = self.years[stretch[[0, -1]]]
        if is_numbered(self.gauged.years):
            raise InputError(
                f"Station {self.station}: its maxima have no years, so the length of the history is unknown. Add a row "
                "with the first and last year of the history, and its threshold."
            )
        for threshold in np.unique(self.lower[stretch][self.lower[stretch] > 0]).tolist():
            if self._tail_chances(stretch, threshold)[0] > 5 * _CONFLICT_LEVEL:
                self._forget(stretch[self.lower[stretch] < threshold])
                self.threshold[stretch] = threshold
                if stretch.size > 1:
                    self._note("history_assumed.threshold", first_year=first, last_year=last, threshold_m3s=threshold)
                return
        self._forget(stretch)
        self._note("history_unused.incomplete", first_year=first, last_year=last)

    def _forget(self, places: Ints) -> None:
        self.lower[places] = self.upper[places] = self.stated[places] = np.nan

    def flood_years(self) -> FloodYears:
        has_flood = ~np.isnan(self.lower)
        kept = has_flood | (self.threshold > 0)
        lower, upper = np.where(has_flood, self.lower, 0.0), np.where(has_flood, self.upper, self.threshold)
        columns = self.years, lower, upper, np.nan_to_num(self.threshold), self.ceiling, self.is_gauged, self.stated
        return FloodYears(*(values[kept] for values in columns))


Join = Callable[[str, float, FloodYears, pd.DataFrame], Joined]
