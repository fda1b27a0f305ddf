"""Fitting each site's surrogate to its likelihood, where the posterior has its mass."""

import math

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.regional.models.hierarchical.state import Data, State, Surrogate, fill_log_remainders

_POINTS = 128
_ROWS, _COLUMNS = np.triu_indices(3)


def first_guess(data: Data) -> tuple[Floats, Surrogate]:
    """Each site's Gumbel fit by moments, as 3 × sites, and a surrogate about it from the Fisher information."""
    samples = data.floods.samples
    years, medians = data.floods.lengths, np.array([np.median(sample) for sample in samples])
    scales = np.array([sample.std() for sample in samples]) * math.sqrt(6) / math.pi
    if data.floods.relative:
        point, mu_scale = np.stack([np.log(medians), np.log(medians / scales), 0 * scales]), scales / medians
    else:
        point, mu_scale = np.stack([medians - 0.37 * scales, -np.log(scales), 0 * scales]), scales
    information = years[:, None] * np.column_stack([0.7 / mu_scale**2, 1.3 + 0 * scales, 1.5 + 0 * scales])
    return point, Surrogate(information * point.T, information[:, :, None] * np.eye(3))


def refit(data: Data, surrogate: Surrogate, state: State, rng: np.random.Generator) -> Surrogate:
    """Add to the surrogate a quadratic that fits the log remainder over draws from each site's posterior."""
    prior_precision = 1 / state.effect_sd**2
    covariance = np.linalg.inv(surrogate.precision + np.diag(prior_precision))
    mean = np.einsum("sij,sj->si", covariance, surrogate.linear + state.fixed.T * prior_precision)
    # Each site has its own points, since errors that all sites shared would add up in a step that moves them all.
    root, half = np.linalg.cholesky(covariance), rng.standard_normal((len(mean), _POINTS // 2, 3))
    normal = np.concatenate([half, -half], axis=1)
    points = np.ascontiguousarray((mean[:, None] + normal @ root.mT).transpose(1, 2, 0))
    by_point = np.empty((_POINTS, len(mean)))
    for parameters, results in zip(points, by_point, strict=True):
        fill_log_remainders(data.floods, surrogate, parameters, results)
    remainders = by_point.T.copy()

    # Capped importance weights leave out the points that the likelihood all but rules out.
    usable = np.isfinite(remainders).sum(axis=1) > _POINTS // 2
    centred = np.where(usable[:, None], remainders, 0)
    centred = np.maximum(centred - np.median(centred, axis=1, keepdims=True), -50)
    axes = normal.mT.copy()
    features = np.hstack([np.ones_like(axes[:, :1]), axes, axes[:, _ROWS] * axes[:, _COLUMNS]])
    weighted = features * np.exp(np.minimum(centred, 1))[:, None]
    fit = np.linalg.solve(weighted @ features.mT + 1e-3 * np.eye(10), weighted @ centred[..., None])[..., 0]
    curvature = np.zeros_like(covariance)
    curvature[:, _ROWS, _COLUMNS] -= fit[:, 4:]
    curvature[:, _COLUMNS, _ROWS] -= fit[:, 4:]

    # In units of the posterior's spread, the precision is kept positive and a step is kept within reach of the points.
    inverse, old = np.linalg.inv(root), root.mT @ surrogate.precision @ root
    values, vectors = np.linalg.eigh(curvature)
    values, vectors = np.linalg.eigh(old + vectors * np.clip(values, -0.5, 3)[:, None] @ vectors.mT)
    least = 0.2 * np.linalg.eigvalsh(old)[:, :1]
    precision = inverse.mT @ (vectors * np.maximum(values, least)[:, None] @ vectors.mT) @ inverse
    gradient = surrogate.linear - np.einsum("sij,sj->si", surrogate.precision, mean)
    gradient += np.einsum("sji,sj->si", inverse, np.clip(fit[:, 1:4], -2, 2))
    return Surrogate(gradient + np.einsum("sij,sj->si", precision, mean), np.ascontiguousarray(precision))
