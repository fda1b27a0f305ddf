"""The maxima of one season of each year."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from floodfreq.samples.years import MONTH_DAYS
from floodfreq.series.maxima import annual_maxima
from floodfreq.series.rules import MaximaRules


def seasonal_maxima(station: str, peaks: pd.DataFrame, rules: MaximaRules, first: int, last: int) -> pd.DataFrame:
    """As `annual_maxima`, from the start of month `first` to the end of month `last`.

    A season needs the same share of its days as a year does, and is named after the year in which it ends.
    """
    months = (first - 1 + np.arange((last - first) % 12 + 1)) % 12
    inside = np.isin(peaks["day"].to_numpy().astype("datetime64[D]").astype("datetime64[M]").astype(int) % 12, months)
    flows = {name: peaks[name].where(inside) for name in peaks.columns if name.startswith("flow_")}
    season = peaks.assign(covered=peaks["covered"] * inside, subdaily=peaks["subdaily"] * inside, **flows)
    min_days = math.ceil(min(rules.min_days, 365) * MONTH_DAYS[months].sum() / 365)
    return annual_maxima(
        station, season, replace(rules, year_start=first if last < first else 1, min_days=min_days)
    ).table
