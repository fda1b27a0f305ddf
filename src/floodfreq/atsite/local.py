"""The at-site fit of Norwegian practice: a Bayesian GEV for a long record, and else a Gumbel distribution.

Thorarinsdottir et al. (2018, section 3.2) compare their regional model with it.
"""

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite import bayes
from floodfreq.distributions.elementary import exp
from floodfreq.distributions.gev import NORDIC_PRIOR, Gev

YEARS_FOR_SHAPE = 50


def local_posterior(sample: Floats, count: int, seed: int) -> Gev:
    """`count` draws, given positive annual maxima."""
    if sample.size < YEARS_FOR_SHAPE:
        return gumbel_posterior(sample, count, seed)
    draws = bayes.sample_posterior(Gev, sample, bayes.Prior(shape=NORDIC_PRIOR), seed).draws
    kept = np.linspace(0, draws.median.size - 1, count).astype(int)
    return Gev(draws.median[kept], draws.scale[kept], draws.shape[kept])


def gumbel_posterior(sample: Floats, count: int, seed: int) -> Gev:
    """Flat priors on μ and log σ. Given σ, exp(μ/σ) is gamma, so σ's own posterior fits on a grid."""
    size, centre = sample.size, sample.mean()
    log_scales = np.log(0.78 * sample.std()) + np.linspace(-8, 10, 600) / np.sqrt(size)
    # Taken from the smallest flood, no term can overflow.
    inverse_scales, smallest = np.exp(-log_scales), sample.min()
    sums = exp(np.outer(inverse_scales, smallest - sample)).sum(axis=1)
    log_sums = np.log(sums) + (centre - smallest) * inverse_scales
    log_density = -(size - 1) * log_scales - size * log_sums
    density = np.exp(log_density - log_density.max())
    drawn = np.interp((np.arange(count) + 0.5) / count, (np.cumsum(density) - density / 2) / density.sum(), log_scales)
    gammas = np.random.default_rng(seed).gamma(size, size=count)
    location = centre + np.exp(drawn) * (np.log(gammas) - np.interp(drawn, log_scales, log_sums))
    return Gev.from_location(location, np.exp(drawn), np.zeros(count))
