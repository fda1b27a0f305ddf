"""The error of a QDF model's own form, beyond the durations that it was fitted to.

The posterior knows only the error of the parameters. So the log ratio of a flood to that at the nearest fitted duration
is multiplied by a lognormal error. That grows with the distance, and keeps the durations in order.
"""

from collections.abc import Callable, Sequence

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.distributions.gumbel_scale import GUMBEL_MEDIAN, gumbel_variate

# The error of a log ratio r has the sd 0.15·√r at the median, and more for rarer floods. It was set on half of the
# Norwegian stations; benchmarks/extrapolation.py checks it on the others.
_ERROR = 0.15
_GROWTH_A_VARIATE = 0.16
_MOST_GROWTH = 2.0
_LARGEST_LOG_SD = 1.2
# In log units. It only tames the rare draws of a river that runs dry.
_LARGEST_MOVE = 1.0


def with_form_error(
    draws_at: Callable[[float], Floats], duration: float, fitted: Sequence[float], periods: Floats, seed: int
) -> Floats:
    """`draws_at` gives the model's floods at a duration, as return periods × draws. So is the result."""
    nearest, draws = float(np.clip(duration, min(fitted), max(fitted))), draws_at(duration)
    if nearest == duration:
        return draws

    def log_ratios(floods: Floats) -> Floats:
        return np.log(np.maximum(floods, 1e-300)) - np.log(np.maximum(draws_at(nearest), 1e-300))

    farthest = np.abs(np.median(log_ratios(draws_at(0.0 if duration < nearest else 2 * nearest)), axis=1))
    growth = np.clip(1 + _GROWTH_A_VARIATE * (gumbel_variate(1 / periods) - GUMBEL_MEDIAN), 1, _MOST_GROWTH)
    log_sds = np.minimum(_ERROR * growth / np.sqrt(farthest + 1e-12), _LARGEST_LOG_SD)
    errors = np.expm1(np.outer(log_sds, np.random.default_rng([seed, 2]).standard_normal(draws.shape[1])))
    return draws * np.exp(np.clip(log_ratios(draws) * errors, -_LARGEST_MOVE, _LARGEST_MOVE))
