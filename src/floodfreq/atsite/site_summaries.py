"""What the regional models learn from each station: the posterior means of its own GEV fit."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.atsite import bayes
from floodfreq.atsite.curves import frequency_curve
from floodfreq.atsite.priors import prior_for
from floodfreq.atsite.settings import FitSettings
from floodfreq.distributions.gev import Gev


def summarise_sites(
    maxima: pd.DataFrame, settings: FitSettings, areas_km2: Mapping[str, float]
) -> Iterator[tuple[str, float, float, float, Floats]]:
    """The station, the duration, and the posterior means of β, ξ and the return levels, for samples that can be fitted.

    Dry years thin out the floods, which in the upper tail multiplies the scale by P(flow)^ξ. β allows for that.
    """
    periods = np.array([2.0, *settings.return_periods])
    for (station, duration), values in maxima.groupby(["station", "duration_h"])["discharge_m3s"]:
        sample = np.sort(values.to_numpy(dtype=float))
        prior = prior_for("gev", sample[sample > 0], areas_km2.get(station), settings)
        draws = bayes.sample_posterior(Gev, sample[sample > 0], prior, settings.seed).draws
        curve = frequency_curve(sample, draws, None, settings.seed)
        median, *levels = curve.level_draws(periods).mean(axis=1)
        thinning = draws.shape.mean() * np.log(curve.flow_share) + np.log(draws.median.mean() / median)
        yield station, duration, draws.beta.mean() + thinning, draws.shape.mean(), np.array(levels)
