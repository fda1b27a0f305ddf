"""Where floods are plotted when some years are known only by thresholds (Hirsch and Stedinger 1987)."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.distributions.empirical import plotting_exceedances
from floodfreq.samples.flood_years import FloodYears


def threshold_exceedances(floods: Floats, thresholds: Floats) -> Floats:
    """Each year's annual exceedance probability. `floods` is NaN, as is the result, where none was noted.

    From the highest threshold down, the chance of the band above each is found from the years that would have shown
    such a flood. The band's floods share it by Gringorten's rule. A flood noted below its own threshold is placed
    among the others by its size.
    """
    positions, above, top = np.full(floods.size, np.nan), 0.0, np.inf
    is_seen = floods >= thresholds
    for threshold in np.unique(thresholds)[::-1]:
        at_risk = (thresholds <= threshold) & ~(is_seen & (floods >= top))
        band = np.flatnonzero(at_risk & is_seen & (floods >= threshold))
        if band.size:
            chance = (1 - above) * band.size / at_risk.sum()
            positions[band[np.argsort(floods[band], kind="stable")]] = above + chance * plotting_exceedances(band.size)
            above += chance
        top = threshold
    if is_seen.any():
        order = np.argsort(floods[is_seen], kind="stable")
        positions[~is_seen] = np.interp(floods[~is_seen], floods[is_seen][order], positions[is_seen][order])
    return positions


def plotted_floods(
    years: FloodYears, daily_years: Sequence[int] = ()
) -> Iterator[tuple[int, str, float, float, float, float]]:
    """The year, kind, face value, bounds and annual exceedance probability of each noted flood."""
    positions = threshold_exceedances(years.stated, np.where(years.is_gauged, 0.0, years.threshold))
    kinds = np.where(years.is_gauged, np.where(years.is_exact, "gauged", "censored"), "historic")
    kinds = np.where(years.is_gauged & (years.stated < years.threshold) & ~years.is_exact, "low_outlier", kinds)
    kinds = np.where((kinds == "gauged") & np.isin(years.years, daily_years), "from_daily", kinds)
    upper = np.where(np.isinf(years.upper), np.nan, years.upper)
    rows = zip(years.years, kinds.tolist(), years.stated, years.lower, upper, positions, strict=True)
    return (row for row in rows if not np.isnan(row[2]))


def perception_periods(years: FloodYears) -> Iterator[tuple[int, int, float, float]]:
    """The first and last year, threshold and ceiling of each run of years in which not every flood was noted."""
    runs = np.cumsum(np.r_[True, np.diff(years.years) > 1])
    keys = zip(runs, years.threshold, years.ceiling, strict=True)
    for (_, threshold, ceiling), run in itertools.groupby(zip(keys, years.years, strict=True), lambda pair: pair[0]):
        if threshold > 0 or ceiling < np.inf:
            span = [year for _, year in run]
            yield span[0], span[-1], threshold, ceiling if ceiling < np.inf else np.nan
