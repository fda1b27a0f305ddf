"""The error of a station's skew, and the weight of a regional skew beside it."""

import math

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite.bulletin17c.covariance import moment_covariance, unperceived_moments
from floodfreq.atsite.bulletin17c.moments import Groups, Moments

_LONGEST_FORMULA_YEARS = 150
# Below this size of skew, PeakFQ does not adjust the weight.
_NEAR_NORMAL = 0.04


def formula_mse(skew: Floats, years: float) -> Floats:
    """The mean square error of the skew of a complete record, by the formula of Bulletin 17B."""
    size = np.abs(skew)
    intercept = np.where(size <= 0.9, -0.33 + 0.08 * size, -0.52 + 0.30 * size)
    slope = np.where(size <= 1.5, 0.94 - 0.26 * size, 0.55)
    return 10 ** (intercept - slope * math.log10(years / 10))


def skew_mse(parameters: Floats, covariance: Floats, perceived: Groups, has_tested_outliers: bool) -> Floats:
    """The formula's error, times the factor by which censoring raises the skew's variance in `covariance`.

    Where the multiple Grubbs-Beck test found low outliers, PeakFQ takes the formula alone, with all the years.
    """
    years = perceived.counts.sum()
    if has_tested_outliers:
        return formula_mse(parameters[:, 2], years)
    years = min(years, _LONGEST_FORMULA_YEARS)
    complete = moment_covariance(parameters, Groups(np.array([-np.inf]), np.array([np.inf]), np.array([years])))
    return formula_mse(parameters[:, 2], years) * covariance[:, 2, 2] / complete[:, 2, 2]


def censoring_weight(moments: Moments, perceived: Groups) -> float:
    """The factor on the regional skew's weight under the option HWN: 1 without censoring, and less with it.

    Censored years echo the previous skew at each step of the algorithm, which magnifies any pull towards the
    regional value. The factor undoes that. It is 1/[(I − F)⁻¹]₃₃, where F has the derivatives of one step.
    """
    if abs(moments.skew) < _NEAR_NORMAL:
        return 1.0
    lower, upper = ((bound[None] - moments.mean) / moments.sd for bound in (perceived.lower, perceived.upper))
    shares, skew = perceived.counts / perceived.counts.sum(), np.array([moments.skew])
    chances, _, slopes = unperceived_moments(lower, upper, skew)
    step = np.einsum("g,ngs,ngsij->ij", shares, chances, slopes)
    # The third moment is also centred and scaled by the previous mean and variance.
    step[2] -= [3, 1.5 * moments.skew, 0]
    return float(1 / np.linalg.inv(np.eye(3) - step)[2, 2])
