"""The critical duration of a pool: that of the inflow volume which decides its level."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from floodfreq.structures.design_hydrographs import DesignHydrograph
from floodfreq.structures.place import Place
from floodfreq.structures.pool import Pool
from floodfreq.structures.routing import route_at_ordinates
from floodfreq.structures.shapes import DAY_H, Shape

# The return period at which it is found, whichever others are asked for.
TRIAL_PERIOD = 100.0
# How it was found.
GIVEN = "given"
ONLY = "only_duration"
LEAST_SPREAD = "least_spread"
FILLING_TIME = "filling_time"
_FEWEST_SHAPES = 3
_TRIAL_SHAPES = 15
# Shapes are alike if the ratios between their durations' flows have at most this coefficient of variation.
_ALIKE = 0.01


class Trial(NamedTuple):
    """The peak storages of floods of different shapes, all scaled to the 100-year flood of one duration."""

    duration_h: float
    mean_m3: float
    spread_m3: float


def trials(pool: Pool, place: Place, given_shapes: Sequence[Shape], start_m3: float) -> list[Trial]:
    """One for each duration that has enough shapes. The critical duration has the least spread.

    Were the level decided by that volume alone, all shapes would reach the same level. There are no trials of shapes
    that are all alike, such as multiples of one flood, since only their rounding would choose among the durations.
    """
    found = []
    tried_shapes: list[Shape] = []
    for duration, flood in place.floods_at(TRIAL_PERIOD).items():
        # Every duration's floods are cut equally long, or the short ones would agree for lack of volume.
        shapes = given_shapes or place.observed_shapes(duration, place.durations[-1], _TRIAL_SHAPES)
        shapes = [shape for shape in shapes if can_be_scaled(shape, duration)]
        if len(shapes) >= max(_FEWEST_SHAPES, len(given_shapes) / 2):
            peaks = [shape.peak_storages(pool, np.array([start_m3]), np.array([flood]), duration) for shape in shapes]
            found.append(Trial(duration, float(np.mean(peaks)), float(np.std(peaks, ddof=1))))
            tried_shapes += shapes
    if len(found) > 1 and _are_alike(tried_shapes, [trial.duration_h for trial in found]):
        return []
    return found


def _are_alike(shapes: Sequence[Shape], durations: Sequence[float]) -> bool:
    means = np.array([[shape.largest_mean(duration) for duration in durations] for shape in shapes])
    ratios = means / means[:, :1]
    return bool(np.all(ratios.std(axis=0) <= _ALIKE * ratios.mean(axis=0)))


def can_be_scaled(shape: Shape, duration_h: float) -> bool:
    return duration_h <= shape.length_h and (duration_h >= DAY_H or not shape.is_daily)


def nearest_to_filling_time(
    pool: Pool, hydrograph: DesignHydrograph, durations: Sequence[float], start_m3: float
) -> float:
    """The duration nearest to the time for which this flood's inflow exceeds its peak outflow."""
    _, peak_m3 = route_at_ordinates(pool, hydrograph.hours, hydrograph.flows_m3s, start_m3)
    steps = int(np.sum(hydrograph.flows_m3s > pool.outflow_at(min(peak_m3, pool.top_m3))))
    hours = hydrograph.step_h * max(steps, 1)
    return min(durations, key=lambda duration: abs(np.log(max(duration, hydrograph.step_h / 2) / hours)))
