"""Point estimates by maximum likelihood and by L-moments, with a parametric bootstrap, for any distribution."""

import functools
from dataclasses import dataclass, replace

import numpy as np

from floodfreq.arrays import Floats, Mask
from floodfreq.atsite.likelihood import Objective
from floodfreq.atsite.models import LMOMENTS, AtSiteModel
from floodfreq.atsite.observations import Observations, Scaling
from floodfreq.distributions.lmoments import sample_lmoments
from floodfreq.distributions.protocol import Distribution
from floodfreq.distributions.registry import distribution_named

# As a share of the range of plausible shapes.
_SHAPE_TOLERANCE = 0.05


class MaximumLikelihood:
    def __init__(self, distribution: type[Distribution], fixed_shape: float | None = None) -> None:
        self.distribution = distribution
        self.objective = Objective(distribution, fixed_shape=fixed_shape)
        self.shape_range = self.objective.shape_range
        self.start_shapes = distribution.start_shapes if fixed_shape is None else (fixed_shape,)

    def fit(self, sample: Floats) -> Distribution:
        return self.at(self.objective.best_point(sample, self.start_shapes))

    def refit(self, samples: Floats, shapes: Floats, near: Distribution | None = None) -> Distribution:
        """Of each row. Its search starts at its shape, with location 0 and scale 1 or those that `near` has."""
        points = np.zeros((len(samples), 3))
        points[:, 2] = shapes
        if near is not None:
            points[:, 0], points[:, 1] = near.location, np.log(near.scale)
        self.objective.maximise(samples, points, is_rough=True)
        return self.at(points)

    def at(self, points: Floats) -> Distribution:
        return self.distribution.from_location(points[..., 0], np.exp(points[..., 1]), points[..., 2])


@dataclass(frozen=True)
class LMoments:
    distribution: type[Distribution]

    @property
    def shape_range(self) -> tuple[float, float]:
        return self.distribution.lmoment_shapes

    def fit(self, sample: Floats) -> Distribution:
        return self.distribution.from_lmoments(*sample_lmoments(sample))

    def refit(self, samples: Floats, shapes: Floats, near: Distribution | None = None) -> Distribution:
        return self.fit(samples)


Estimator = MaximumLikelihood | LMoments


def estimator_of(model: AtSiteModel) -> Estimator:
    distribution = distribution_named(model.distribution)
    return LMoments(distribution) if model.method == LMOMENTS else MaximumLikelihood(distribution, model.fixed_shape)


def estimate_with_bootstrap(
    sample: Floats, estimator: Estimator, replicates: int, seed: int
) -> tuple[Distribution, Distribution]:
    """The estimate, and one plausible distribution for each bootstrap replicate.

    Percentiles of plain refits inherit the estimator's bias and are too low for rare floods. Instead each
    replicate asks which distribution would have given the observed estimate, had the record been made from this
    replicate's random numbers. Location and scale follow exactly once the shape is found.
    """
    scaling = Scaling.of(estimator.distribution, sample)
    estimate = estimator.fit(scaling.values(sample))
    lowest, highest = estimator.shape_range
    if lowest == highest:
        shapes, refits = _refits_of_fixed_shape(estimator.distribution, lowest, replicates, sample.size, seed)
    else:
        shapes, refits = _plausible_shapes(estimator, _variates(replicates, sample.size, seed), float(estimate.shape))
    scales = estimate.scale / refits.scale
    plausible = estimator.distribution.from_location(estimate.median - scales * refits.median, scales, shapes)
    return scaling.restore(estimate), scaling.restore(plausible)


@functools.lru_cache(maxsize=2)
def _variates(replicates: int, years: int, seed: int) -> Floats:
    return np.random.default_rng(seed).gumbel(size=(replicates, years))


@functools.lru_cache(maxsize=200)
def _refits_of_fixed_shape(
    distribution: type[Distribution], shape: float, replicates: int, years: int, seed: int
) -> tuple[Floats, Distribution]:
    """They depend on nothing but the record's length, so stations share them."""
    shapes = np.full(replicates, shape)
    samples = distribution.standard_level(_variates(replicates, years, seed), shapes[:, None])
    return shapes, MaximumLikelihood(distribution, shape).refit(samples, shapes)


def most_likely(estimator: MaximumLikelihood, observations: Observations) -> tuple[Distribution, float]:
    """The estimate from exact floods and bounds together, and Akaike's criterion for floods in m³/s."""
    scaling = Scaling.of(estimator.distribution, observations.exact)
    scaled = scaling.observations(observations)
    point, value = replace(estimator.objective, bounds=scaled.bounds).highest_maximum(
        scaled.exact, estimator.start_shapes
    )
    stretches = observations.exact * np.log(10) if estimator.distribution.of_logarithms else scaling.unit
    log_likelihood = value - np.log(np.broadcast_to(stretches, observations.exact.shape)).sum()
    parameters = 3 if estimator.objective.fixed_shape is None else 2
    return scaling.restore(estimator.at(point)), float(2 * parameters - 2 * log_likelihood)


def _plausible_shapes(estimator: Estimator, variates: Floats, estimated: float) -> tuple[Floats, Distribution]:
    """For each row of Gumbel variates, the true shape under which it is estimated as `estimated`, and that fit."""

    def refit(shapes: Floats, rows: Mask | slice = slice(None), near: Distribution | None = None) -> Distribution:
        samples = estimator.distribution.standard_level(variates[rows], shapes[:, None])
        return estimator.refit(samples, shapes if near is None else np.full(shapes.size, estimated), near)

    shapes = np.full(len(variates), estimated)
    refits = refit(shapes)
    lowest, highest = estimator.shape_range
    tolerance = _SHAPE_TOLERANCE * np.ptp(estimator.distribution.plausible_shapes)
    # A replicate's error hardly depends on the true shape, so one correction usually lands close.
    shapes = np.clip(2 * estimated - refits.shape, lowest, highest)
    refits = refit(shapes, near=refits)
    # It does not in short records, nor near the limits of the estimator, where many shapes give one estimate.
    at_limit = (refits.shape <= lowest) | (refits.shape >= highest)
    astray = at_limit | (np.abs(refits.shape - estimated) > tolerance)
    if astray.any():
        target = np.clip(estimated, lowest + 1e-6, highest - 1e-6)
        middle, reach = np.full(astray.sum(), (lowest + highest) / 2), (highest - lowest) / 2
        while reach > tolerance / 4:
            reach /= 2
            middle = middle + np.where(refit(middle, astray).shape > target, -reach, reach)
        shapes[astray], refined = middle, refit(middle, astray)
        refits.median[astray], refits.scale[astray] = refined.median, refined.scale
    return shapes, refits
