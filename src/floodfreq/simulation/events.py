"""The observed floods, and the critical duration of storms (the paper's section 2.2)."""

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.samples.peaks import independent_peaks

FLOOD_QUANTILE = 0.9
FLOOD_SEPARATION_DAYS = 7
_LEAST_CORRELATION = 0.25
_LAGS = 4


def flood_peaks(flow: pd.Series, steps_a_day: int = 1) -> pd.Series:
    return independent_peaks(flow, flow.quantile(FLOOD_QUANTILE), FLOOD_SEPARATION_DAYS * steps_a_day)


def lagged_correlations(peaks: pd.Series, precipitation: pd.Series) -> Floats:
    """Of the daily flood peaks with the precipitation 0, 1, 2 and 3 days earlier."""
    with np.errstate(all="ignore"):
        return np.array([peaks.corr(precipitation.shift(lag), min_periods=5) for lag in range(_LAGS)])


def critical_days(correlations: Floats) -> int:
    """The days in an unbroken row from the peak whose correlation is above 0.25, and at least one."""
    return max(1, int(np.cumprod(correlations > _LEAST_CORRELATION).sum()))
