"""The check that no flood rises with duration, since a longer average cannot exceed a shorter one's maximum."""

import numpy as np

from floodfreq.arrays import Floats, Mask

# Above the rounding of the result tables' ten digits.
_TOLERANCE = 1e-9


def rises_with_duration(floods: Floats, axis: int = 0) -> Mask:
    """Where a flood exceeds that of any shorter duration. `axis` has them, shortest first; NaN is passed over."""
    return floods > np.fmin.accumulate(floods, axis=axis) * (1 + _TOLERANCE)


def crosses_another_duration(floods: Floats) -> Mask:
    """Both ends of each rise along the first axis: a flood above a shorter duration's, or below a longer one's."""
    highest_after = np.fmax.accumulate(floods[::-1])[::-1]
    return rises_with_duration(floods) | (floods * (1 + _TOLERANCE) < highest_after)
