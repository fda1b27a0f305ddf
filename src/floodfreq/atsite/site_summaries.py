"""What the regional models learn from each station: the posterior means of its own GEV fit."""

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite import bayes
from floodfreq.atsite.curves import frequency_curve
from floodfreq.atsite.priors import prior_for
from floodfreq.atsite.settings import FitSettings
from floodfreq.distributions.gev import Gev


def summarise_site(
    floods_m3s: Floats, area_km2: float, periods: Floats, settings: FitSettings
) -> tuple[float, float, Floats]:
    """The posterior means of β = log(scale/median), of the shape ξ, and of the floods in m³/s at these return periods.

    Dry years thin out the floods, which in the upper tail multiplies the scale by P(flow)^ξ. β allows for that.
    """
    sample = np.sort(floods_m3s)
    prior = prior_for("gev", sample[sample > 0], area_km2, settings)
    draws = bayes.sample_posterior(Gev, sample[sample > 0], prior, settings.seed).draws
    curve = frequency_curve(sample, draws, None, settings.seed)
    median, *levels = curve.level_draws(np.array([2.0, *periods])).mean(axis=1)
    thinning = draws.shape.mean() * np.log(curve.flow_share) + np.log(draws.median.mean() / median)
    return draws.beta.mean() + thinning, draws.shape.mean(), np.array(levels)
