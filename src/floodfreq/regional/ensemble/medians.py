"""The median flood at all durations: one stack at an anchor duration, and a fall from each duration to the next.

The study's own regressions, whose predictors a hydrologist chose, can join in as experts. No fall is negative, so
no median rises with duration.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.regional.ensemble.features import Features
from floodfreq.regional.ensemble.gaussian_process import GaussianProcess, Kernel
from floodfreq.regional.ensemble.stack import Stack
from floodfreq.regional.ensemble.targets import Targets
from floodfreq.regional.folds import shuffled_folds
from floodfreq.regional.model import LogRegression

_INNER_FOLDS = 5
# Sampling variances in units of the variance of log floods over the years: of the centre, and of a whole fall.
_CENTRE_NOISE, _FALL_NOISE = 1.2, 0.08
# Intervals up to 99% stay in order while σ changes by less than the median does, over this normal quantile.
_WIDEST_QUANTILE = 2.58
_LEAST_FALL, _LARGEST_DISSENT = 1e-4, 0.7
_STATIONS_FOR_EACH_PREDICTOR = 4


class Expert(NamedTuple):
    """A share of the prediction, and `regress(predictor matrix, median floods, duration)` to earn it."""

    weight: float
    regress: Callable[[Floats, Floats, float], LogRegression]


@dataclass(frozen=True)
class Medians:
    """`falls` has a process for each step between durations, or a number where too few stations have both.

    `experts` has, for each expert with enough stations, its index, its weight and its regression at each duration.
    """

    anchor: int
    stack: Stack
    falls: tuple[GaussianProcess | float, ...]
    experts: tuple[tuple[int, float, tuple[LogRegression, ...]], ...]

    @classmethod
    def fit(
        cls, sites: Features, targets: Targets, anchor: int, experts: Sequence[Expert], rng: np.random.Generator
    ) -> Self:
        known = np.isfinite(targets.centres[:, anchor])
        noise = np.nanmedian(targets.variances[:, anchor]) / np.nanmin(targets.years, axis=1)
        own_noise = np.nanmedian(targets.variances[:, anchor]) / targets.years[known, anchor]
        stack = Stack.fit(sites.rows(known), targets.centres[known, anchor], _CENTRE_NOISE * own_noise, rng)
        held, fitted = np.isfinite(targets.medians), []
        for index, (expert, matrix) in enumerate(zip(experts, sites.listed, strict=True)):
            if held.sum(axis=0).min() >= _STATIONS_FOR_EACH_PREDICTOR * (matrix.shape[1] + 1):
                columns = zip(held.T, np.exp(targets.medians.T), strict=True)
                fitted.append(
                    (index, expert.weight, tuple(expert.regress(matrix[rows], own[rows], 0) for rows, own in columns))
                )
        return cls(anchor, stack, _fit_falls(sites, targets, _FALL_NOISE * noise), tuple(fitted))

    def __call__(self, sites: Features) -> Floats:
        """Sites × durations, on the log scale."""
        falls = [
            np.full(len(sites.powers), fall) if isinstance(fall, float) else fall.mean(sites.powers, sites.points)
            for fall in self.falls
        ]
        own = blended = self._joined(self.stack(sites), falls)
        for index, weight, regressions in self.experts:
            # A regression can run far away outside its data, where the processes do not.
            theirs = np.array([regression.log_mean(sites.listed[index]) for regression in regressions])
            blended = blended + weight * np.clip(theirs - own, -_LARGEST_DISSENT, _LARGEST_DISSENT)
        return self._joined(blended[self.anchor], list(-np.diff(blended, axis=0))).T

    def _joined(self, at_anchor: Floats, falls: list[Floats]) -> Floats:
        below_shortest = np.cumsum([0 * at_anchor, *np.maximum(falls, _LEAST_FALL)], axis=0)
        return at_anchor + below_shortest[self.anchor] - below_shortest


def _fit_falls(sites: Features, targets: Targets, noise: Floats) -> tuple[GaussianProcess | float, ...]:
    """All steps share the kernel of their sum, in which the flashiness of a catchment shows most clearly."""
    measured = np.isfinite(targets.falls).sum(axis=0) >= 3
    total = targets.falls[:, measured].sum(axis=1)
    whole = np.isfinite(total)
    kernel = Kernel.fit(sites.powers[whole], sites.points[whole], total[whole], noise[whole])
    falls: list[GaussianProcess | float] = []
    for step, values in enumerate(targets.falls.T):
        if measured[step]:
            share = np.nanvar(values) / max(total[whole].var(), 1e-12) if whole.sum() > 2 else 1.0
            falls.append(GaussianProcess.fit(sites.powers, sites.points, values, min(share, 1.0) * noise, kernel))
        else:
            pair = np.ma.masked_invalid(targets.centres[:, step : step + 2]).mean(axis=0)
            falls.append(float(np.ma.filled(pair[0] - pair[1], 0.0)))
    return tuple(falls)


@dataclass(frozen=True)
class Spread:
    """σ of the log median, learnt from the errors of the whole model in folds within the training stations.

    At the anchor, log σ is a line in the log of the process's own sd and in the predicted log flood. At another
    duration, σ grows by a share of how far the median lies from the anchor's: `slopes` for shorter and longer ones.
    """

    centres: Floats
    lowest: Floats
    highest: Floats
    line: Floats
    slopes: Floats

    @classmethod
    def fit(
        cls, sites: Features, targets: Targets, anchor: int, experts: Sequence[Expert], rng: np.random.Generator
    ) -> "Spread":
        from scipy.optimize import minimize

        size, known = len(sites.powers), np.isfinite(targets.medians)
        predicted, sds, folds = np.empty(known.shape), np.empty(size), shuffled_folds(size, _INNER_FOLDS, rng)
        # Every fold must leave stations that have the anchor duration.
        folds[known[:, anchor]] = shuffled_folds(known[:, anchor].sum(), _INNER_FOLDS, rng)
        for fold in np.unique(folds):
            held = folds == fold
            medians = Medians.fit(sites.rows(~held), targets.rows(~held), anchor, experts, rng)
            predicted[held], sds[held] = medians(sites.rows(held)), medians.stack.sd(sites.rows(held))
        errors, inputs = (targets.medians - predicted)[known], np.column_stack([np.log(sds), predicted[:, anchor]])
        typical = np.log(np.sqrt(np.mean(errors**2)) + 1e-6)
        # Sites may be more uncertain than any station was, but not more certain.
        limits = inputs.mean(axis=0), inputs.min(axis=0), inputs.max(axis=0) + np.array([np.inf, 0])

        def spread(point: Floats) -> "Spread":
            return cls(*limits, point[:3] + np.array([typical, 0, 0]), point[3:])

        def misfit(point: Floats) -> float:
            # A station's durations err together, so it counts once. The priors keep a few stations from steering σ.
            sigmas = spread(point)(sds, predicted, anchor)[known]
            penalty = np.sum(((point[1:] - (0.7, 0, 0, 0)) / (0.4, 0.15, 0.2, 0.2)) ** 2) / 2
            return float(size * np.mean(np.log(sigmas) + (errors / sigmas) ** 2 / 2) + penalty)

        bounds = [(-3, 3), (0, 1.5), (-1, 1), *[(-1 / _WIDEST_QUANTILE, 1 / _WIDEST_QUANTILE)] * 2]
        point = minimize(misfit, np.array([0, 0.7, 0, 0, 0]), bounds=bounds).x
        # σ is itself estimated, which widens a 90% interval as Student's t does.
        point[0] += np.log1p(1 / size)
        return spread(point)

    def __call__(self, sds: Floats, log_medians: Floats, anchor: int) -> Floats:
        inputs = np.clip(np.column_stack([np.log(sds), log_medians[:, anchor]]), self.lowest, self.highest)
        own = np.exp(self.line[0] + (inputs - self.centres) @ self.line[1:])[:, None]
        rise = log_medians - log_medians[:, [anchor]]
        return np.maximum(own + np.where(rise > 0, self.slopes[0], -self.slopes[1]) * np.abs(rise), own / 2)
