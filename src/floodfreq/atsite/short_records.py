"""A site's own few years, combined with what a regional model expects there, by Bayes's rule."""

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite import bayes
from floodfreq.atsite.curves import FrequencyCurve, frequency_curve
from floodfreq.distributions.gev import Gev
from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.optimise import minimise_squares
from floodfreq.regional.core.curves import Curves
from floodfreq.regional.core.growth import log_growth

_PERIODS = np.array([2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0])
_ONE_SD = (0.158655, 0.841345)
# No region tells β and ξ at a new site better than this.
_LEAST_SDS = np.array([0.1, 0.05])


def regional_prior(curves: Curves, site: int, m3s_per_lskm2: float) -> bayes.RegionalPrior:
    """Normal priors on log η, β and ξ that reproduce the model's levels at this site, and their spread."""
    from scipy.optimize import nnls

    low, middle, high = (
        np.log(np.maximum(curves.levels(_PERIODS, p)[site], 1e-9)) for p in (_ONE_SD[0], 0.5, _ONE_SD[1])
    )
    sds, variates = np.minimum((high - low) / 2, 2 * (high - middle)), gumbel_variate(1 / _PERIODS)
    fit = minimise_squares(
        lambda point: log_growth(point[0], point[1], variates)[0] - (middle - middle[0]),
        (-1.3, 0.05),
        [(-6, 2), (-0.45, 0.45)],
    )
    variances = nnls(fit.slopes**2, np.maximum(sds**2 - sds[0] ** 2, 0))[0]
    means = np.r_[middle[0] + np.log(m3s_per_lskm2), fit.point]
    return bayes.RegionalPrior(means, np.r_[sds[0], np.maximum(np.sqrt(variances), _LEAST_SDS)])


def combined_curve(sample: Floats, prior: bayes.RegionalPrior, seed: int) -> tuple[FrequencyCurve, float]:
    """The curve given both, and its effective sample size. The sample needs one year with flow."""
    posterior = bayes.sample_posterior(Gev, sample[sample > 0], prior, seed)
    return frequency_curve(sample, posterior.draws, None, seed), posterior.ess


def disagreement(sample: Floats, prior: bayes.RegionalPrior) -> float:
    """By how many sds the sample's median exceeds the regional one, allowing for the sample's own error."""
    sampling_sd = 1.44 * np.exp(prior.means[1]) / np.sqrt(np.sum(sample > 0))
    return float((np.log(np.median(sample[sample > 0])) - prior.means[0]) / np.hypot(prior.sds[0], sampling_sd))
