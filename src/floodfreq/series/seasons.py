"""The maxima of one season of each year, and of each kind of flood."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from floodfreq.frames import join_parts
from floodfreq.samples.choices import Season
from floodfreq.series.maxima import annual_maxima
from floodfreq.series.rules import MaximaRules


def seasonal_maxima(station: str, peaks: pd.DataFrame, rules: MaximaRules, first: int, last: int) -> pd.DataFrame:
    """As `annual_maxima`, from the start of month `first` to the end of month `last`.

    A season needs the same share of its days as a year does, and is named after the year in which it ends.
    """
    return annual_maxima(station, peaks, replace(rules, year_start=1).of_season(Season(first, last))).table


def population_maxima(
    station: str, peaks: pd.DataFrame, rules: MaximaRules, populations: Mapping[str, Season]
) -> pd.DataFrame:
    """The largest flood of each `population` within each of the record's own years.

    A season that spans the start of the year is thus taken in its two parts, and a year's maximum is the largest of
    its populations' maxima.
    """
    return join_parts(
        [
            annual_maxima(station, peaks, replace(rules, season=season)).table.assign(population=name)
            for name, season in populations.items()
        ]
    )
