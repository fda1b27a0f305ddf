"""What the ensemble learns from each station's own floods. Nothing here looks at more than one station at a time."""

import functools
from typing import NamedTuple

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.regional.core.region import Region

_FEWEST_SHARED_YEARS = 3
# The sd of the smooth median's weights, as a share of the sample.
_MIDDLE_WIDTH = 0.2
# A dry year counts as this share of the median: a low one, which cannot pull the centre without bound.
_LOWEST_SHARE = 0.2


class Targets(NamedTuple):
    """Stations × durations, NaN where unknown.

    `centres` are smooth medians and `medians` plain ones, both as logs of l/s/km².
    `falls` has a column fewer: the fall of the centre from each duration to the next, in the years that both have.
    `variances` is that of the log floods, and `years` their number.
    """

    centres: Floats
    medians: Floats
    falls: Floats
    variances: Floats
    years: Floats


@functools.cache
def _middle_weights(size: int) -> Floats:
    weights = np.exp(-0.5 * (((np.arange(size) + 0.5) / size - 0.5) / _MIDDLE_WIDTH) ** 2)
    return weights / weights.sum()


def _centre(logs: Floats) -> float:
    """A smooth median: the same value on average, with about three quarters of the sampling variance."""
    return float(np.sort(logs) @ _middle_weights(logs.size))


def targets_of(region: Region, stations: pd.Index) -> Targets:
    wide = region.maxima.pivot(index=["station", "year"], columns="duration_h", values="discharge_lskm2")
    floods = wide.to_numpy()
    count = wide.shape[1]
    rows_of = wide.groupby("station").indices
    centres, medians, variances, years = np.full((4, len(stations), count), np.nan)
    falls = np.full((len(stations), count - 1), np.nan)
    for row, station in enumerate(stations):
        station_floods = floods[rows_of[station]].T
        is_known = np.isfinite(station_floods)
        logs = np.full(station_floods.shape, np.nan)
        for column in np.flatnonzero(is_known.any(axis=1)).tolist():
            known = is_known[column]
            median = np.median(station_floods[column, known])
            logs[column] = np.log(np.maximum(station_floods[column], _LOWEST_SHARE * median))
            centres[row, column] = _centre(logs[column, known])
            medians[row, column] = np.log(median)
            variances[row, column] = logs[column, known].var()
            years[row, column] = known.sum()
        for column in range(count - 1):
            shared = np.isfinite(logs[column]) & is_known[column + 1]
            if shared.sum() >= _FEWEST_SHARED_YEARS:
                falls[row, column] = _centre(logs[column, shared]) - _centre(logs[column + 1, shared])
    return Targets(centres, medians, falls, variances, years)
