"""Growth curves: L-CV and L-skewness as Gaussian processes at the anchor duration, steeper where floods are flashy."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.distributions.gev import gumbel_variate
from floodfreq.distributions.lmoments import gev_from_lmoments
from floodfreq.regional.ensemble.features import Features
from floodfreq.regional.ensemble.gaussian_process import GaussianProcess
from floodfreq.regional.growth import lmoment_ratios, log_growth
from floodfreq.regional.region import Region

# The years times the sampling variance, and the bias, of log L-CV and of L-skewness, for a GEV with ξ near 0.05.
_NOISE, _BIAS = (0.67, 0.28), (-0.43, -0.26)
_LIMITS = np.array([[np.log(0.01), np.log(0.7)], [-0.1, 0.5]])
_STEEPEST, _STEEPENING_PERIOD = 2.0, 50


@dataclass(frozen=True)
class Growth:
    """At a duration whose log median is r above the anchor's, log growth is exp(`steepening`·r) times the anchor's."""

    log_lcv: GaussianProcess
    skewness: GaussianProcess
    steepening: float

    @classmethod
    def fit(cls, region: Region, stations: pd.Index, sites: Features, log_medians: Floats, anchor: int) -> Self:
        ratios = [lmoment_ratios(region.at(duration).maxima).reindex(stations) for duration in region.durations]
        own, years = ratios[anchor], ratios[anchor]["years"].to_numpy()
        values = np.log(own["lcv"].to_numpy()), own["lskew"].to_numpy()
        log_lcv, skewness = (
            GaussianProcess.fit(sites.powers, sites.points, value - bias / years, noise / years)
            for value, noise, bias in zip(values, _NOISE, _BIAS, strict=True)
        )
        growth, rises = np.column_stack(list(map(_own_log_growth, ratios))), log_medians - log_medians[:, [anchor]]
        steeper = (growth - growth[:, [anchor]]) / np.nanmean(growth[:, anchor])
        slope = np.nansum(steeper * np.sign(rises)) / (np.sum(np.abs(rises) * np.isfinite(steeper)) + 1e-3)
        return cls(log_lcv, skewness, float(np.clip(slope, 0, _STEEPEST)))

    def parameters(self, sites: Features) -> tuple[Floats, Floats]:
        """β and ξ, each as 3 × sites: the estimate, then the estimate with either ratio raised by its sd."""
        processes = self.log_lcv, self.skewness
        means = np.clip([own.mean(sites.powers, sites.points) for own in processes], _LIMITS[:, :1], _LIMITS[:, 1:])
        sds = np.array([own.sd(sites.powers, sites.points) for own in processes])
        log_lcv, skewness = np.minimum(means[:, None] + np.eye(2, 3, 1)[..., None] * sds[:, None], [[[-0.2]], [[0.65]]])
        gev = gev_from_lmoments(np.ones(()), np.exp(log_lcv), skewness)
        return gev.beta, gev.shape


def _own_log_growth(ratios: pd.DataFrame) -> Floats:
    gev = gev_from_lmoments(
        np.ones(()), ratios["lcv"].to_numpy().clip(0.01, 0.7), ratios["lskew"].to_numpy().clip(-0.1, 0.5)
    )
    return log_growth(gev.beta, gev.shape, gumbel_variate([1 / _STEEPENING_PERIOD]))[:, 0]
