"""The correction of the likelihood for the dependence between the durations of one year.

Counting one flood D times overstates what is known of its size, and understates what is known of the ratios between
durations. Let H sum the outer products of each flood's score, and J those of each year's total score. The true
information is then H J⁻¹ H. The adjusted likelihood is

    power · log L(centre + stretch · (θ − centre)),

which has that curvature. The power alone would be exact for identical durations, and keeps the skew that a record
of this length should have; the stretch does the rest.
"""

from typing import NamedTuple

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite.likelihood import PRIOR_ON_SHAPE, best_point, log_shape_prior
from floodfreq.atsite.qdf.model import Sample, independent_log_likelihood, log_densities
from floodfreq.distributions.gev import Gev

_STEP = 1e-6
# Durations that are exact multiples of each other would otherwise fix Δ with no uncertainty at all.
_LEAST_VARIANCE_RATIO = 0.01


class Adjustment(NamedTuple):
    """In natural coordinates. `covariance` is that of the normal approximation, which guides the sampler."""

    centre: Floats
    stretch: Floats
    power: float
    covariance: Floats


def adjust(sample: Sample, has_second_delta: bool, for_dependence: bool) -> Adjustment:
    """Without `for_dependence`, the published likelihood is left as it is."""
    size = 5 if has_second_delta else 4
    centre, scores = _maximise(sample, size)
    values, vectors = np.linalg.eigh(scores.T @ scores + 1e-6 * np.eye(size))
    root, inverse_root = vectors * np.sqrt(values) @ vectors.T, vectors / np.sqrt(values) @ vectors.T
    ratios, axes, power = np.ones(size), np.eye(size), 1.0
    if for_dependence:
        years, which = np.unique(sample.years, return_inverse=True)
        yearly = np.zeros((years.size, size))
        np.add.at(yearly, which, scores @ inverse_root)
        ratios, axes = np.linalg.eigh(yearly.T @ yearly)
        # The three largest ratios belong to the GEV itself. The others rest on the spread of a few years' ratios
        # between durations, which the fit has used some of.
        ratios[:-3] *= years.size / max(years.size - size, 1)
        ratios = np.maximum(ratios, _LEAST_VARIANCE_RATIO)
        power = 1 / max(ratios[-3:].mean(), 1.0)
    stretch, covariance = np.eye(5), np.eye(5)
    stretch[:size, :size] = inverse_root @ (axes / np.sqrt(power * ratios) @ axes.T) @ root
    covariance[:size, :size] = inverse_root @ (axes * ratios @ axes.T) @ inverse_root
    return Adjustment(centre, stretch, power, covariance)


def _scores(sample: Sample, point: Floats, size: int) -> Floats:
    def terms(at: Floats) -> Floats:
        return np.maximum(log_densities(sample.floods, sample.starts, sample.durations, at), -1e3)

    return np.column_stack(
        [(terms(point + step) - terms(point - step)) / (2 * _STEP) for step in _STEP * np.eye(5)[:size]]
    )


def _maximise(sample: Sample, size: int) -> tuple[Floats, Floats]:
    """The best of the first `size` coordinates under the prior on ξ, and each flood's score there.

    Steps take the outer product of the scores for the curvature (the method of Berndt, Hall, Hall and Hausman).
    """

    def objective(at: Floats) -> float:
        return independent_log_likelihood(sample.floods, sample.starts, sample.durations, at) + log_shape_prior(at[2])

    shortest, longest = sample.floods[: sample.starts[1]], sample.floods[sample.starts[-2] :]
    location, log_scale, shape = best_point(shortest, (0.1,), PRIOR_ON_SHAPE)
    median = max(float(Gev.from_location(location, np.exp(log_scale), shape).median), shortest.min())
    point = np.array([np.log(median), log_scale, shape, np.log(np.median(shortest) / np.median(longest)), 0.0])
    while not np.isfinite(best := objective(point)):
        point[1] += 0.25
    for _ in range(200):
        scores = _scores(sample, point, size)
        gradient, curvature = scores.sum(axis=0), scores.T @ scores + 1e-6 * np.eye(size)
        below, here, above = (log_shape_prior(point[2] + shift) for shift in (-1e-5, 0.0, 1e-5))
        gradient[2] += (above - below) / 2e-5
        curvature[2, 2] += (2 * here - above - below) / 1e-10
        step = np.r_[np.linalg.solve(curvature, gradient), np.zeros(5 - size)]
        if gradient @ step[:size] < 1e-7:
            break
        value, length = max((objective(point + length * step), length) for length in (2, 1, 0.5, 0.2, 0.05, 0.005))
        if not value > best:
            break
        point, best = point + length * step, value
    return point, scores
