"""The log posterior density of any distribution, in the coordinates in which it is sampled.

Plain coordinates are the location, the log of the scale and the shape. Their Jacobian to the median η, β = log(σ/η)
and ξ is 1. In them, a skewed distribution's posterior is cut off where the bound meets the smallest or largest flood.

Anchored coordinates have no such edge. The first two are log(1 + k·z)/k for the standardised values z of the smallest
and the largest flood, with k the shape times the distribution's `bound_rate`. The third is the shape.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite.likelihood import LogLikelihood
from floodfreq.atsite.observations import Bounds, Cdf, log_probability_of_bounds
from floodfreq.compiled import kernel
from floodfreq.distributions.shape_prior import ShapePrior, log_prior_densities, log_prior_density

Median = Callable[[float], float]
# As a `bound_rate`, it stands for plain coordinates.
PLAIN = 0.0


class ScaledPrior(NamedTuple):
    """For a sample whose median is 1. The size is the median η.

    A distribution of logarithms has no such size, and is flat in its location and log scale.
    """

    shape: ShapePrior
    has_size: bool = False
    size_mean: float = 0.0
    size_sd: float = math.inf
    beta_sd: float = math.inf


class Target(NamedTuple):
    """The leading arguments of `log_densities` and `walk`. The sample is in rising order."""

    log_likelihood: LogLikelihood
    cdf: Cdf
    standard_median: Median
    prior: ScaledPrior
    sample: Floats
    bounds: Bounds
    bound_rate: float

    def anchored(self, points: Floats) -> Floats:
        """From plain coordinates, of points within the support."""
        rate = self.bound_rate * points[:, 2:]
        rate = np.where(np.abs(rate) < 1e-100, 1e-100, rate)
        z = (self.sample[[0, -1]] - points[:, :1]) / np.exp(points[:, 1:2])
        return np.hstack([np.log1p(rate * z) / rate, points[:, 2:]])

    def plain(self, points: Floats) -> Floats:
        locations, log_scales, _ = _plain_in_numpy(self.sample, self.bound_rate, points)
        return np.column_stack([locations, log_scales, points[:, 2]])


def _plain_in_numpy(sample: Floats, bound_rate: float, points: Floats) -> tuple[Floats, Floats, Floats]:
    """`_plain` for rows of points."""
    first, second, shapes = points.T
    if bound_rate == PLAIN:
        return first, second, np.zeros(len(points))
    rates = np.where(shapes == 0, 1e-100, bound_rate * shapes)
    low, high = np.expm1(rates * first) / rates, np.expm1(rates * second) / rates
    gaps = np.where(high > low, high - low, np.nan)
    scales = (sample[-1] - sample[0]) / gaps
    return sample[0] - scales * low, np.log(scales), np.log(scales / gaps) + rates * (first + second)


@kernel(inline=True)
def _plain(sample: Floats, bound_rate: float, point: Floats) -> tuple[float, float, float]:
    """The location, the log of the scale, and the log of their Jacobian. NaN if the anchors are out of order."""
    if bound_rate == PLAIN:
        return point[0], point[1], 0.0
    rate = bound_rate * point[2] if point[2] else 1e-100
    low, high = math.expm1(rate * point[0]) / rate, math.expm1(rate * point[1]) / rate
    if not high > low:
        return math.nan, math.nan, math.nan
    scale = (sample[-1] - sample[0]) / (high - low)
    return sample[0] - scale * low, math.log(scale), math.log(scale / (high - low)) + rate * (point[0] + point[1])


@kernel(inline=True)
def _log_size_prior(prior: ScaledPrior, median: float, log_scale: float) -> float:
    if not median > 0.0:
        return -math.inf
    if prior.size_sd == math.inf and prior.beta_sd == math.inf:
        return 0.0
    beta = log_scale - math.log(median)
    return -0.5 * (((median - prior.size_mean) / prior.size_sd) ** 2 + (beta / prior.beta_sd) ** 2)


def _log_densities_in_numpy(
    log_likelihood: Any,
    cdf: Any,
    standard_median: Any,
    prior: ScaledPrior,
    sample: Floats,
    bounds: Bounds,
    bound_rate: float,
    points: Floats,
) -> Floats:
    """For a distribution whose kernels have forms in NumPy."""
    locations, log_scales, values = _plain_in_numpy(sample, bound_rate, points)
    scales: Any = np.exp(log_scales)
    shapes: Any = points[:, 2].copy()
    values += log_prior_densities(prior.shape, shapes)
    if prior.has_size:
        medians = locations + scales * standard_median(shapes)
        betas = log_scales - np.log(medians)
        values -= 0.5 * (((medians - prior.size_mean) / prior.size_sd) ** 2 + (betas / prior.beta_sd) ** 2)
    values += log_likelihood(sample, locations, scales, shapes)
    values += log_probability_of_bounds(cdf, bounds, cast(Any, locations), scales, shapes)
    return np.where(values > -np.inf, values, -np.inf)


@kernel(in_numpy=_log_densities_in_numpy)
def log_densities(
    log_likelihood: LogLikelihood,
    cdf: Cdf,
    standard_median: Median,
    prior: ScaledPrior,
    sample: Floats,
    bounds: Bounds,
    bound_rate: float,
    points: Floats,
) -> Floats:
    """Up to a constant, at each row of `points`."""
    values = np.empty(points.shape[0])
    for row in range(points.shape[0]):
        location, log_scale, value = _plain(sample, bound_rate, points[row])
        scale, shape = math.exp(log_scale), points[row, 2]
        value += log_prior_density(prior.shape, shape)
        if prior.has_size:
            value += _log_size_prior(prior, location + scale * standard_median(shape), log_scale)
        if value > -math.inf:
            value += log_likelihood(sample, location, scale, shape)
        if value > -math.inf:
            value += log_probability_of_bounds(cdf, bounds, location, scale, shape)
        values[row] = value if value > -math.inf else -math.inf
    return values


@kernel
def log_densities_by_sample(
    log_likelihood: LogLikelihood,
    cdf: Cdf,
    standard_median: Median,
    prior: ScaledPrior,
    samples: Floats,
    lowers: Floats,
    uppers: Floats,
    bounds: Bounds,
    bound_rate: float,
    points: Floats,
) -> tuple[Floats, Floats]:
    """As `log_densities`, where each point has its own row of the sample and the bounds. Also the plain points."""
    values, plain = np.empty(points.shape[0]), points.copy()
    for row in range(points.shape[0]):
        own = Bounds(lowers[row], uppers[row], bounds.counts, bounds.dry_odds)
        point = points[row : row + 1]
        values[row] = log_densities(log_likelihood, cdf, standard_median, prior, samples[row], own, bound_rate, point)[
            0
        ]
        plain[row, 0], plain[row, 1], _ = _plain(samples[row], bound_rate, points[row])
    return values, plain


@kernel
def walk(
    log_likelihood: LogLikelihood,
    cdf: Cdf,
    standard_median: Median,
    prior: ScaledPrior,
    sample: Floats,
    bounds: Bounds,
    bound_rate: float,
    starts: Floats,
    steps: Floats,
    log_uniforms: Floats,
) -> Floats:
    """Metropolis chains, side by side. `steps` and the result are chains × steps × coordinates."""
    chains, current, proposals = np.empty_like(steps), starts.copy(), starts.copy()
    current_values = log_densities(log_likelihood, cdf, standard_median, prior, sample, bounds, bound_rate, current)
    for step in range(steps.shape[1]):
        for chain in range(steps.shape[0]):
            for axis in range(3):
                proposals[chain, axis] = current[chain, axis] + steps[chain, step, axis]
        values = log_densities(log_likelihood, cdf, standard_median, prior, sample, bounds, bound_rate, proposals)
        for chain in range(steps.shape[0]):
            is_accepted = log_uniforms[chain, step] < values[chain] - current_values[chain]
            if is_accepted:
                current_values[chain] = values[chain]
            for axis in range(3):
                if is_accepted:
                    current[chain, axis] = proposals[chain, axis]
                chains[chain, step, axis] = current[chain, axis]
    return chains
