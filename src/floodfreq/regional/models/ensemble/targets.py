"""What the ensemble learns from each station's own floods. Nothing here looks at more than one station at a time."""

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


def _centres(logs: Floats) -> Floats:
    """Along the last axis, without the NaN. It is a smooth median: the same value on average, with about three
    quarters of the sampling variance."""
    ordered = np.sort(logs)
    sizes = np.isfinite(ordered).sum(axis=-1, keepdims=True)
    places = (np.arange(logs.shape[-1]) + 0.5) / np.maximum(sizes, 1)
    weights = np.exp(-0.5 * ((places - 0.5) / _MIDDLE_WIDTH) ** 2) * (places < 1)
    return np.nansum(weights * ordered, axis=-1) / weights.sum(axis=-1)


def targets_of(region: Region, stations: pd.Index) -> Targets:
    wide = region.maxima.pivot(index=["station", "year"], columns="duration_h", values="discharge_lskm2")
    rows = stations.get_indexer(wide.index.get_level_values("station"))
    places = wide.groupby("station").cumcount().to_numpy()
    # Stations × durations × their years.
    floods = np.full((len(stations), wide.shape[1], places.max() + 1), np.nan)
    floods[rows[rows >= 0], :, places[rows >= 0]] = wide.to_numpy()[rows >= 0]
    years = np.isfinite(floods).sum(axis=-1)
    is_known = years > 0
    medians, variances, centres = np.full((3, *years.shape), np.nan)
    medians[is_known] = np.nanmedian(floods[is_known], axis=-1)
    logs = np.log(np.maximum(floods, _LOWEST_SHARE * medians[..., None]))
    variances[is_known] = np.nanvar(logs[is_known], axis=-1)
    centres[is_known] = _centres(logs[is_known])

    is_shared = np.isfinite(logs[:, :-1] + logs[:, 1:])
    has_fall = is_shared.sum(axis=-1) >= _FEWEST_SHARED_YEARS
    shorter, longer = (np.where(is_shared, side, np.nan)[has_fall] for side in (logs[:, :-1], logs[:, 1:]))
    falls = np.full(has_fall.shape, np.nan)
    falls[has_fall] = _centres(shorter) - _centres(longer)
    return Targets(centres, np.log(medians), falls, variances, np.where(is_known, years, np.nan))
