"""Growth curves: the T-year flood as a multiple of the median flood, and their pooling over a region."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.distributions.gev import Gev
from floodfreq.distributions.lmoments import grouped_lmoments
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.regional.core.curves import VARIATES, LognormalCurves

# The lower tail of a GEV can pass below zero, where floods cannot.
_LEAST_GROWTH = 0.02


def log_growth(beta: Floats | float, shape: Floats | float, variates: Floats) -> Floats:
    """Sites × Gumbel variates, for GEVs with median 1."""
    gev = Gev(np.ones(1), np.exp(np.reshape(beta, (-1, 1))), np.reshape(shape, (-1, 1)))
    return np.log(np.maximum(gev.level_at(variates), _LEAST_GROWTH))


def growth_error(site_fits: pd.DataFrame, beta: Floats | float, shape: Floats | float) -> Floats:
    """At each of `VARIATES`, how far the stations' own log growth lies from a model's: the root mean square."""
    station_growth = log_growth(site_fits["beta"].to_numpy(), site_fits["xi"].to_numpy(), VARIATES)
    return np.sqrt(np.mean((station_growth - log_growth(beta, shape, VARIATES)) ** 2, axis=0))


def grown_curves(median: Lognormal, beta: Floats | float, shape: Floats | float, error: Floats) -> LognormalCurves:
    """The median flood times a growth curve, whose errors are taken as independent."""

    def at(variates: Floats) -> Lognormal:
        spread = np.hypot(median.log_sd[:, None], np.interp(variates, VARIATES, error))
        return Lognormal(median.log_mean[:, None] + log_growth(beta, shape, variates), spread)

    return LognormalCurves(at)


def lmoment_ratios(maxima: pd.DataFrame) -> pd.DataFrame:
    """From the maxima of one duration: each station's `years`, `lcv`, `lskew` and `lkurtosis`."""
    codes, stations = pd.factorize(maxima["station"], sort=True)
    years, mean, spread, skewness, kurtosis = grouped_lmoments(maxima["discharge_lskm2"].to_numpy(), codes)
    columns = {"years": years, "lcv": spread / mean, "lskew": skewness, "lkurtosis": kurtosis}
    return pd.DataFrame(columns, pd.Index(stations, name="station"))


def regional_ratios(ratios: pd.DataFrame) -> Floats:
    """The three ratios, averaged with weights by record length."""
    return np.average([ratios[name] for name in ("lcv", "lskew", "lkurtosis")], axis=1, weights=ratios["years"])


@dataclass(frozen=True)
class PooledGrowth:
    """One GEV growth curve for all sites, by the regional L-moment algorithm (Hosking and Wallis 1997, 6.2)."""

    beta: float
    shape: float
    error: Floats

    @classmethod
    def fit(cls, ratios: pd.DataFrame, site_fits: pd.DataFrame) -> Self:
        lcv, skewness, _ = regional_ratios(ratios)
        gev = Gev.from_lmoments(np.ones(()), lcv, skewness)
        beta, shape = float(gev.beta), float(gev.shape)
        return cls(beta, shape, growth_error(site_fits, beta, shape))

    @classmethod
    def of_large_floods(cls, years: pd.Series, site_fits: pd.DataFrame) -> Self:
        """Instead the mean of the stations' own fits to their large floods, weighted by their `years`."""
        beta, shape = np.average(site_fits[["beta", "xi"]], axis=0, weights=years[site_fits["station"]]).tolist()
        return cls(beta, shape, growth_error(site_fits, beta, shape))

    def curves(self, median: Lognormal) -> LognormalCurves:
        return grown_curves(median, self.beta, self.shape, self.error)
