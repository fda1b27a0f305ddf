"""The maxima of one season of each year, and of each kind of flood."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from floodfreq.frames import join_parts
from floodfreq.samples.choices import Season
from floodfreq.series.maxima import annual_maxima
from floodfreq.series.monthly import maxima_of_months
from floodfreq.series.rules import MaximaRules


def seasonal_maxima(station: str, peaks: pd.DataFrame, rules: MaximaRules, first: int, last: int) -> pd.DataFrame:
    """As `annual_maxima`, from the start of month `first` to the end of month `last`.

    A season needs the same share of its days as a year does, and is named after the year in which it ends.
    """
    return annual_maxima(station, peaks, replace(rules, year_start=1).of_season(Season(first, last))).table


def population_maxima(
    peaks: pd.DataFrame | None, monthly: pd.DataFrame | None, rules: MaximaRules, populations: Mapping[str, Season]
) -> pd.DataFrame | None:
    """The largest flood of each `population` within each year, from one station's daily peaks or monthly maxima.

    A season that spans the start of the year is thus taken in its two parts, and a year's maximum is the largest of
    its populations' maxima. None where there are neither.
    """
    parts = []
    for name, season in populations.items():
        of_season = replace(rules, season=season)
        if monthly is not None:
            parts.append(maxima_of_months(monthly, of_season)[0].assign(population=name))
        if peaks is not None:
            parts.append(annual_maxima(peaks["station"].iloc[0], peaks, of_season).table.assign(population=name))
    return join_parts(parts).drop_duplicates(["duration_h", "year", "population"]) if parts else None
