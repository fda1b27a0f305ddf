"""The separation between floods and the threshold, chosen from the record, each with its reason."""

import math

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite.goodness import anderson_darling
from floodfreq.distributions.pareto import Pareto
from floodfreq.samples.peaks import Flows

FEWEST_PEAKS = 10
# Peaks a year, in the order in which they are tried.
_RATES = (3.0, 2.5, 2.0, 1.5, 1.0)
_SEPARATIONS_DAYS = (2, 30)
# No flood lies below the flow that is exceeded on this share of the days.
_MOST_DAYS_ABOVE = 0.2
_REJECTED = 0.05
_REPLICATES = 200


def choose_separation(flows: Flows, duration_h: float) -> tuple[int, str]:
    """Twice the days in which a typical large flood falls halfway back to the median flow, or the duration."""
    if flows.listed_above is not None:
        return 0, "the list's own peaks are taken as independent"
    usual, longest = np.median(flows.values), _SEPARATIONS_DAYS[1]
    peaks = flows.peaks(float(np.quantile(flows.values, 0.9)), longest)
    largest = peaks[np.argsort(-flows.values[peaks], kind="stable")[: math.ceil(flows.years)]]
    falls = []
    for peak in largest:
        is_down = flows.values[peak : peak + longest] < (flows.values[peak] + usual) / 2
        falls.append(int(np.argmax(np.r_[is_down, True])))
    fall = float(np.median(falls)) if falls else 0.0
    days = max(int(np.clip(round(2 * fall), *_SEPARATIONS_DAYS)), math.ceil(duration_h / 24))
    return days, f"large floods typically fall halfway in {fall:g} days"


def thresholds_by_rate(flows: Flows, separation_days: int, rates: tuple[float, ...]) -> list[float]:
    """The highest threshold that gives each rate of peaks, or as many as there can be.

    As a threshold falls, floods first grow in number and then run together. Only the first stretch is searched.
    """
    ordered = np.sort(flows.values)[::-1]
    if flows.listed_above is None:
        ranks = np.geomspace(FEWEST_PEAKS, max(_MOST_DAYS_ABOVE * ordered.size, FEWEST_PEAKS), 150).astype(int)
        levels = np.unique(ordered[ranks])[::-1]
    else:
        levels = np.r_[np.unique(ordered[ordered > flows.listed_above])[::-1], flows.listed_above]
    is_high = flows.values > levels[-1]
    high = Flows(flows.days[is_high], flows.values[is_high], flows.years)
    counts = np.maximum.accumulate([high.peaks(level, separation_days).size for level in levels])
    # The last few peaks would cost a far lower threshold, at which the floods of a season are one.
    most = counts[-1] if flows.listed_above is not None else 0.9 * counts[-1]
    wanted = np.minimum(np.maximum(np.array(rates) * flows.years, FEWEST_PEAKS), most)
    return list(dict.fromkeys(levels[np.searchsorted(counts, wanted)].tolist()))


def choose_threshold(flows: Flows, separation_days: int, seed: int) -> tuple[float, str]:
    """The lowest one, of up to three peaks a year, above which the generalised Pareto distribution is not rejected."""
    thresholds, p_values = thresholds_by_rate(flows, separation_days, _RATES), []
    for threshold in thresholds:
        p_values.append(misfit_p_value(flows.values[flows.peaks(threshold, separation_days)], threshold, seed))
        if p_values[-1] >= _REJECTED:
            among = "the lowest that passes" if len(p_values) > 1 else "the lowest that was tried, and it passes"
            return threshold, f"it is {among} the Anderson-Darling test (p = {p_values[-1]:.2f})"
    best = int(np.argmax(p_values))
    return thresholds[best], f"none passes the Anderson-Darling test, and this comes nearest (p = {p_values[best]:.2f})"


def misfit_p_value(peaks: Floats, threshold: float, seed: int) -> float:
    """Of the Anderson-Darling statistic of a fit by L-moments, by a parametric bootstrap."""
    if np.unique(peaks).size < 4:
        return 0.0
    replicates = Pareto.fit(peaks, threshold).level(1 - np.random.default_rng(seed).random((_REPLICATES, peaks.size)))
    samples = np.sort(np.vstack([peaks, replicates]))
    fits = Pareto.fit(samples, threshold)
    distances = anderson_darling(1 - Pareto(threshold, fits.scale[:, None], fits.shape[:, None]).exceedance(samples))
    return float(np.mean(distances >= distances[0]))
