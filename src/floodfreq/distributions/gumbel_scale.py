"""The Gumbel variate y = −log(−log F), a measure of how rare a flood is that keeps its digits in both tails."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri_exp

from floodfreq.arrays import Floats

GUMBEL_MEDIAN = -math.log(math.log(2.0))


def gumbel_variate(exceedance: ArrayLike) -> Floats:
    """The standard Gumbel level that is exceeded with the given probability."""
    return -np.log(-np.log1p(-np.asarray(exceedance, dtype=float)))


def gumbel_exceedance(variate: ArrayLike) -> Floats:
    """The inverse of `gumbel_variate`."""
    return -np.expm1(-np.exp(-np.asarray(variate, dtype=float)))


def normal_deviate(variate: ArrayLike) -> Floats:
    """The standard normal value that is as rare as a Gumbel variate."""
    return ndtri_exp(-np.exp(-np.asarray(variate, dtype=float)))
