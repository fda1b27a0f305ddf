"""The correction of the likelihood for the dependence between the durations of one year.

Counting one flood D times overstates what is known of its size, and understates what is known of the ratios between
durations. Let H sum the outer products of each flood's score, and J those of each year's total score. The estimates
then have the sandwich covariance H⁻¹ J H⁻¹, and the adjusted likelihood is a product of two parts with that spread:

- for the GEV, the published likelihood at the estimated deltas, raised to a power and stretched about its maximum.
  The power alone is exact for identical durations, and keeps the skew that a record of this length should have;
- for the deltas, a t distribution about their estimates.

Kept apart like this, data that ask for deltas outside the model's range cannot drag the size of the floods with them.
"""

from typing import NamedTuple

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite.likelihood import Objective
from floodfreq.atsite.qdf.model import Sample, independent_log_likelihood, log_densities
from floodfreq.distributions.gev import Gev
from floodfreq.distributions.shape_prior import ShapePrior, log_prior_density

_STEP = 1e-6
# The maximum is then known to a hundredth of its standard error.
_LEAST_GAIN = 1e-4
# Durations that are exact multiples of each other would otherwise fix Δ with no uncertainty at all.
_LEAST_VARIANCE_RATIO = 0.01


class Adjustment(NamedTuple):
    """In natural coordinates. The published likelihood is taken at centre + stretch · (θ − centre).

    `covariance` is that of the normal approximation, which guides the sampler.
    """

    centre: Floats
    stretch: Floats
    power: float
    delta_precision: Floats
    degrees_of_freedom: float
    covariance: Floats


def adjust(sample: Sample, shape_prior: ShapePrior, has_second_delta: bool, for_dependence: bool) -> Adjustment:
    """Without `for_dependence`, the published likelihood is left as it is."""
    size = 5 if has_second_delta else 4
    centre, scores = _maximise(sample, shape_prior, size)
    single = scores.T @ scores + 1e-6 * np.eye(size)
    inverse, covariance, precision = np.linalg.inv(single), np.eye(5), np.zeros((2, 2))
    if not for_dependence:
        covariance[:size, :size] = inverse
        return Adjustment(centre, np.eye(5), 1.0, precision, 1.0, covariance)

    years, which = np.unique(sample.years, return_inverse=True)
    yearly = np.zeros((years.size, size))
    np.add.at(yearly, which, scores)
    # The GEV's coordinates, sheared so that H does not tie them to the deltas.
    sheared = np.linalg.solve(single[:3, :3], single[:3])
    root = np.linalg.cholesky(single[:3, :3]).T
    whitened = yearly[:, :3] @ np.linalg.inv(root)
    ratios, axes = np.linalg.eigh(whitened.T @ whitened)
    ratios = np.maximum(ratios, 0.2 * max(ratios.mean(), 1.0))  # a few years can make a ratio vanish by chance
    power, stretch = float(1 / ratios.mean()), np.zeros((5, 5))
    stretch[:3, :size] = np.linalg.solve(root, axes / np.sqrt(power * ratios) @ axes.T @ root) @ sheared

    freedom = max(years.size - size, 2)
    influences = yearly @ inverse[:, 3:]
    spread = influences.T @ influences * years.size / freedom + _LEAST_VARIANCE_RATIO * inverse[3:, 3:]
    precision[: size - 3, : size - 3] = np.linalg.inv(spread)
    curvature = power * stretch[:3, :size].T @ single[:3, :3] @ stretch[:3, :size]
    curvature[3:, 3:] += precision[: size - 3, : size - 3]
    covariance[:size, :size] = np.linalg.inv(curvature)
    return Adjustment(centre, stretch, power, precision, float(freedom), covariance)


def _scores(sample: Sample, point: Floats, size: int) -> Floats:
    def terms(at: Floats) -> Floats:
        return np.maximum(log_densities(sample.floods, sample.starts, sample.durations, at), -1e3)

    return np.column_stack(
        [(terms(point + step) - terms(point - step)) / (2 * _STEP) for step in _STEP * np.eye(5)[:size]]
    )


def _maximise(sample: Sample, shape_prior: ShapePrior, size: int) -> tuple[Floats, Floats]:
    """The best of the first `size` coordinates under the prior on ξ, and each flood's score there.

    Steps take the outer product of the scores for the curvature (the method of Berndt, Hall, Hall and Hausman).
    """

    def objective(at: Floats) -> float:
        return independent_log_likelihood(sample.floods, sample.starts, sample.durations, at) + log_prior_density(
            shape_prior, at[2]
        )

    shortest, longest = sample.floods[: sample.starts[1]], sample.floods[sample.starts[-2] :]
    location, log_scale, shape = Objective(Gev, shape_prior).best_point(shortest, (shape_prior.centre,))
    median = max(float(Gev.from_location(location, np.exp(log_scale), shape).median), shortest.min())
    point = np.array([np.log(median), log_scale, shape, np.log(np.median(shortest) / np.median(longest)), 0.0])
    while not np.isfinite(best := objective(point)):
        point[1] += 0.25
    for _ in range(200):
        scores = _scores(sample, point, size)
        gradient, curvature = scores.sum(axis=0), scores.T @ scores + 1e-6 * np.eye(size)
        below, here, above = (log_prior_density(shape_prior, point[2] + shift) for shift in (-1e-5, 0.0, 1e-5))
        gradient[2] += (above - below) / 2e-5
        curvature[2, 2] += (2 * here - above - below) / 1e-10
        step = np.r_[np.linalg.solve(curvature, gradient), np.zeros(5 - size)]
        if gradient @ step[:size] < _LEAST_GAIN:
            break
        value, length = max((objective(point + length * step), length) for length in (2, 1, 0.5, 0.2, 0.05, 0.005))
        if not value > best:
            break
        point, best = point + length * step, value
    return point, scores
