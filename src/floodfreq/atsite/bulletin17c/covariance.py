"""The sampling covariance of the expected moments (Cohn, Lane and Stedinger 2001, as PeakFQ extends it).

Every function takes several sets of moments at once, as the rows of `parameters`: mean, variance and skew.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from floodfreq.arrays import Floats
from floodfreq.atsite.bulletin17c.moments import Groups
from floodfreq.atsite.bulletin17c.truncated import interval_moments
from floodfreq.distributions.frequency_factors import frequency_factor

# PeakFQ keeps the size of the skew between these in a covariance.
LEAST_SKEW = 0.0632
_LARGEST_SKEW = 1.41
_STEP = 1e-4
_FEWEST_PERCEIVED = 4
# The standardised parameters, then each moved up and down in turn.
_NUDGES = _STEP * np.vstack([np.zeros(3), np.eye(3), -np.eye(3)])
_CORNERS = np.array(list(itertools.product((-1.0, 1.0), repeat=3)))
# The grid's Cholesky factor takes the variance first. Swapping again restores the order.
_VARIANCE_FIRST = [1, 0, 2]


class Grid(NamedTuple):
    """Eight weighted points for each set of parameters, which have that set's mean and covariance.

    The `nodes` are the points before scaling: independent, with mean 0 and variance 1.
    """

    points: Floats
    weights: Floats
    nodes: Floats

    def covariance(self, values: Floats) -> Floats:
        """Of quantities along the last axis, which were computed at the points."""
        centred = values - self.weights[:, None] @ values
        return centred.swapaxes(1, 2) @ (self.weights[..., None] * centred)


def grid_around(parameters: Floats, covariance: Floats) -> Grid:
    """The mean and the skew take the nodes ±1, and the variance those of the two-point Gauss rule of a gamma."""
    factor = _cholesky(covariance[:, _VARIANCE_FIRST][:, :, _VARIANCE_FIRST])[:, _VARIANCE_FIRST]
    return _grid_of_factor(parameters, factor)


def _grid_of_factor(parameters: Floats, factor: Floats) -> Grid:
    """The columns of `factor` multiply the nodes of the variance, the mean and the skew."""
    shape = (parameters[:, 1:2] / factor[:, 1, :1]) ** 2
    nodes, sides = np.tile(_CORNERS, (len(parameters), 1, 1)), _CORNERS[:, 0]
    nodes[..., 0] = (1 + sides * np.sqrt(shape + 1)) / np.sqrt(shape)
    return Grid(parameters[:, None] + nodes @ factor.swapaxes(1, 2), (1 - sides / np.sqrt(shape + 1)) / 8, nodes)


def _cholesky(matrices: Floats) -> Floats:
    """NumPy's refuses the singular covariance that a fixed skew gives."""
    factor = np.zeros_like(matrices)
    for column in range(3):
        rest = matrices[:, column:, column] - (factor[:, column:] @ factor[:, column, :, None])[..., 0]
        factor[:, column:, column] = rest / np.sqrt(np.maximum(rest[:, :1], 1e-20))
    return factor


def held_skew(skew: Floats, largest: float) -> Floats:
    return np.where(skew < 0, -1, 1) * np.clip(np.abs(skew), LEAST_SKEW, largest)


def moment_covariance(parameters: Floats, perceived: Groups) -> Floats:
    """Sets × 3 × 3, for years whose floods are measured only within the `perceived` ranges."""
    mean, variance, skew = parameters.T
    sd, skew = np.sqrt(variance), held_skew(skew, _LARGEST_SKEW)
    lower, upper = ((bound - mean[:, None]) / sd[:, None] for bound in (perceived.lower, perceived.upper))
    lower = _within_reach(lower, perceived.counts, skew)
    standard = _matching_covariance(_raw_covariance(lower, upper, perceived.counts, skew), skew)
    units = np.column_stack([sd, variance, np.ones_like(sd)])
    return standard * units[:, :, None] * units[:, None]


def _within_reach(lower: Floats, counts: Floats, skew: Floats) -> Floats:
    """The standardised thresholds as sets × groups, lowered where hardly any flood would pass the lowest.

    At a river that is mostly dry, some parameters around the estimate are such. No moments could be estimated under
    them, and their covariance is singular. A record that has a fit has more floods than that.
    """
    if np.isneginf(lower).any():
        return lower
    share = min(_FEWEST_PERCEIVED / counts.sum(), 0.5)
    highest = frequency_factor(np.full(skew.shape, -ndtri(share)), skew)
    return lower - np.maximum(lower.min(axis=1) - highest, 0)[:, None]


def _raw_moments(parameters: Floats) -> Floats:
    mean, variance, skew = np.moveaxis(parameters, -1, 0)
    return np.stack([mean, variance + mean**2, skew * variance**1.5 + 3 * mean * variance + mean**3], axis=-1)


def unperceived_moments(lower: Floats, upper: Floats, skew: Floats) -> tuple[Floats, Floats, Floats]:
    """Of standardised floods below `lower` and above `upper`, which are sets × groups.

    They are the probability of each side, its expected (Z, Z², Z³), and their derivatives by mean, variance and skew.
    The sides form a further axis after the groups.
    """
    starts = np.stack([np.full_like(lower, -np.inf), upper], axis=-1)
    ends = np.stack([lower, np.full_like(upper, np.inf)], axis=-1)
    mean, sd = _NUDGES[:, 0], np.sqrt(1 + _NUDGES[:, 1])
    skews = skew[:, None, None, None] + _NUDGES[:, 2]
    moments = interval_moments((starts[..., None] - mean) / sd, (ends[..., None] - mean) / sd, skews)
    first, second, third = (moments[..., order] * sd**order for order in (1, 2, 3))
    raw = np.stack(
        [mean + first, mean**2 + 2 * mean * first + second, mean**3 + 3 * mean * (mean * first + second) + third],
        axis=-2,
    )
    return moments[..., 0, 0], raw[..., 0], (raw[..., 1:4] - raw[..., 4:]) / (2 * _STEP)


def _raw_covariance(lower: Floats, upper: Floats, counts: Floats, skew: Floats) -> Floats:
    """Of the estimates of the three raw moments, where the truth has mean 0 and variance 1."""
    shares = counts / counts.sum()
    chances, expected, slopes = unperceived_moments(lower, upper, skew)
    seen = interval_moments(lower, upper, skew[:, None])
    powers = np.add.outer([1, 2, 3], [1, 2, 3])
    truth = np.column_stack([np.zeros_like(skew), np.ones_like(skew), skew])
    products = np.einsum("g,ng,ngij->nij", shares, seen[..., 0], seen[..., powers])
    products += np.einsum("g,ngs,ngsi,ngsj->nij", shares, chances, expected, expected)
    yearly = products - truth[:, :, None] * truth[:, None]
    feedback = np.einsum("g,ngs,ngsij->nij", shares, chances, slopes) @ np.linalg.inv(_raw_slopes(skew))
    gain = np.linalg.inv(np.eye(3) - feedback)
    return gain @ yearly @ gain.swapaxes(1, 2) / counts.sum()


def _raw_slopes(skew: Floats) -> Floats:
    """The derivatives of the raw moments by mean, variance and skew."""
    slopes = np.tile(np.eye(3), (skew.size, 1, 1))
    slopes[:, 2, 0], slopes[:, 2, 1] = 3, 1.5 * skew
    return slopes


def _matching_covariance(raw: Floats, skew: Floats) -> Floats:
    """The covariance of the parameters whose grid gives the raw moments the covariance `raw`.

    A linear conversion would do for long records, but can double an upper limit in a short one.
    """
    parameters = np.column_stack([np.zeros_like(skew), np.ones_like(skew), skew])
    factor = _mean_and_variance_factor(raw)
    # The third raw moment is linear in the skew, and so in the factor's last row.
    grid = _grid_of_factor(parameters, factor)
    by_last_row = grid.nodes * grid.points[..., 1:2] ** 1.5
    parts = grid.covariance(np.concatenate([_raw_moments(grid.points), by_last_row], axis=-1))
    factor[:, 2, :2] = np.linalg.solve(parts[:, :2, 3:5], (raw - parts[:, :3, :3])[:, :2, 2:])[..., 0]
    so_far = np.column_stack([np.ones_like(skew), factor[:, 2, :2]])
    missing = raw[:, 2, 2] - np.einsum("ni,nij,nj->n", so_far, parts[:, 2:5, 2:5], so_far)
    factor[:, 2, 2] = np.sqrt(np.maximum(missing, 0) / parts[:, 5, 5])
    return factor @ factor.swapaxes(1, 2)


def _mean_and_variance_factor(raw: Floats) -> Floats:
    """The first two rows of the Cholesky factor."""
    factor = np.zeros_like(raw)
    for row, (first, second, _) in enumerate(raw.tolist()):
        factor[row, 1, 0], factor[row, 0, 0], factor[row, 0, 1] = _matching_errors(first[0], first[1], second[1])
    return factor


def _matching_errors(of_first: float, of_both: float, of_second: float) -> tuple[float, float, float]:
    """From the covariances of the first two raw moments, by damped corrections: s, a and b.

    On the grid the variance is 1 + s·u and the mean a·u + b·v, for nodes with u² = 1 + 2s·u and v² = 1. So the second
    raw moment varies as s(1 + 2a²)·u + 2ab·uv.
    """
    mean_sd, second_sd = math.sqrt(max(of_first, 1e-20)), math.sqrt(max(of_second, 1e-20))
    variance_sd, correlation = second_sd, 0.0
    for _ in range(200):
        shared, separate = mean_sd * correlation, mean_sd * math.sqrt(1 - correlation**2)
        slope = variance_sd * (1 + 2 * shared**2)
        ratio = second_sd / math.hypot(slope, 2 * shared * separate)
        shortfall = (of_both - shared * slope * ratio) / (mean_sd * second_sd)
        if max(abs(ratio - 1), abs(shortfall)) < 1e-9:
            break
        variance_sd, correlation = variance_sd * ratio, min(max(correlation + shortfall, -0.999), 0.999)
    return variance_sd, shared, separate
