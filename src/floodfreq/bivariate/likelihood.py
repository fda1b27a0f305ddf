"""Maximum likelihood for the extreme-value models, with margins and dependence fitted together.

The parameters are the location, log scale and shape of each standardised margin, then the three of the dependence.
Each lies between two bounds, which are equal for one that a model holds fixed.
"""

import math

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.bivariate.copulas import bilogistic_terms, logistic_terms
from floodfreq.compiled import kernel
from floodfreq.distributions.elementary import fast_log
from floodfreq.distributions.gev import reduced_variate

_STEP = 1e-6
_TOLERANCE = 1e-6


@kernel(reorder_sums=True, allocates=False)
def misfit(is_bilogistic: bool, first: Floats, second: Floats, values: Floats, logs: Floats) -> float:
    """The negative log likelihood, or inf outside the support. `logs` is room for log s and log t."""
    total, inside = first.size * (values[1] + values[4]), 0
    for margin in range(2):
        sample, log_rarities = first if margin == 0 else second, logs[margin]
        location, inverse_scale, shape = values[3 * margin], math.exp(-values[3 * margin + 1]), values[3 * margin + 2]
        for index in range(sample.size):
            z = (sample[index] - location) * inverse_scale
            inside += shape * z > -1.0
            log_rarities[index] = -reduced_variate(z, shape)
            total -= (1.0 + shape) * log_rarities[index]
    if inside < 2 * first.size:
        return math.inf
    alpha, one, other, log_s, log_t = values[6], values[7], values[8], logs[0], logs[1]
    if is_bilogistic:
        for index in range(first.size):
            value, by_s, by_t, mixed = bilogistic_terms(alpha, one, log_s[index], log_t[index])
            total += value - fast_log(by_s * by_t + mixed + 1e-300)
    else:
        for index in range(first.size):
            value, by_s, by_t, mixed = logistic_terms(alpha, one, other, log_s[index], log_t[index])
            total += value - fast_log(by_s * by_t + mixed + 1e-300)
    return total


@kernel(inline=True)
def _bounded(angle: float, bounds: Floats, index: int) -> float:
    """The search is on angles, by which a bound can be reached but not passed."""
    return bounds[0, index] + (bounds[1, index] - bounds[0, index]) * (1 + math.sin(angle)) / 2


@kernel
def _descend(
    is_bilogistic: bool, first: Floats, second: Floats, bounds: Floats, values: Floats, inverse: Floats
) -> float:
    """BFGS from `values`, which end at the minimum, with `inverse` as the first guess of the inverse Hessian."""
    logs, size = np.empty((2, first.size)), inverse.shape[0]
    for _ in range(30):
        if misfit(is_bilogistic, first, second, values, logs) < math.inf:
            break
        values[2], values[5] = values[2] / 2, values[5] / 2  # a Gumbel margin holds any sample
    angles, slopes, step, change = np.empty(size), np.zeros(size), np.zeros(size), np.zeros(size)
    for index in range(size):
        share = (values[index] - bounds[0, index]) / (bounds[1, index] - bounds[0, index])
        # At a bound itself the slope by the angle vanishes, and the search could never leave.
        angles[index] = math.asin(min(max(2 * share - 1, -0.99), 0.99))
        values[index] = _bounded(angles[index], bounds, index)
    best, trial, pulled = misfit(is_bilogistic, first, second, values, logs), values.copy(), np.zeros(size)
    for _ in range(300):
        curvature = 0.0
        for index in range(size):
            trial[index] = _bounded(angles[index] + _STEP, bounds, index)
            slope = (misfit(is_bilogistic, first, second, trial, logs) - best) / _STEP
            trial[index], change[index], slopes[index] = values[index], slope - slopes[index], slope
            curvature += step[index] * change[index]
        if curvature > 1e-12:
            _update(inverse, step, change, curvature, pulled)
        descent, longest = 0.0, 0.3
        for row in range(size):
            step[row] = 0.0
            for column in range(size):
                step[row] -= inverse[row, column] * slopes[column]
            descent, longest = descent - step[row] * slopes[row], max(longest, abs(step[row]))
        if not _TOLERANCE < descent < math.inf:
            break
        length, value = 0.3 / longest, math.inf
        while length > 1e-9:
            for index in range(size):
                trial[index] = _bounded(angles[index] + length * step[index], bounds, index)
            value = misfit(is_bilogistic, first, second, trial, logs)
            if value < best - 1e-4 * length * descent:
                break
            length /= 3
        if not value < best:
            break
        best = value
        for index in range(size):
            step[index] *= length
            angles[index], values[index] = angles[index] + step[index], trial[index]
    return best


@kernel(inline=True)
def _update(inverse: Floats, step: Floats, change: Floats, curvature: float, pulled: Floats) -> None:
    stretch = 1.0
    for row in range(step.size):
        pulled[row] = 0.0
        for column in range(step.size):
            pulled[row] += inverse[row, column] * change[column]
        stretch += change[row] * pulled[row] / curvature
    for row in range(step.size):
        for column in range(step.size):
            crossed = step[row] * pulled[column] + pulled[row] * step[column]
            inverse[row, column] += (stretch * step[row] * step[column] - crossed) / curvature


@kernel
def maximise(
    is_bilogistic: bool, sample: Floats, rows: Ints, bounds: Floats, points: Floats, inverse: Floats
) -> Floats:
    """Move each row of `points` to the maximum for those `rows` of the 2 × n sample, and return the misfits."""
    reached, first, second = np.empty(len(points)), np.empty(rows.shape[1]), np.empty(rows.shape[1])
    for fit in range(len(points)):
        for index in range(rows.shape[1]):
            first[index], second[index] = sample[0, rows[fit, index]], sample[1, rows[fit, index]]
        reached[fit] = _descend(is_bilogistic, first, second, bounds, points[fit], inverse.copy())
    return reached
