"""Screening of the years that gave a maximum, against the days around them."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from floodfreq.findings import Finding
from floodfreq.samples.choices import Season
from floodfreq.samples.durations import PEAK
from floodfreq.samples.years import first_day, water_year
from floodfreq.series.averages import flow_column
from floodfreq.series.record import DAY, format_time

SEASON_SHARE = 0.3
SAME_FLOOD_DAYS = 7
_SEASON_SMOOTHING_DAYS = 21


def screen_years(
    station: str, peaks: pd.DataFrame, used_years: list[int], year_start: int, season: Season | None = None
) -> Iterator[Finding]:
    """`peaks` is the station's table of daily peaks. A `season` lies within the year, and stands for it."""
    days, flow = peaks["day"].to_numpy(), np.nan_to_num(peaks[flow_column(PEAK)].to_numpy(), nan=-np.inf)
    covered = peaks["covered"].to_numpy() >= 0.5
    skipped, length = (0, 12) if season is None else ((season.first - year_start) % 12, season.months.size)
    years = np.array(used_years, dtype=np.int64)
    starts, ends = (first_day(years, year_start, later) - days[0] for later in (skipped, skipped + length))
    tops = np.array([max(a, 0) + np.argmax(flow[max(a, 0) : b]) for a, b in zip(starts, ends, strict=True)], dtype=int)
    # Each flood of the other years is spread over three weeks, which gives the season's share of each day.
    window = np.arange(_SEASON_SMOOTHING_DAYS) - _SEASON_SMOOTHING_DAYS // 2
    seasons = ((tops - starts)[:, None] + window) % 365
    for index, (year, start, end, top) in enumerate(zip(used_years, starts, ends, tops, strict=True)):
        present = np.zeros(366, dtype=bool)
        present[max(-start, 0) : min(end, days.size) - start] = covered[max(start, 0) : end]
        if missing := end - start - present.sum():
            yield Finding("coverage", station, year, days=missing)
        if season is not None:
            # The days outside it are not missed, and their floods are not its own.
            present[end - start :] = True
        if missing and len(used_years) > 2:
            share = np.mean(~present[np.delete(seasons, index, axis=0)])
            if share >= SEASON_SHARE:
                yield Finding("flood_season_missing", station, year, share=share)
        nearby = np.arange(max(top - SAME_FLOOD_DAYS, 0), min(top + SAME_FLOOD_DAYS + 1, days.size))
        across = nearby[(nearby < start) | (nearby >= end)]
        if (
            season is None
            and across.size
            and flow[top] > 0
            and (flow[across].max() > flow[top] or np.isin(across, tops).any())
        ):
            other = water_year(days[across[:1]], year_start)[0]
            yield straddling_flood(station, year, int(other), format_time(days[top] * DAY)[:10])


def straddling_flood(station: str, year: int, other: int, date: str) -> Finding:
    return Finding("flood_straddles_years", station, year, date=date, other_year=other)
