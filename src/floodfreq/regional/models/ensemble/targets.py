"""What the ensemble learns from each station's own floods. Nothing here looks at more than one station at a time."""

import functools
from typing import NamedTuple

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.regional.core.region import Region

_FEWEST_SHARED_YEARS = 3


class Targets(NamedTuple):
    """Stations × durations, NaN where unknown.

    `centres` and `medians` are logs. `falls` has a column fewer: the fall of the centre from each duration to the
    next, in the years that both have. `variances` is that of the log floods, and `years` their number.
    """

    centres: Floats
    medians: Floats
    falls: Floats
    variances: Floats
    years: Floats


@functools.cache
def _middle_weights(size: int) -> Floats:
    weights = np.exp(-0.5 * (((np.arange(size) + 0.5) / size - 0.5) / 0.2) ** 2)
    return weights / weights.sum()


def _centre(logs: Floats) -> float:
    """A smooth median: the same value on average, with about three quarters of the sampling variance."""
    return float(np.sort(logs) @ _middle_weights(logs.size))


def targets_of(region: Region, stations: pd.Index) -> Targets:
    wide = region.maxima.pivot(index=["station", "year"], columns="duration_h", values="discharge_lskm2")
    floods, count, rows_of = wide.to_numpy(), wide.shape[1], wide.groupby("station").indices
    centres, medians, variances, years = np.full((4, len(stations), count), np.nan)
    falls = np.full((len(stations), count - 1), np.nan)
    for row, station in enumerate(stations):
        logs = []
        for column, values in enumerate(floods[rows_of[station]].T):
            if (known := np.isfinite(values)).any():
                # A dry year counts as a low one, but must not pull the centre without bound.
                median = np.median(values[known])
                values = np.log(np.maximum(values, 0.2 * median))
                centres[row, column], medians[row, column] = _centre(values[known]), np.log(median)
                variances[row, column], years[row, column] = values[known].var(), known.sum()
            logs.append(values)
            if column and (shared := known & np.isfinite(logs[-2])).sum() >= _FEWEST_SHARED_YEARS:
                falls[row, column - 1] = _centre(logs[-2][shared]) - _centre(values[shared])
    return Targets(centres, medians, falls, variances, years)
