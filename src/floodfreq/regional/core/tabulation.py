"""A regional model's curves in the form that all models share."""

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.curves.draws import anchors_within
from floodfreq.curves.tabulated import TabulatedCurve
from floodfreq.regional.core.curves import Levels
from floodfreq.regional.core.drawn_curves import DrawnCurves
from floodfreq.scoring.calibration import central_probabilities


def tabulate_sites(curves: Levels, periods: Floats, interval: float, factors: Floats) -> list[TabulatedCurve]:
    """One for each site, whose floods in l/s/km² are multiplied by its factor. The estimate is the median."""
    probabilities = (0.5, *central_probabilities(interval))
    levels = np.stack([curves.levels(periods, probability) for probability in probabilities], axis=1)
    levels *= factors[:, None, None]
    if not isinstance(curves, DrawnCurves):
        return [TabulatedCurve(periods, site_levels, interval) for site_levels in levels]
    draws = curves.kept_level_draws(anchors_within(periods)) * factors[:, None, None]
    return [TabulatedCurve.with_draws(periods, levels[site], interval, draws[site]) for site in range(len(levels))]
