"""Point estimates of the GEV by maximum likelihood and L-moments, with a parametric bootstrap."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite import likelihood
from floodfreq.distributions import lmoments
from floodfreq.distributions.gev import Gev, standard_level


@dataclass(frozen=True)
class Estimator:
    """`fit` takes one observed sample. `refit` takes rows drawn from standard GEVs of known shapes."""

    fit: Callable[[Floats], Gev]
    refit: Callable[[Floats, Floats], Gev]
    shape_range: tuple[float, float]


def _from_points(points: Floats) -> Gev:
    return Gev.from_location(points[..., 0], np.exp(points[..., 1]), points[..., 2])


def _maximum_likelihood(mode: int, start_shapes: tuple[float, ...], limits: tuple[float, float]) -> Estimator:
    def fit(sample: Floats) -> Gev:
        return _from_points(likelihood.best_point(sample, start_shapes, mode))

    def refit(samples: Floats, shapes: Floats) -> Gev:
        points = np.zeros((len(samples), 3))
        points[:, 2] = shapes
        likelihood.maximise(samples, points, mode)
        return _from_points(points)

    return Estimator(fit, refit, limits)


def _match_lmoments(samples: Floats) -> Gev:
    return lmoments.gev_from_lmoments(*lmoments.sample_lmoments(samples))


ESTIMATORS = {
    "gev_mle": _maximum_likelihood(likelihood.FREE_SHAPE, (0.0, -0.3, 0.4), likelihood.SHAPE_RANGE),
    "gev_lmoments": Estimator(_match_lmoments, lambda samples, _: _match_lmoments(samples), lmoments.SHAPE_RANGE),
    "gumbel": _maximum_likelihood(likelihood.FIXED_SHAPE, (0.0,), (0.0, 0.0)),
}


def estimate_with_bootstrap(sample: Floats, estimator: Estimator, replicates: int, seed: int) -> tuple[Gev, Gev]:
    """The estimate, and one plausible GEV for each bootstrap replicate.

    Percentiles of plain refits inherit the estimator's bias and are too low for rare floods. Instead each
    replicate asks which GEV would have given the observed estimate, had the record been made from this
    replicate's random numbers. That is exact for location and scale; for the shape it takes one step.
    """
    unit = float(np.median(sample))
    estimate = estimator.fit(sample / unit)
    variates = np.random.default_rng(seed).gumbel(size=(replicates, sample.size))

    def refit(shapes: Floats) -> Gev:
        return estimator.refit(standard_level(variates, shapes[:, None]), shapes)

    shapes = np.full(replicates, estimate.shape)
    refits = refit(shapes)
    lowest, highest = estimator.shape_range
    if lowest < highest:
        shapes = np.clip(2 * shapes - refits.shape, lowest, highest)
        refits = refit(shapes)
    scales = estimate.scale / refits.scale
    plausible = Gev.from_location(unit * (estimate.median - scales * refits.median), unit * scales, shapes)
    return Gev(unit * estimate.median, unit * estimate.scale, estimate.shape), plausible
