"""The median flood at all durations: processes at an anchor duration, and a fall from each duration to the next.

The study's own regressions, whose predictors a hydrologist chose, can join in as experts. No fall is negative, so
no median rises with duration.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.regional.core.model import LogRegression
from floodfreq.regional.engines.bagging import INNER_FOLDS, Bag
from floodfreq.regional.engines.kriging import Estimates, Inputs, Kriging, search_covariance
from floodfreq.regional.models.ensemble.features import Features
from floodfreq.regional.models.ensemble.targets import Targets

# Sampling variances in units of the variance of log floods over the years: of the centre, and of a whole fall.
_CENTRE_NOISE, _FALL_NOISE = 1.2, 0.08
# A station's variance of log floods leans on that of the region as on so many more years.
_BORROWED_YEARS = 10
_LEAST_FALL, _LARGEST_DISSENT = 1e-4, 0.7
_STATIONS_FOR_EACH_PREDICTOR, _MOST_FOR_AN_EXPERT = 4, 3000


class Expert(NamedTuple):
    """A share of the prediction, and `regress(predictor matrix, median floods, duration)` to earn it."""

    weight: float
    regress: Callable[[Floats, Floats, float], LogRegression]


@dataclass(frozen=True)
class Medians:
    """`falls` has a process for each step between durations, or a number where too few stations have both.
    `experts` has, for each expert with enough stations, its index, its weight and its regression at each duration.
    Results are sites × durations, on the log scale.
    """

    anchor: int
    on_powers: Bag
    on_ranks: Bag
    falls: tuple[Kriging | float, ...]
    experts: tuple[tuple[int, float, tuple[LogRegression, ...]], ...]

    @classmethod
    def fit(
        cls, sites: Features, targets: Targets, anchor: int, experts: Sequence[Expert], rng: np.random.Generator
    ) -> tuple[Self, Estimates]:
        """Also each station's medians, and the processes' sd, from a model that has not seen its floods."""
        values, years, variances = (each[:, anchor] for each in (targets.centres, targets.years, targets.variances))
        typical = np.nanmedian(variances)
        noise = _CENTRE_NOISE * (variances * years + _BORROWED_YEARS * typical) / (years + _BORROWED_YEARS) / years
        on_powers, by_powers = Bag.fit(sites.inputs(), values, noise, rng)
        on_ranks, by_ranks = Bag.fit(sites.inputs(on_ranks=True), values, noise, rng)
        unseen = np.mean([by_powers, by_ranks], axis=0)
        fall_noise = _FALL_NOISE * typical / np.nanmin(targets.years, axis=1)
        falls, unseen_falls = _fit_falls(sites.inputs(), targets, fall_noise, rng)
        fitted, opinions = [], []
        for index, (expert, matrix) in enumerate(zip(experts, sites.listed, strict=True)):
            if np.isfinite(targets.medians).sum(axis=0).min() >= _STATIONS_FOR_EACH_PREDICTOR * (matrix.shape[1] + 1):
                by_duration = [_fit_expert(expert, matrix, medians, rng) for medians in targets.medians.T]
                fitted.append((index, expert.weight, tuple(regression for regression, _ in by_duration)))
                opinions.append((expert.weight, np.array([held_out for _, held_out in by_duration])))
        held_out = Estimates(with_experts(anchor, unseen[0], unseen_falls, opinions), unseen[1])
        return cls(anchor, on_powers, on_ranks, falls, tuple(fitted)), held_out

    def __call__(self, sites: Features) -> Floats:
        return self._completed(sites, self._by_processes(sites))

    def estimates(self, sites: Features) -> Estimates:
        """The sd is the processes' at the anchor: larger at a site that is unlike the stations, or far from them."""
        mean, sd = np.mean([bag.estimates(inputs) for bag, inputs in self._bags(sites)], axis=0)
        return Estimates(self._completed(sites, mean), sd)

    def at_anchor(self, sites: Features) -> Floats:
        """A quicker way to that column."""
        plain = self._by_processes(sites)
        return plain + sum(
            weight * _dissent(regressions[self.anchor].log_mean(sites.listed[index]), plain)
            for index, weight, regressions in self.experts
        )

    def station_weights(self, sites: Features) -> Floats:
        """Sites × stations, in the processes at the anchor."""
        return np.mean([bag.station_weights(inputs) for bag, inputs in self._bags(sites)], axis=0)

    def _by_processes(self, sites: Features) -> Floats:
        return np.mean([bag.mean(inputs) for bag, inputs in self._bags(sites)], axis=0)

    def _bags(self, sites: Features) -> list[tuple[Bag, Inputs]]:
        return [(self.on_powers, sites.inputs()), (self.on_ranks, sites.inputs(on_ranks=True))]

    def _completed(self, sites: Features, at_anchor: Floats) -> Floats:
        falls = [
            np.full(len(at_anchor), fall) if isinstance(fall, float) else fall.mean(sites.inputs())
            for fall in self.falls
        ]
        opinions = [
            (weight, np.array([regression.log_mean(sites.listed[index]) for regression in regressions]))
            for index, weight, regressions in self.experts
        ]
        return with_experts(self.anchor, at_anchor, falls, opinions)


def _dissent(by_expert: Floats, by_processes: Floats) -> Floats:
    """A regression can run far away outside its data, where the processes do not."""
    return np.clip(by_expert - by_processes, -_LARGEST_DISSENT, _LARGEST_DISSENT)


def with_experts(
    anchor: int, at_anchor: Floats, falls: list[Floats], opinions: Sequence[tuple[float, Floats]]
) -> Floats:
    """Sites × durations. Each opinion has its weight, and its log medians as durations × sites."""

    def joined(start: Floats, steps: list[Floats]) -> Floats:
        below_shortest = np.cumsum([0 * start, *np.maximum(steps, _LEAST_FALL)], axis=0)
        return start + below_shortest[anchor] - below_shortest

    by_processes = joined(at_anchor, falls)
    blended = by_processes + sum(weight * _dissent(by_expert, by_processes) for weight, by_expert in opinions)
    return joined(blended[anchor], list(-np.diff(blended, axis=0))).T


def _fit_expert(
    expert: Expert, matrix: Floats, log_medians: Floats, rng: np.random.Generator
) -> tuple[LogRegression, Floats]:
    """At one duration: the regression, and each station's prediction by one that was fitted without it."""

    def regress(rows: Ints | Mask) -> LogRegression:
        return expert.regress(matrix[rows], np.exp(log_medians[rows]), 0)

    known = rng.permutation(np.flatnonzero(np.isfinite(log_medians)))[:_MOST_FOR_AN_EXPERT]
    regression = regress(np.sort(known))
    held_out = regression.log_mean(matrix)
    for part in np.array_split(known, INNER_FOLDS):
        held_out[part] = regress(np.setdiff1d(known, part)).log_mean(matrix[part])
    return regression, held_out


def _fit_falls(
    sites: Inputs, targets: Targets, noise: Floats, rng: np.random.Generator
) -> tuple[tuple[Kriging | float, ...], list[Floats]]:
    """Also each station's falls as the others predict them.

    All steps share the covariance of their sum, in which the flashiness of a catchment shows most clearly.
    """
    measured = np.isfinite(targets.falls).sum(axis=0) >= 3
    total = targets.falls[:, measured].sum(axis=1)
    whole = np.isfinite(total)
    covariance = search_covariance(sites, total if whole.any() else np.zeros(whole.size), noise, whole, rng)
    falls: list[Kriging | float] = []
    unseen = []
    for step, values in enumerate(targets.falls.T):
        if measured[step]:
            share = np.nanvar(values) / max(total[whole].var(), 1e-12) if whole.sum() > 2 else 1.0
            process, left_out = Kriging.fit(covariance, sites, values, min(share, 1.0) * noise, rng)
            falls.append(process)
            unseen.append(left_out.mean)
        else:
            pair = np.ma.masked_invalid(targets.centres[:, step : step + 2]).mean(axis=0)
            falls.append(float(np.ma.filled(pair[0] - pair[1], 0.0)))
            unseen.append(np.full(whole.size, falls[-1]))
    return tuple(falls), unseen
