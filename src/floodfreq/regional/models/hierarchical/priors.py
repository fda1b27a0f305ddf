"""The two variants of the model: what its three site parameters mean, and their priors.

Each parameter is a linear function of the standardised descriptors plus a normal site effect, and each descriptor
enters each function with probability ½ (the paper's equation 4).
"""

import math
from typing import NamedTuple

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.distributions.gev import Gev

PARAMETERS = ("mu", "kappa", "xi")


class Priors(NamedTuple):
    """Each array has a value, or a row, for each parameter.

    `relative` parameters are log η, log(η/σ) and ξ, for the median η; the others are μ, log(1/σ) and ξ. A row
    (a, b, c) of `effect` gives the log of the site effects' sd s the log density a·log s − b/s² − c·s².
    """

    relative: bool
    intercept_mean: Floats
    intercept_sd: Floats
    slope_sd: Floats
    effect: Floats


# In m³/s/km². The precisions 1/s² are Gamma(1, 1).
PUBLISHED = Priors(False, np.array([0, math.log(1000), 0]), np.ones(3), np.ones(3), np.tile([-2.0, 1.0, 0.0], (3, 1)))

# With floods in units of the region's typical median. One sd of a descriptor may well change the median flood by 40%,
# its relative spread by 15% and ξ by 0.04; the site effects' sds are half-normal with scales of the same order. The
# intercept of ξ has the mean and sd of the at-site prior.
SCALE_FREE = Priors(
    True,
    np.array([0.0, 1.3, 0.1]),
    np.array([3.0, 1.0, 0.122]),
    np.array([0.4, 0.15, 0.04]),
    np.array([[1.0, 0.0, 0.5 / scale**2] for scale in (0.5, 0.25, 0.1)]),
)


def gev_of(parameters: Floats, relative: bool) -> Gev:
    """From the three parameters along the first axis."""
    mu, kappa, shape = parameters
    return Gev(np.exp(mu), np.exp(mu - kappa), shape) if relative else Gev.from_location(mu, np.exp(-kappa), shape)
