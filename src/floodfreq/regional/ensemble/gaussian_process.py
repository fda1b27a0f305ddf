"""Gaussian process regression on descriptors and location.

The covariance of two sites is the sum of a line and a bend in each descriptor, a smooth surface in all of them
(Matérn 5/2), and a field that decays exponentially with distance. Each station adds the sampling variance of its
record. The variances and each descriptor's relevance maximise the marginal likelihood under lognormal priors.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.linalg import cho_solve, cholesky, lapack, solve_triangular

from floodfreq.arrays import Floats
from floodfreq.regional.ensemble.features import bends

# Prior medians for a standardised response: the lines', bends' and surface's weights summed over the descriptors; then
# the surface's variance, the field's variance and range, and the variance that nothing explains.
_SUMMED_WEIGHTS, _OTHERS = (0.05, 0.05, 0.2), (1.0, 0.05, 0.15, 0.05)
_WEIGHT_LOG_SD, _OTHER_LOG_SDS = 1.2, (1.5, 1.5, 1.0, 1.5)
# The search costs the cube of the stations, and more than these hardly change its result.
_MOST_SEARCHED = 320
# Covariances are made for this many sites at a time, since their parts would take several times the whole.
_BLOCK = 256


def _squared_distances(first: Floats, second: Floats) -> Floats:
    return np.maximum(np.sum(first**2, axis=1)[:, None] + np.sum(second**2, axis=1) - 2 * first @ second.T, 0)


def _distances(first: Floats, second: Floats) -> Floats:
    """A site whose position is unknown is far from all others."""
    squares = sum((first[:, None, axis] - second[:, axis]) ** 2 for axis in range(3))
    return np.nan_to_num(np.sqrt(squares), nan=1e4)


@dataclass(frozen=True)
class Kernel:
    """`weights` is 3 × descriptors, for the lines, the bends and the surface."""

    weights: Floats
    surface: float
    field: float
    reach: float
    nugget: float

    @classmethod
    def from_logs(cls, logs: Floats) -> Self:
        values = np.exp(logs)
        return cls(values[:-4].reshape(3, -1), *values[-4:].tolist())

    @classmethod
    def fit(cls, matrix: Floats, points: Floats, values: Floats, noise: Floats) -> Self:
        from scipy.optimize import minimize

        count = matrix.shape[1]
        centre = np.log(np.r_[np.repeat(_SUMMED_WEIGHTS, count) / count, _OTHERS])
        widths = np.r_[np.full(3 * count, _WEIGHT_LOG_SD), _OTHER_LOG_SDS]
        if len(values) < 3 or not np.ptp(values):
            return cls.from_logs(centre)
        rows = np.unique(np.linspace(0, len(values) - 1, _MOST_SEARCHED).round().astype(int))
        matrix, distances, noise = matrix[rows], _distances(points[rows], points[rows]), noise[rows] / values.var()
        np.fill_diagonal(distances, 0)
        standard = (values[rows] - values.mean()) / values.std()

        def objective(steps: Floats) -> tuple[float, Floats]:
            value, slopes = cls.from_logs(centre + steps * widths)._misfit(matrix, distances, standard, noise)
            return value + float(steps @ steps) / 2, slopes * widths + steps

        options = {"maxiter": 60, "ftol": 1e-4}
        best = minimize(
            objective, 0 * centre, jac=True, method="L-BFGS-B", bounds=[(-6, 6)] * centre.size, options=options
        )
        return cls.from_logs(centre + best.x * widths)

    def _parts(self, first: Floats, second: Floats, distances: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The covariance; its surface and field; and the surface's slope by the squared distance."""
        lines, curves, relevance = self.weights
        radius = np.sqrt(5 * _squared_distances(first * np.sqrt(relevance), second * np.sqrt(relevance)))
        decay = self.surface * np.exp(-radius)
        surface, field = (1 + radius + radius * radius / 3) * decay, self.field * np.exp(-distances / self.reach)
        total = first * lines @ second.T + bends(first) * curves @ bends(second).T + surface + field + 1
        return total, surface, field, -5 / 6 * (1 + radius) * decay

    def covariance(self, first: Floats, first_points: Floats, second: Floats, second_points: Floats) -> Floats:
        return self._parts(first, second, _distances(first_points, second_points))[0]

    def variance(self, matrix: Floats) -> Floats:
        additive = matrix**2 @ self.weights[0] + bends(matrix) ** 2 @ self.weights[1]
        return additive + self.surface + self.field + self.nugget + 1

    def _misfit(self, matrix: Floats, distances: Floats, values: Floats, noise: Floats) -> tuple[float, Floats]:
        """The negative log marginal likelihood, and its slopes by the logs of the parameters."""
        total, surface, field, surface_slope = self._parts(matrix, matrix, distances)
        root = cholesky(total + np.diag(self.nugget + noise + 1e-8), lower=True, check_finite=False)
        inverse = lapack.dpotri(root, lower=True)[0]
        inverse += np.tril(inverse, -1).T
        solved = inverse @ values
        pull = (inverse - np.outer(solved, solved)) / 2
        bent, stretch = bends(matrix), pull * surface_slope
        by_weights = [
            np.sum(pull @ matrix * matrix, axis=0),
            np.sum(pull @ bent * bent, axis=0),
            2 * (stretch.sum(axis=1) @ matrix**2 - np.sum(stretch @ matrix * matrix, axis=0)),
        ]
        by_others = [np.vdot(pull, own) for own in (surface, field, field * distances / self.reach)]
        slopes = np.r_[np.ravel(self.weights * by_weights), by_others, self.nugget * np.trace(pull)]
        return float(values @ solved / 2 + np.log(root.diagonal()).sum()), slopes


@dataclass(frozen=True)
class GaussianProcess:
    """`noise` and `solved` refer to the response after `centre` and `width` have standardised it."""

    kernel: Kernel
    matrix: Floats
    points: Floats
    noise: Floats
    centre: float
    width: float
    solved: Floats

    @classmethod
    def fit(cls, matrix: Floats, points: Floats, values: Floats, noise: Floats, kernel: Kernel | None = None) -> Self:
        """Stations whose value is NaN are left out. A `kernel` that was fitted to a like response saves the search."""
        known = np.isfinite(values)
        matrix, points, values, noise = matrix[known], points[known], values[known], noise[known]
        kernel = kernel or Kernel.fit(matrix, points, values, noise)
        centre, width = float(values.mean()), max(float(values.std()), 1e-6)
        noise = noise / width**2
        solved = cho_solve((_root(kernel, matrix, points, noise), True), (values - centre) / width, check_finite=False)
        return cls(kernel, matrix, points, noise, centre, width, solved)

    def _blocks(self, matrix: Floats, points: Floats) -> Iterator[Floats]:
        for first in range(0, len(matrix), _BLOCK):
            rows = slice(first, first + _BLOCK)
            yield self.kernel.covariance(matrix[rows], points[rows], self.matrix, self.points)

    def mean(self, matrix: Floats, points: Floats) -> Floats:
        return self.centre + self.width * np.concatenate([own @ self.solved for own in self._blocks(matrix, points)])

    def sd(self, matrix: Floats, points: Floats) -> Floats:
        """Of the true value at each site, without any sampling error."""
        root = _root(self.kernel, self.matrix, self.points, self.noise)
        explained = [
            np.sum(solve_triangular(root, own.T, lower=True, check_finite=False) ** 2, axis=0)
            for own in self._blocks(matrix, points)
        ]
        return self.width * np.sqrt(np.maximum(self.kernel.variance(matrix) - np.concatenate(explained), 1e-12))


def _root(kernel: Kernel, matrix: Floats, points: Floats, noise: Floats) -> Floats:
    covariance = np.zeros((len(matrix), len(matrix)), order="F")
    for first in range(0, len(matrix), _BLOCK):
        rows, before = slice(first, first + _BLOCK), slice(first + _BLOCK)
        covariance[rows, before] = kernel.covariance(matrix[rows], points[rows], matrix[before], points[before])
    np.fill_diagonal(covariance, kernel.variance(matrix) + noise + 1e-8)
    return cholesky(covariance, lower=True, overwrite_a=True, check_finite=False)
