"""The exponent b by which floods grow with the catchment's area A along a river: Q ∝ A^b."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from floodfreq.arrays import Floats
from floodfreq.regional.core.positions import Positions
from floodfreq.regional.core.region import AREA, Region

# That of the median peaks at 122 pairs of gauges on Australian rivers, by benchmarks/river_pairs.py.
USUAL_EXPONENT = 0.7
# Its sd between regions. In five countries it runs from 0.6 to 0.9.
_EXPONENT_SD = 0.15
_NEIGHBOURS = 3
_FEWEST_STATIONS = 3
_LIMITS = (0.3, 1.1)


def area_exponent(region: Region, coordinates: Sequence[str] = ()) -> float:
    """The slope of the log median flood on the log area, over all durations, leaning on `USUAL_EXPONENT`.

    Large catchments are often the drier ones, which is no effect of their size. But a station's neighbours lie
    at other heights. So this is the mean of the slopes among all stations and among neighbours.
    """
    medians = region.maxima.groupby(["station", "duration_h"])["discharge_lskm2"].median().unstack()
    logs = np.log(medians.where(medians > 0))
    log_specific = (logs - logs.mean()).mean(axis=1).dropna()
    stations = region.descriptors.loc[log_specific.index]
    log_areas = np.log(stations[AREA].to_numpy(dtype=float))
    both = np.column_stack([log_areas, log_specific.to_numpy() + log_areas])
    comparisons = [both - both.mean(axis=0)]
    points = Positions.of(stations, coordinates)(stations)
    if len(both) > _NEIGHBOURS and np.isfinite(points).all():
        # The nearest point is the station's own.
        around = KDTree(points).query(points, _NEIGHBOURS + 1)[1]
        comparisons.append(both - both[around].mean(axis=1))
    return round(float(np.clip(np.mean([_leaning_slope(*steps.T) for steps in comparisons]), *_LIMITS)), 3)


def _leaning_slope(area_steps: Floats, flood_steps: Floats) -> float:
    """The least-squares slope and `USUAL_EXPONENT`, each weighted by its precision."""
    spread = area_steps @ area_steps
    if spread < 1e-9 or area_steps.size < _FEWEST_STATIONS:
        return USUAL_EXPONENT
    slope = area_steps @ flood_steps / spread
    variance = np.sum((flood_steps - slope * area_steps) ** 2) / (area_steps.size - 2) / spread
    weight = _EXPONENT_SD**2 / (_EXPONENT_SD**2 + variance)
    return float(weight * slope + (1 - weight) * USUAL_EXPONENT)
