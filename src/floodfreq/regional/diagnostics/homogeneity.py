"""Whether stations can share a growth curve: Hosking and Wallis's (1997) discordancy and heterogeneity measures."""

import numpy as np
import pandas as pd
from scipy.special import fdtri

from floodfreq.arrays import Floats, Ints
from floodfreq.distributions.kappa import Kappa
from floodfreq.distributions.lmoments import sample_lkurtosis, sample_lmoments
from floodfreq.regional.core.growth import lmoment_ratios, regional_ratios
from floodfreq.regional.core.region import Region
from floodfreq.regional.models.index_flood import FEWEST_POOLED

WHOLE = "all"
_SIMULATIONS = 500
_RATIOS = ["lcv", "lskew", "lkurtosis"]
_STATION_COLUMNS = ["region", "duration_h", "station", "years", *_RATIOS, "discordancy", "discordant"]
_REGION_COLUMNS = ["region", "duration_h", "stations", *_RATIOS, "h1", "h2", "h3"]


def discordancy(ratios: Floats) -> Floats:
    """Each station's D, from stations × (L-CV, L-skewness, L-kurtosis) (section 3.2.3). Its mean is 1."""
    centred = ratios - ratios.mean(axis=0)
    return len(ratios) / 3 * np.sum(centred @ np.linalg.pinv(centred.T @ centred) * centred, axis=1)


def critical_discordancy(stations: int) -> float:
    """The D above which a station is discordant, at the 10% level and at most 3 (table 3.1)."""
    quantile = fdtri(3, stations - 4, 1 - 0.1 / stations)
    return float(min(3.0, (stations - 1) * quantile / (stations - 4 + 3 * quantile)))


def heterogeneity(ratios: pd.DataFrame, seed: int) -> Floats:
    """H1, H2 and H3: how many sds the spread of the ratios exceeds that in homogeneous regions (section 4.3.3)."""
    years, rng = ratios["years"].to_numpy(), np.random.default_rng(seed)
    kappa = Kappa.from_lmoments(1.0, *regional_ratios(ratios))
    simulated = np.empty((_SIMULATIONS, len(years), 3))
    for station, length in enumerate(years):
        samples = kappa.quantile(rng.uniform(1e-12, 1 - 1e-12, (_SIMULATIONS, length)))
        mean, spread, skewness = sample_lmoments(samples)
        simulated[:, station] = np.column_stack([spread / mean, skewness, sample_lkurtosis(samples)])
    expected = _dispersions(simulated, years)
    return (_dispersions(ratios[_RATIOS].to_numpy()[None], years)[0] - expected.mean(axis=0)) / expected.std(axis=0)


def _dispersions(ratios: Floats, years: Ints) -> Floats:
    """V1, V2 and V3 of each region in regions × stations × ratios."""
    weights = years / years.sum()
    lcv, skewness, kurtosis = np.moveaxis(ratios - (weights @ ratios)[:, None], 2, 0)
    return np.column_stack(
        [np.sqrt(lcv**2 @ weights), np.hypot(lcv, skewness) @ weights, np.hypot(skewness, kurtosis) @ weights]
    )


def homogeneity_tables(region: Region, seed: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tables `discordancy` and `heterogeneity`, for all stations together and for each subregion."""
    stations, regions = [], []
    for name, part in [(WHOLE, region), *region.subregions().items()]:
        for duration, maxima in part.maxima.groupby("duration_h"):
            if len(ratios := lmoment_ratios(maxima)) < FEWEST_POOLED:
                continue
            measure = discordancy(ratios[_RATIOS].to_numpy())
            measured = ratios.assign(discordancy=measure, discordant=measure > critical_discordancy(len(ratios)))
            stations += [(name, duration, *row) for row in measured.itertuples()]
            regions.append((name, duration, len(ratios), *regional_ratios(ratios), *heterogeneity(ratios, seed)))
    return pd.DataFrame(stations, columns=_STATION_COLUMNS), pd.DataFrame(regions, columns=_REGION_COLUMNS)
