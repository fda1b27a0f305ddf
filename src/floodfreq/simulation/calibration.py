"""Calibration of the reservoir on observed floods, by dynamically dimensioned search on the Kling-Gupta efficiency."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.errors import InputError
from floodfreq.simulation.catchment import Catchment
from floodfreq.simulation.events import flood_peaks
from floodfreq.simulation.reservoir import Events, Reservoir, hydrographs

# Of K1, K2 ÷ K1 and the threshold in mm. The search is on their logarithms.
_BOUNDS = np.log([[0.005, 0.02, 1.0], [1.0, 1.0, 150.0]])
_EVALUATIONS, _STEP = 400, 0.2
_MOST_EVENTS, _FEWEST_EVENTS, _FOLDS = 150, 5, 5


def kling_gupta(simulated: Floats, observed: Floats) -> float:
    """1 less the distance of the correlation, the ratio of sds and the ratio of means from 1."""
    simulated, observed = simulated.ravel(), observed.ravel()
    mean, observed_mean = simulated.sum() / observed.size, observed.sum() / observed.size
    simulated, observed = simulated - mean, observed - observed_mean
    spread, observed_spread = math.sqrt(simulated @ simulated), max(math.sqrt(observed @ observed), 1e-150)
    correlation = simulated @ observed / max(spread * observed_spread, 1e-300)
    return 1 - math.hypot(correlation - 1, spread / observed_spread - 1, mean / observed_mean - 1)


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
class ObservedFloods:
    """The floods with complete hourly data, largest first, in mm/h.

    Like a simulated event, each starts a critical duration before its peak. It ends a day after.
    """

    peaks: pd.DatetimeIndex
    rain: Floats
    warmth: Floats
    flows: Floats
    events: Events

    @classmethod
    def extract(cls, catchment: Catchment, days: int) -> Self:
        times = flood_peaks(catchment.hourly["flow"], 24).sort_values(ascending=False, kind="stable").index
        starts, hours = times - pd.Timedelta(days=days), 24 * (days + 1)
        rain, warmth, flows = (
            catchment.windows(name, starts, hours) for name in ("precipitation", "temperature", "flow")
        )
        states = catchment.states_at(starts)[["flow", "deficit", "snow"]].to_numpy()
        rows = np.flatnonzero(np.isfinite(np.hstack([rain, warmth, flows, states])).all(axis=1))[:_MOST_EVENTS]
        events = Events(np.arange(rows.size), np.ones(rows.size), *np.ascontiguousarray(states[rows].T))
        return cls(times[rows], rain[rows], warmth[rows], flows[rows] / catchment.m3s_per_mm_h, events)

    @property
    def can_calibrate(self) -> bool:
        return len(self.peaks) >= _FEWEST_EVENTS

    def simulate(self, reservoir: Reservoir) -> Floats:
        return hydrographs(reservoir, self.rain, self.warmth, self.events, self.flows.shape[1])[0]

    def calibrate(
        self, degree_day: float, rng: np.random.Generator, rows: Ints | Mask | slice = slice(None)
    ) -> Reservoir:
        """The efficiency of these events end to end counts as much as that of their peaks.

        On hydrographs alone, errors in the timing of the rain favour a slow reservoir that misses every peak.
        """
        if not self.can_calibrate:
            raise InputError(
                f"only {len(self.peaks)} floods have hourly discharge, precipitation and temperature all through, and "
                f"calibration needs {_FEWEST_EVENTS}. Give series that overlap, or give 'parameters' or 'regional'."
            )

        def reservoir(point: Floats) -> Reservoir:
            k1, ratio, threshold = np.exp(point).tolist()
            return Reservoir(k1, k1 * ratio, threshold, degree_day)

        def score(point: Floats) -> float:
            simulated = self.simulate(reservoir(point))[rows]
            return kling_gupta(simulated, observed) + kling_gupta(simulated.max(axis=1), peaks)

        observed, peaks = self.flows[rows], self.flows[rows].max(axis=1)
        return reservoir(dimensioned_search(score, _BOUNDS, _EVALUATIONS, rng))

    def held_out(self, degree_day: float, rng: np.random.Generator) -> Floats:
        """Each event, simulated with parameters from the other four fifths."""
        folds, simulated = np.arange(len(self.peaks)) % _FOLDS, np.empty_like(self.flows)
        for fold in range(_FOLDS):
            simulated[folds == fold] = self.simulate(self.calibrate(degree_day, rng, folds != fold))[folds == fold]
        return simulated
