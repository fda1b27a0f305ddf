"""How alike the floods of two sites are: the covariance of a Gaussian process on descriptors and location.

It is the sum of a line and a bend in each descriptor, a smooth surface in all of them (Matérn 3/2), and two fields that
decay exponentially with distance. The long field stands for climate. The short one joins only catchments that are also
alike, as nested ones are. It and the variance that nothing explains grow or shrink with the descriptors. Every
parameter maximises the marginal likelihood under a lognormal prior.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy.linalg import cholesky, lapack
from scipy.spatial.distance import cdist

from floodfreq.arrays import Floats
from floodfreq.distributions.elementary import exp
from floodfreq.optimise import minimise

# Prior medians and log sds for a standardised response. First the lines', bends' and surface's weights, summed over
# the descriptors. Then the fields of `Covariance` from `surface` on; ranges are in units of the stations' spread.
_SUMMED_WEIGHTS = (0.07, 0.07, 0.2)
_WEIGHT_LOG_SD = 1.4
_OTHERS = (0.5, 0.05, 0.03, 0.04, 0.05, 0.5)
_OTHER_LOG_SDS = (1.5, 1.5, 1.5, 1.0, 1.5, 1.0)
# The prior sd of the log of the local variance, over the sites.
_ROUGHNESS_SD = 0.8
_UNKNOWN_DISTANCE = 100.0


def bends(standard: Floats) -> Floats:
    """A hyperbola, which with a line makes a curve that has one bend and straight ends."""
    return np.sqrt(standard * standard + 0.5) - 1.13


def squared_distances(first: Floats, second: Floats) -> Floats:
    squares = first @ (-2 * second.T)
    squares += np.sum(first**2, axis=1)[:, None]
    squares += np.sum(second**2, axis=1)
    return np.maximum(squares, 0, out=squares)


def distances_between(first: Floats, second: Floats) -> Floats:
    """A site whose position is unknown is far from all others."""
    return np.nan_to_num(cdist(first, second), nan=100 * _UNKNOWN_DISTANCE, copy=False)


def _decay(distances: Floats, reach: float) -> Floats:
    # Products of far smaller numbers would be subnormal, which is slow.
    return exp(np.maximum(distances * (-1 / reach), -_UNKNOWN_DISTANCE))


class _Parts(NamedTuple):
    total: Floats
    radius: Floats
    likeness: Floats
    near: Floats
    far: Floats


@dataclass(frozen=True)
class Covariance:
    """`weights` is 3 × descriptors, for the lines, the bends and the surface.

    `roughness` has the slope of the log of the local variance, the nugget's and the short field's, in each descriptor.
    """

    weights: Floats
    roughness: Floats
    surface: float
    nugget: float
    near: float
    near_range: float
    far: float
    far_range: float

    @classmethod
    def from_vector(cls, vector: Floats) -> Self:
        """All but the roughness are logarithms."""
        by_descriptor = vector[: -len(_OTHERS)].reshape(4, -1)
        return cls(np.exp(by_descriptor[:3]), by_descriptor[3], *np.exp(vector[-len(_OTHERS) :]).tolist())

    @classmethod
    def fit(cls, matrix: Floats, points: Floats, values: Floats, noise: Floats) -> Self:
        """`values` are standardised, and `noise` is the sampling variance of each."""
        count = matrix.shape[1]
        centre = np.r_[np.log(np.repeat(_SUMMED_WEIGHTS, count) / count), np.zeros(count), np.log(_OTHERS)]
        widths = np.r_[np.full(3 * count, _WEIGHT_LOG_SD), np.full(count, _ROUGHNESS_SD / count**0.5), _OTHER_LOG_SDS]
        if len(values) < 3 or not np.ptp(values):
            return cls.from_vector(centre)
        distances = distances_between(points, points)
        np.fill_diagonal(distances, 0)

        def objective(steps: Floats) -> tuple[float, Floats]:
            value, slopes = cls.from_vector(centre + steps * widths).misfit(matrix, distances, values, noise)
            # The offset makes the tolerance mean the same, however good the fit.
            return value + float(steps @ steps) / 2 + 3 * len(values), slopes * widths + steps

        start, bounds = np.zeros(centre.size), [(-6, 6)] * centre.size
        best = minimise(objective, start, bounds, gives_gradient=True, most_steps=60, tolerance=1e-4)
        return cls.from_vector(centre + best.point * widths)

    def _local(self, matrix: Floats) -> Floats:
        return np.exp(matrix @ self.roughness)

    def _parts(self, first: Floats, second: Floats, distances: Floats) -> _Parts:
        stretch = np.sqrt(3 * self.weights[2])
        radius = np.sqrt(squared_distances(first * stretch, second * stretch))
        likeness = exp(-radius)
        likeness *= 1 + radius
        near = _decay(distances, self.near_range)
        near *= likeness
        near *= np.sqrt(self._local(first))[:, None]
        near *= self.near * np.sqrt(self._local(second))
        far = _decay(distances, self.far_range)
        far *= self.far
        total = self._additive(first) @ self._additive(second).T
        total += self.surface * likeness
        total += near
        total += far
        return _Parts(total, radius, likeness, near, far)

    def _additive(self, matrix: Floats) -> Floats:
        lines, curves = np.sqrt(self.weights[:2])
        return np.column_stack([matrix * lines, bends(matrix) * curves, np.ones(len(matrix))])

    def between(self, first: Floats, first_points: Floats, second: Floats, second_points: Floats) -> Floats:
        """Of different sites, even where they lie at the same point."""
        return self._parts(first, second, distances_between(first_points, second_points)).total

    def variance(self, matrix: Floats) -> Floats:
        local = (self.near + self.nugget) * self._local(matrix)
        return np.sum(self._additive(matrix) ** 2, axis=1) + self.surface + self.far + local

    def misfit(self, matrix: Floats, distances: Floats, values: Floats, noise: Floats) -> tuple[float, Floats]:
        """The negative log marginal likelihood, and its slopes by the elements of `from_vector`."""
        total, radius, likeness, near, far = self._parts(matrix, matrix, distances)
        nuggets = self.nugget * self._local(matrix)
        total.flat[:: len(total) + 1] += nuggets + noise + 1e-8
        root = cholesky(total.T, lower=True, overwrite_a=True, check_finite=False)
        log_determinant = 2 * np.log(root.diagonal()).sum()
        half = lapack.dpotri(root, lower=True, overwrite_c=True)[0]
        pull = half.T + half
        pull.flat[:: len(pull) + 1] /= 2
        solved = pull @ values
        # Twice the slope by each element of the covariance.
        pull -= np.outer(solved, solved)
        by_nugget, by_near, by_far = pull.diagonal() * nuggets, pull * near, pull * far
        by_surface = pull * likeness
        by_surface *= self.surface
        stretch = by_surface + by_near
        stretch /= 1 + radius
        additive = self._additive(matrix)
        slopes = np.r_[
            np.sum(pull @ additive * additive, axis=0)[:-1],
            -3 * self.weights[2] * (stretch.sum(axis=1) @ matrix**2 - np.sum(stretch @ matrix * matrix, axis=0)),
            (by_nugget + by_near.sum(axis=1)) @ matrix,
            by_surface.sum(),
            by_nugget.sum(),
            by_near.sum(),
            np.vdot(by_near, distances) / self.near_range,
            by_far.sum(),
            np.vdot(by_far, distances) / self.far_range,
        ]
        return float(values @ solved + log_determinant) / 2, slopes / 2
