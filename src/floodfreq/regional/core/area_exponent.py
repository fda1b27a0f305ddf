"""The exponent b by which floods grow with the catchment's area A along a river: Q ∝ A^b."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from floodfreq.regional.core.positions import Positions
from floodfreq.regional.core.region import AREA, Region

# That of the median peaks at 122 pairs of gauges on Australian rivers, by benchmarks/river_pairs.py.
USUAL_EXPONENT = 0.7
# Its sd between regions. In five countries it runs from 0.6 to 0.9.
_EXPONENT_SD = 0.15
_NEIGHBOURS = 3
_LIMITS = (0.3, 1.1)


def area_exponent(region: Region, coordinates: Sequence[str] = ()) -> float:
    """The slope of the log median flood on the log area, over all durations, leaning on `USUAL_EXPONENT`.

    Large catchments are often the drier ones, which is no effect of their size. So each station is compared with its
    nearest neighbours, and with all the others only where the places are unknown.
    """
    medians = region.maxima.groupby(["station", "duration_h"])["discharge_lskm2"].median().unstack()
    logs = np.log(medians.where(medians > 0))
    log_specific = (logs - logs.mean()).mean(axis=1).dropna()
    stations = region.descriptors.loc[log_specific.index]
    log_areas = np.log(stations[AREA].to_numpy(dtype=float))
    both = np.column_stack([log_areas, log_specific.to_numpy() + log_areas])
    if len(both) <= _NEIGHBOURS:
        return USUAL_EXPONENT
    points = Positions.of(stations, coordinates)(stations)
    if np.isfinite(points).all():
        # The nearest point is the station's own.
        around = KDTree(points).query(points, _NEIGHBOURS + 1)[1]
        area_steps, flood_steps = (both - both[around].mean(axis=1)).T
    else:
        area_steps, flood_steps = (both - both.mean(axis=0)).T
    spread = area_steps @ area_steps
    if spread < 1e-9:
        return USUAL_EXPONENT
    slope = area_steps @ flood_steps / spread
    variance = np.sum((flood_steps - slope * area_steps) ** 2) / (len(both) - 2) / spread
    weight = _EXPONENT_SD**2 / (_EXPONENT_SD**2 + variance)
    return round(float(np.clip(weight * slope + (1 - weight) * USUAL_EXPONENT, *_LIMITS)), 3)
