"""The ensembles that release 0.1.0 stored. They are only read and used, and must keep giving the same numbers.

The median is the weighted mean of Gaussian processes and additive models, and each process has one spatial field.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.linalg import cholesky, solve_triangular

from floodfreq.arrays import Floats, Ints
from floodfreq.distributions.gev import Gev
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.regional.core.curves import Curves, LognormalCurves
from floodfreq.regional.core.growth import log_growth
from floodfreq.regional.core.model import LogRegression
from floodfreq.regional.core.positions import Positions
from floodfreq.regional.core.predictors import Predictor, predictor_matrix
from floodfreq.regional.engines.additive import AdditiveModel
from floodfreq.regional.engines.covariance import bends, distances_between, squared_distances
from floodfreq.regional.models.ensemble.features import Features, Scale, features_of
from floodfreq.regional.models.ensemble.medians import with_experts
from floodfreq.regional.models.ensemble.spread import Spread

_RATIO_LIMITS = np.array([[np.log(0.01), np.log(0.7)], [-0.1, 0.5]])
_BLOCK = 256


@dataclass(frozen=True)
class Kernel:
    weights: Floats
    surface: float
    field: float
    reach: float
    nugget: float

    def covariance(self, first: Floats, first_points: Floats, second: Floats, second_points: Floats) -> Floats:
        lines, curves, relevance = self.weights
        radius = np.sqrt(5 * squared_distances(first * np.sqrt(relevance), second * np.sqrt(relevance)))
        surface = (1 + radius + radius * radius / 3) * self.surface * np.exp(-radius)
        field = self.field * np.exp(-distances_between(first_points, second_points) / self.reach)
        return first * lines @ second.T + bends(first) * curves @ bends(second).T + surface + field + 1

    def variance(self, matrix: Floats) -> Floats:
        additive = matrix**2 @ self.weights[0] + bends(matrix) ** 2 @ self.weights[1]
        return additive + self.surface + self.field + self.nugget + 1


@dataclass(frozen=True)
class GaussianProcess:
    kernel: Kernel
    matrix: Floats
    points: Floats
    noise: Floats
    centre: float
    width: float
    solved: Floats

    def _with_stations(self, matrix: Floats, points: Floats) -> Floats:
        blocks = [slice(first, first + _BLOCK) for first in range(0, len(matrix), _BLOCK)]
        return np.vstack([self.kernel.covariance(matrix[at], points[at], self.matrix, self.points) for at in blocks])

    def mean(self, matrix: Floats, points: Floats) -> Floats:
        return self.centre + self.width * (self._with_stations(matrix, points) @ self.solved)

    def sd(self, matrix: Floats, points: Floats) -> Floats:
        covariance = self._with_stations(self.matrix, self.points)
        np.fill_diagonal(covariance, self.kernel.variance(self.matrix) + self.noise + 1e-8)
        root = cholesky(covariance, lower=True, overwrite_a=True)
        explained = np.sum(solve_triangular(root, self._with_stations(matrix, points).T, lower=True) ** 2, axis=0)
        return self.width * np.sqrt(np.maximum(self.kernel.variance(matrix) - explained, 1e-12))


@dataclass(frozen=True)
class ProcessMember:
    columns: Ints
    on_ranks: bool
    process: GaussianProcess

    def __call__(self, sites: Features) -> Floats:
        return self.process.mean((sites.ranks if self.on_ranks else sites.powers)[:, self.columns], sites.points)


@dataclass(frozen=True)
class GamMember:
    columns: Ints
    lowest: Floats
    highest: Floats
    model: AdditiveModel

    def __call__(self, sites: Features) -> Floats:
        return self.model(np.clip(sites.powers[:, self.columns], self.lowest, self.highest))


@dataclass(frozen=True)
class Stack:
    """The first member is a process on all descriptors."""

    members: tuple[ProcessMember, *tuple[ProcessMember | GamMember, ...]]
    weights: Floats


@dataclass(frozen=True)
class Medians:
    anchor: int
    stack: Stack
    falls: tuple[GaussianProcess | float, ...]
    experts: tuple[tuple[int, float, tuple[LogRegression, ...]], ...]

    def __call__(self, sites: Features) -> Floats:
        at_anchor = self.stack.weights @ [member(sites) for member in self.stack.members]
        falls = [
            np.full(len(at_anchor), fall) if isinstance(fall, float) else fall.mean(sites.powers, sites.points)
            for fall in self.falls
        ]
        expert_log_medians = [
            (weight, np.array([regression.log_mean(sites.listed[index]) for regression in regressions]))
            for index, weight, regressions in self.experts
        ]
        return with_experts(self.anchor, at_anchor, falls, expert_log_medians)


@dataclass(frozen=True)
class Growth:
    log_lcv: GaussianProcess
    skewness: GaussianProcess
    steepening: float

    def parameters(self, sites: Features) -> tuple[Floats, Floats]:
        """β and ξ, each as 3 × sites: the estimate, then the estimate with either ratio raised by its sd."""
        processes = self.log_lcv, self.skewness
        means = np.array([process.mean(sites.powers, sites.points) for process in processes])
        sds = np.array([process.sd(sites.powers, sites.points) for process in processes])
        means = np.clip(means, _RATIO_LIMITS[:, :1], _RATIO_LIMITS[:, 1:])
        log_lcv, skewness = np.minimum(means[:, None] + np.eye(2, 3, 1)[..., None] * sds[:, None], [[[-0.2]], [[0.65]]])
        gev = Gev.from_lmoments(np.ones(()), np.exp(log_lcv), skewness)
        return gev.beta, gev.shape


@dataclass(frozen=True)
class FittedEnsemble:
    predictors: tuple[Predictor, ...]
    listed: tuple[tuple[Predictor, ...], ...]
    scales: tuple[Scale, ...]
    positions: Positions
    durations: tuple[float, ...]
    log_unit: float
    medians: Medians
    spread: Spread
    growth: Growth

    def predict(self, descriptors: pd.DataFrame) -> Mapping[float, Curves]:
        sites = features_of(self.scales, predictor_matrix(self.predictors, descriptors), self.positions(descriptors))
        sites = sites._replace(listed=tuple(predictor_matrix(listed, descriptors) for listed in self.listed))
        log_medians = self.medians(sites)
        anchor = self.medians.anchor
        beta, shape = self.growth.parameters(sites)
        sigmas = self.spread(self.medians.stack.members[0].process.sd(sites.powers, sites.points), log_medians, anchor)
        factors = np.exp(self.growth.steepening * (log_medians - log_medians[:, [anchor]]))

        def curves(column: int) -> LognormalCurves:
            def at(variates: Floats) -> Lognormal:
                growth, *raised = (log_growth(*parameters, variates) for parameters in zip(beta, shape, strict=True))
                error = np.sqrt(sum((changed - growth) ** 2 for changed in raised))
                growth = np.where(growth > 0, factors[:, [column]] * growth, growth)
                log_levels = self.log_unit + log_medians[:, [column]] + growth
                return Lognormal(log_levels, np.hypot(sigmas[:, [column]], error))

            return LognormalCurves(at)

        return {duration: curves(column) for column, duration in enumerate(self.durations)}
