"""The quantiles of the standardised Pearson III distribution, which hydrologists call frequency factors.

Every posterior draw needs one at each return period. Cubic interpolation in a table of SciPy's values is far
faster than SciPy, and within 3e-5 standard deviations of it for skews up to 4.
"""

import functools

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainccinv, gammaincinv, ndtr

from floodfreq.arrays import Floats
from floodfreq.compiled import kernel

_STEP = 0.08
# Below this skew SciPy loses the far tails, and a series has seven digits.
_NEAR_NORMAL = 0.008
_LARGEST_SKEW = 9.0
_LARGEST_DEVIATE = 6.0
# Two further points at each end serve the cubics there.
_SKEWS = np.arange(-2 * _STEP, _LARGEST_SKEW + 3 * _STEP, _STEP)
_DEVIATES = np.arange(-_LARGEST_DEVIATE - 2 * _STEP, _LARGEST_DEVIATE + 3 * _STEP, _STEP)


def frequency_factor(deviate: ArrayLike, skew: ArrayLike) -> Floats:
    """The value with mean 0, standard deviation 1 and this skew that is as rare as the standard normal deviate."""
    deviate, skew = np.asarray(deviate, dtype=float), np.asarray(skew, dtype=float)
    is_every_pair = deviate.shape[1:] == (1,) and skew.ndim == 1 and skew.size > _SKEWS.size
    if is_every_pair:
        factors = _interpolate_every_pair(_table(), deviate.flatten(), skew.flatten())
    else:
        # Adding zeros broadcasts a few values sooner than NumPy's own function does.
        zeros = np.zeros(np.broadcast(deviate, skew).shape)
        factors = _interpolate(_table(), np.ravel(deviate + zeros), np.ravel(skew + zeros)).reshape(zeros.shape)
    if (beyond := np.isnan(factors)).any():
        deviates, skews = np.broadcast_arrays(deviate, skew)
        factors[beyond] = exact_factor(deviates[beyond], skews[beyond])
    return factors


def exact_factor(deviate: Floats, skew: Floats) -> Floats:
    is_near_normal = np.abs(skew) < _NEAR_NORMAL
    half_skew = np.where(is_near_normal, 1.0, skew) / 2
    shape, rising = np.broadcast_arrays(half_skew**-2, deviate * np.sign(half_skew))
    # Each half is inverted from its own tail, which keeps the digits.
    is_upper, gamma = rising > 0, np.empty(shape.shape)
    gamma[is_upper] = gammainccinv(shape[is_upper], ndtr(-rising[is_upper]))
    gamma[~is_upper] = gammaincinv(shape[~is_upper], ndtr(rising[~is_upper]))
    cornish_fisher = deviate + skew * (deviate**2 - 1) / 6 + skew**2 * (deviate**3 - 7 * deviate) / 144
    return np.where(is_near_normal, cornish_fisher, (gamma - shape) * half_skew)


@functools.cache
def _table() -> Floats:
    return exact_factor(_DEVIATES[None, :], _SKEWS[:, None])


@kernel(inline=True)
def _cubic_weights(share: float) -> tuple[float, float, float, float]:
    """Lagrange's, for the points at −1, 0, 1 and 2."""
    before, after, far = share + 1.0, share - 1.0, share - 2.0
    return -share * after * far / 6, before * after * far / 2, -before * share * far / 2, before * share * after / 6


@kernel
def _interpolate(table: Floats, deviates: Floats, skews: Floats) -> Floats:
    """NaN beyond the table. A negative skew mirrors the positive one."""
    factors = np.full(deviates.size, np.nan)
    for index in range(deviates.size):
        sign = -1.0 if skews[index] < 0 else 1.0
        skew, deviate = sign * skews[index], sign * deviates[index]
        if skew <= _LARGEST_SKEW and abs(deviate) <= _LARGEST_DEVIATE:
            row_place, column_place = skew / _STEP + 2, (deviate + _LARGEST_DEVIATE) / _STEP + 2
            row, column = int(row_place), int(column_place)
            row_weights, column_weights = _cubic_weights(row_place - row), _cubic_weights(column_place - column)
            total = 0.0
            for down in range(4):
                along = 0.0
                for across in range(4):
                    along += column_weights[across] * table[row - 1 + down, column - 1 + across]
                total += row_weights[down] * along
            factors[index] = sign * total
    return factors


@kernel
def _interpolate_every_pair(table: Floats, deviates: Floats, skews: Floats) -> Floats:
    """The same as deviates × skews. Each deviate is interpolated once for all skews, which saves most of the work."""
    # For a positive skew and for a negative one, at each row of the table.
    at_deviates = np.full((2, table.shape[0], deviates.size), np.nan)
    for side in range(2):
        for index in range(deviates.size):
            deviate = -deviates[index] if side else deviates[index]
            if abs(deviate) <= _LARGEST_DEVIATE:
                place = (deviate + _LARGEST_DEVIATE) / _STEP + 2
                column = int(place)
                weights = _cubic_weights(place - column)
                for row in range(table.shape[0]):
                    along = 0.0
                    for across in range(4):
                        along += weights[across] * table[row, column - 1 + across]
                    at_deviates[side, row, index] = -along if side else along

    factors = np.full((deviates.size, skews.size), np.nan)
    for draw in range(skews.size):
        if abs(skews[draw]) <= _LARGEST_SKEW:
            side = 1 if skews[draw] < 0 else 0
            place = abs(skews[draw]) / _STEP + 2
            row = int(place)
            weights = _cubic_weights(place - row)
            for index in range(deviates.size):
                total = 0.0
                for down in range(4):
                    total += weights[down] * at_deviates[side, row - 1 + down, index]
                factors[index, draw] = total
    return factors
