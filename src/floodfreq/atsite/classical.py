"""Point estimates of the GEV by maximum likelihood and L-moments, with a parametric bootstrap."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from floodfreq.arrays import Floats, Mask
from floodfreq.atsite import likelihood
from floodfreq.distributions import lmoments
from floodfreq.distributions.gev import Gev, standard_level

_SHAPE_TOLERANCE = 0.05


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
    replicate's random numbers. Location and scale follow exactly once the shape is found.
    """
    unit = float(np.median(sample))
    estimate = estimator.fit(sample / unit)
    variates = np.random.default_rng(seed).gumbel(size=(replicates, sample.size))
    shapes, refits = _plausible_shapes(estimator, variates, float(estimate.shape))
    scales = estimate.scale / refits.scale
    plausible = Gev.from_location(unit * (estimate.median - scales * refits.median), unit * scales, shapes)
    return Gev(unit * estimate.median, unit * estimate.scale, estimate.shape), plausible


def _plausible_shapes(estimator: Estimator, variates: Floats, estimated: float) -> tuple[Floats, Gev]:
    """For each row of Gumbel variates, the true shape under which it is estimated as `estimated`, and that fit."""

    def refit(shapes: Floats, rows: Mask | slice = slice(None)) -> Gev:
        return estimator.refit(standard_level(variates[rows], shapes[:, None]), shapes)

    shapes = np.full(len(variates), estimated)
    refits = refit(shapes)
    lowest, highest = estimator.shape_range
    if lowest == highest:
        return shapes, refits
    # A replicate's error hardly depends on the true shape, so one correction usually lands close.
    shapes = np.clip(2 * estimated - refits.shape, lowest, highest)
    refits = refit(shapes)
    # It does not in short records, nor near the limits of the estimator, where many shapes give one estimate.
    at_limit = (refits.shape <= lowest) | (refits.shape >= highest)
    astray = at_limit | (np.abs(refits.shape - estimated) > _SHAPE_TOLERANCE)
    if astray.any():
        target = np.clip(estimated, lowest + 1e-6, highest - 1e-6)
        middle, reach = np.full(astray.sum(), (lowest + highest) / 2), (highest - lowest) / 2
        while reach > _SHAPE_TOLERANCE / 4:
            reach /= 2
            middle = middle + np.where(refit(middle, astray).shape > target, -reach, reach)
        shapes[astray], found = middle, refit(middle, astray)
        refits.median[astray], refits.scale[astray] = found.median, found.scale
    return shapes, refits
