"""What the regional models learn from each station: the posterior means of its own GEV fit."""

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite.sample_fits import SampleFitter
from floodfreq.atsite.settings import FitSettings
from floodfreq.samples.flood_years import FloodYears


def summarise_site(
    floods_m3s: Floats, area_km2: float, periods: Floats, settings: FitSettings
) -> tuple[float, float, Floats]:
    """The posterior means of β = log(scale/median), of the shape ξ, and of the floods in m³/s at these return periods.

    Dry years thin out the floods, which in the upper tail multiplies the scale by P(flow)^ξ. β allows for that.
    """
    years = FloodYears.gauged(np.arange(floods_m3s.size), floods_m3s)
    curve = SampleFitter(years, settings, area_km2).posterior_curve("gev")
    draws = curve.draws
    median, *levels = curve.level_draws(np.array([2.0, *periods])).mean(axis=1)
    thinning = draws.shape.mean() * np.log(curve.flow_share) + np.log(draws.median.mean() / median)
    return draws.beta.mean() + thinning, draws.shape.mean(), np.array(levels)
