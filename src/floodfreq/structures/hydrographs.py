"""Design hydrographs from the floods of several durations at one return period."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.errors import InputError
from floodfreq.option_names import option
from floodfreq.structures.balancing import balanced
from floodfreq.structures.shapes import DAY_H, Shape, largest_mean, steps_in

# The mean flow in m³/s by the duration in hours, with 0 for the peak.
Floods = Mapping[float, float]
# The name of the shape that is built from the floods alone.
FROM_CURVES = "from_curves"
# In that shape, this share of every window lies before the peak.
_RISING_SHARE = 1 / 3
# It lasts this many times the longest duration, and at least as long as it takes to recede to this share of its peak.
_LENGTH = 1.5
_RECEDED = 0.1
_MOST_ORDINATES = 100_000


def usual_step(durations: Sequence[float], shapes: Sequence[Shape]) -> float:
    """An hour, or the longest part of one that shows every duration and the given shapes."""
    minutes = math.gcd(60, *(round(60 * duration) for duration in durations))
    shortest = min((duration for duration in durations if duration > 0), default=DAY_H)
    # The peak needs an ordinate of its own, apart from those of the shortest duration.
    if 0 in durations and 60 * shortest < 4 * minutes:
        minutes = next((minutes // parts for parts in (4, 5, 3, 2) if minutes % parts == 0), minutes)
    if shapes and (coarsest := max(shape.step_h for shape in shapes)) < 1:
        minutes = math.gcd(minutes, max(round(60 * coarsest), 1))
    return minutes / 60


def balanced_hydrograph(floods: Floods, shape: Shape | None, step_h: float) -> Floats:
    """Flows at this step whose largest means are the `floods`. Without a shape, the floods alone give one.

    Durations that round to one ordinate share it, and the shortest sets it. The others are rounded to whole steps, with
    the flood read between the durations.
    """
    durations = np.array(sorted(floods))
    means = np.array([floods[duration] for duration in durations])
    _require_a_fitting_step(durations[-1] if shape is None else max(durations[-1], shape.length_h), step_h)
    widths = np.unique([steps_in(duration, step_h) for duration in durations])
    volumes = np.interp(widths * step_h, np.r_[0, durations, 2 * widths[-1] * step_h], _volumes(durations, means))
    targets = np.where(widths == 1, means[0], volumes / (widths * step_h))
    pattern = _pattern_of(widths, targets) if shape is None else shape.at_step(step_h)
    return balanced(pattern, widths, targets)


def _volumes(durations: Floats, means: Floats) -> Floats:
    """In m³/s times hours: none at no duration, and beyond the longest duration no more."""
    return np.r_[0, durations * means, durations[-1] * means[-1]]


def scaled_hydrograph(flood_m3s: float, duration_h: float, shape: Shape, step_h: float) -> Floats:
    """The shape at this step, times the one factor that makes its largest mean of this duration the flood."""
    _require_a_fitting_step(shape.length_h, step_h)
    flows = shape.at_step(step_h)
    return flows * flood_m3s / largest_mean(flows, step_h, duration_h)


def _require_a_fitting_step(length_h: float, step_h: float) -> None:
    if not 2 <= length_h / step_h <= _MOST_ORDINATES:
        raise InputError(
            f"A step of {step_h:.3g} h is too {'long' if length_h < 2 * step_h else 'short'} for a flood of "
            f"{length_h:,g} h. Choose another with {option('step')}."
        )


def _pattern_of(widths: np.ndarray, means: Floats) -> Floats:
    """A single peak, on which the flow at the edges of each window is about what the next ring holds."""
    from scipy.interpolate import PchipInterpolator

    if widths.size < 2:
        raise InputError(f"At this step the durations cannot be told apart. Choose a shorter {option('step')}.")
    edges = np.r_[0, widths]
    rings = np.diff(np.r_[0, widths * means]) / np.diff(edges)
    if rings[0] <= 0:
        return np.ones(widths[-1])
    logs = np.log(np.minimum.accumulate(np.maximum(rings / rings[0], 1e-4)))
    middles = (edges[1:] + edges[:-1]) / 2
    # Beyond the last ring the flow goes on falling at the same rate, and at least halves in the longest duration.
    decay = max((logs[-2] - logs[-1]) / (middles[-1] - middles[-2]), math.log(2) / widths[-1])
    length = max(_LENGTH * widths[-1], middles[-1] + (logs[-1] - math.log(_RECEDED)) / decay)
    top = (logs[0] - logs[1]) * middles[0] / (middles[1] - middles[0]) / 2
    # Mirrored about the peak, so that the top is round.
    known_widths = np.r_[-middles[0], 0, middles, length + 1]
    known_logs = np.r_[logs[0], top, logs, logs[-1] - decay * (length + 1 - middles[-1])]
    rising, falling = int(_RISING_SHARE * length), int((1 - _RISING_SHARE) * length)
    window_widths = np.r_[np.arange(rising, 0, -1) / _RISING_SHARE, np.arange(falling + 1) / (1 - _RISING_SHARE)]
    return np.exp(PchipInterpolator(known_widths, known_logs)(window_widths))
