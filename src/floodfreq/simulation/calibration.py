"""Calibration of the reservoir on observed floods, by dynamically dimensioned search on the Kling-Gupta efficiency."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.errors import InputError
from floodfreq.optimise import minimise
from floodfreq.simulation.observed import FEWEST_EVENTS, ObservedFloods, peakedness
from floodfreq.simulation.reservoir import Reservoir

# The search is on the logarithms of these, with K2 as a share of K1. The paper has the first three.
PARAMETERS = ("k1", "k2", "threshold_mm", "loss_factor", "runoff_share")
_BOUNDS = np.log([[0.005, 0.02, 1.0, 0.1, 0.2], [1.0, 1.0, 150.0, 5.0, 2.0]])
# What holds a parameter on which the floods are silent: a usual value, and the sd of its logarithm. To move by one sd,
# it must raise the score by `_RESTRAINT`.
_USUAL = np.log([0.1, 0.25, 15.0, 1.0, 1.0])
_SDS = np.array([1.0, 1.0, 1.0, 0.8, 0.3])
_RESTRAINT = 0.02
# A parameter is identified if the score falls by this much when it is held 0.7 sds to either side.
IDENTIFYING_DROP = 0.02
_PROFILE_STEP = 0.7
_EVALUATIONS = 400
_STEP = 0.2
_FOLDS = 5


def kling_gupta(simulated: Floats, observed: Floats) -> float:
    """1 less the distance of the correlation, the ratio of sds and the ratio of means from 1."""
    simulated, observed = simulated.ravel(), observed.ravel()
    mean, observed_mean = simulated.sum() / observed.size, observed.sum() / observed.size
    simulated, observed = simulated - mean, observed - observed_mean
    spread, observed_spread = math.sqrt(simulated @ simulated), max(math.sqrt(observed @ observed), 1e-150)
    correlation = simulated @ observed / max(spread * observed_spread, 1e-300)
    return 1 - math.hypot(correlation - 1, spread / observed_spread - 1, mean / max(observed_mean, 1e-150) - 1)


def dimensioned_search(
    score: Callable[[Floats], float], bounds: Floats, evaluations: int, rng: np.random.Generator
) -> Floats:
    """Greedy search for the highest score, which perturbs ever fewer dimensions as its budget runs out."""
    (lowest, highest), size = bounds, bounds.shape[1]
    best = (lowest + highest) / 2
    best_score = score(best)
    for done in range(1, evaluations):
        moved = rng.random(size) < 1 - np.log(done) / np.log(evaluations)
        moved[rng.integers(size)] |= not moved.any()
        trial = best + moved * _STEP * (highest - lowest) * rng.standard_normal(size)
        # A step beyond a bound is reflected at it.
        trial = np.clip(2 * np.clip(trial, lowest, highest) - trial, lowest, highest)
        if (trial_score := score(trial)) >= best_score:
            best, best_score = trial, trial_score
    return best


@dataclass(frozen=True)
class Calibration:
    """The efficiency of the events end to end counts as much as that of their peaks. On hydrographs alone, errors in
    the timing of the rain favour a slow reservoir that misses every peak.

    Unless it is `as_published`, the largest third of the events must also have the right ratio of peak to daily flow.
    """

    observed: ObservedFloods
    degree_day: float
    as_published: bool = False

    def fit(self, rng: np.random.Generator, rows: Ints | None = None, start: Reservoir | None = None) -> Reservoir:
        """To the events in `rows`, or all. A `start` from like events saves the wide search."""
        if not self.observed.can_calibrate:
            raise InputError(
                f"only {len(self.observed.peaks)} floods have hourly discharge and weather all through, and "
                f"calibration needs {FEWEST_EVENTS}. Give series that overlap, or give 'parameters' or 'regional'."
            )
        score = self._scorer(rows)
        if self.as_published:
            return self._reservoir(dimensioned_search(score, _BOUNDS[:, :3], _EVALUATIONS, rng))
        if start is None:
            point = dimensioned_search(lambda at: score(at) - _restraint(at), _BOUNDS, _EVALUATIONS, rng)
        else:
            point = _point_of(start)
        return self._reservoir(_polished(score, point, _BOUNDS))

    def held_out(self, rng: np.random.Generator) -> Floats:
        """Each event, simulated with parameters from the other four fifths."""
        folds, simulated = np.arange(len(self.observed.peaks)) % _FOLDS, np.empty_like(self.observed.flows)
        for fold in range(_FOLDS):
            reservoir = self.fit(rng, np.flatnonzero(folds != fold))
            simulated[folds == fold] = self.observed.simulate(reservoir)[folds == fold]
        return simulated

    def score_drops(self, fitted: Reservoir) -> dict[str, float]:
        """For each parameter, the lesser fall of the score when it is held to one side and the others adjust."""
        score, point, drops = self._scorer(None), _point_of(fitted), {}
        size = 3 if self.as_published else point.size
        for index, name in enumerate(PARAMETERS[:size]):
            scores = []
            for side in (-1, 1):
                bounds = _BOUNDS[:, :size].copy()
                bounds[:, index] = point[index] + side * _PROFILE_STEP * _SDS[index]
                scores.append(score(_polished(score, np.clip(point[:size], *bounds), bounds)))
            drops[name] = max(score(point[:size]) - max(scores), 0.0)
        return drops

    def _reservoir(self, point: Floats) -> Reservoir:
        k1, share, threshold, *losses = np.exp(point).tolist()
        return Reservoir(k1, k1 * share, threshold, self.degree_day, *losses)

    def _scorer(self, rows: Ints | None) -> Callable[[Floats], float]:
        chosen = slice(None) if rows is None else rows
        flows = self.observed.flows[chosen]
        peaks = flows.max(axis=1)
        largest = largest_third(peaks)
        wanted = peakedness(flows[largest])

        def score(point: Floats) -> float:
            simulated = self.observed.simulate(self._reservoir(point))[chosen]
            efficiency = kling_gupta(simulated, flows) + kling_gupta(simulated.max(axis=1), peaks)
            if self.as_published:
                return efficiency
            return efficiency - math.hypot(math.log(max(peakedness(simulated[largest]), 1e-9) / wanted), 0.02)

        return score


def largest_third(peaks: Floats) -> Ints:
    return np.argsort(-peaks, kind="stable")[: max(peaks.size // 3, FEWEST_EVENTS)]


def _point_of(reservoir: Reservoir) -> Floats:
    return np.log([reservoir.k1, reservoir.k2 / reservoir.k1, reservoir.threshold_mm, *reservoir[-2:]])


def _restraint(point: Floats) -> float:
    return _RESTRAINT * float(np.sum(((point - _USUAL[: point.size]) / _SDS[: point.size]) ** 2))


def _polished(score: Callable[[Floats], float], start: Floats, bounds: Floats) -> Floats:
    return minimise(
        lambda at: _restraint(at) - score(at), start, bounds.T.tolist(), most_steps=30, tolerance=1e-4
    ).point
