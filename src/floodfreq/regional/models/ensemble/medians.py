"""The median flood at all durations: processes at an anchor duration, and a fall from each duration to the next.

With m(d) the log of the median flood at the duration d,

    m(anchor) = the mean of the Gaussian processes (Rasmussen and Williams 2006),
    m(next longer duration) = m(d) - fall(d).

The study's own regressions, whose predictors a hydrologist chose, can join in as experts. Each moves m by its weight
times its clipped difference from the processes. No fall is negative, so no median rises with duration.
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

# Sampling variances in units of s²/n, where s² is the variance of a station's n log floods. That of its smooth median:
_CENTRE_NOISE = 1.2
# And that of its fall from the shortest duration to the longest:
_FALL_NOISE = 0.08
# A station's variance of log floods leans on that of the region as on so many more years.
_BORROWED_YEARS = 10
_FEWEST_FOR_A_FALL = 3
_LEAST_FALL = 1e-4
# A factor of 2 in the flood.
_LARGEST_DIFFERENCE = 0.7
_STATIONS_FOR_EACH_PREDICTOR = 4
_MOST_FOR_AN_EXPERT = 3000


class Expert(NamedTuple):
    """A share of the prediction, and `regress(predictor matrix, median floods, duration)` to earn it."""

    weight: float
    regress: Callable[[Floats, Floats, float], LogRegression]


@dataclass(frozen=True)
class Medians:
    """The fitted log medians, relative to the region's mean. Results are sites × durations.

    Attributes
    ----------
    anchor
        The index of the anchor duration.
    on_powers, on_ranks
        The processes on the two scales of `Features`.
    falls
        For each step between durations a process, or a number where too few stations have both.
    experts
        For each expert with enough stations: its index, its weight and its regression at each duration.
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
        values = targets.centres[:, anchor]
        years = targets.years[:, anchor]
        variances = targets.variances[:, anchor]
        typical = np.nanmedian(variances)
        noise = _CENTRE_NOISE * (variances * years + _BORROWED_YEARS * typical) / (years + _BORROWED_YEARS) / years
        on_powers, by_powers = Bag.fit(sites.inputs(), values, noise, rng)
        on_ranks, by_ranks = Bag.fit(sites.inputs(on_ranks=True), values, noise, rng)
        unseen = np.mean([by_powers, by_ranks], axis=0)
        fall_noise = _FALL_NOISE * typical / np.nanmin(targets.years, axis=1)
        falls, unseen_falls = _fit_falls(sites.inputs(), targets, fall_noise, rng)
        fitted = []
        expert_log_medians = []
        for index, (expert, matrix) in enumerate(zip(experts, sites.listed, strict=True)):
            if np.isfinite(targets.medians).sum(axis=0).min() >= _STATIONS_FOR_EACH_PREDICTOR * (matrix.shape[1] + 1):
                by_duration = [_fit_expert(expert, matrix, medians, rng) for medians in targets.medians.T]
                fitted.append((index, expert.weight, tuple(regression for regression, _ in by_duration)))
                expert_log_medians.append((expert.weight, np.array([held_out for _, held_out in by_duration])))
        held_out = Estimates(with_experts(anchor, unseen[0], unseen_falls, expert_log_medians), unseen[1])
        return cls(anchor, on_powers, on_ranks, falls, tuple(fitted)), held_out

    def __call__(self, sites: Features) -> Floats:
        return self._completed(sites, self._by_processes(sites))

    def estimates(self, sites: Features) -> Estimates:
        """The sd is the processes' at the anchor: larger at a site that is unlike the stations, or far from them."""
        mean, sd = np.mean([bag.estimates(inputs) for bag, inputs in self._bags(sites)], axis=0)
        return Estimates(self._completed(sites, mean), sd)

    def at_anchor(self, sites: Features) -> Floats:
        """Each site's log median at the anchor duration, without the cost of the other durations."""
        by_processes = self._by_processes(sites)
        return by_processes + sum(
            weight * _clipped_difference(regressions[self.anchor].log_mean(sites.listed[index]), by_processes)
            for index, weight, regressions in self.experts
        )

    def station_weights(self, sites: Features) -> Floats:
        """The weight of each station in each site's median at the anchor, before the experts, as sites × stations."""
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
        expert_log_medians = [
            (weight, np.array([regression.log_mean(sites.listed[index]) for regression in regressions]))
            for index, weight, regressions in self.experts
        ]
        return with_experts(self.anchor, at_anchor, falls, expert_log_medians)


def _clipped_difference(by_expert: Floats, by_processes: Floats) -> Floats:
    """An expert's log median less the processes', within limits.

    A regression can run far away outside its data, where the processes do not.
    """
    return np.clip(by_expert - by_processes, -_LARGEST_DIFFERENCE, _LARGEST_DIFFERENCE)


def with_experts(
    anchor: int, at_anchor: Floats, falls: list[Floats], expert_log_medians: Sequence[tuple[float, Floats]]
) -> Floats:
    """The log medians as sites × durations. Each expert has its weight, and its log medians as durations × sites."""

    def along_durations(start: Floats, steps: list[Floats]) -> Floats:
        below_shortest = np.cumsum([0 * start, *np.maximum(steps, _LEAST_FALL)], axis=0)
        return start + below_shortest[anchor] - below_shortest

    by_processes = along_durations(at_anchor, falls)
    blended = by_processes + sum(
        weight * _clipped_difference(by_expert, by_processes) for weight, by_expert in expert_log_medians
    )
    return along_durations(blended[anchor], list(-np.diff(blended, axis=0))).T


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
    measured = np.isfinite(targets.falls).sum(axis=0) >= _FEWEST_FOR_A_FALL
    total = targets.falls[:, measured].sum(axis=1)
    has_all_falls = np.isfinite(total)
    covariance = search_covariance(
        sites, total if has_all_falls.any() else np.zeros(has_all_falls.size), noise, has_all_falls, rng
    )
    falls: list[Kriging | float] = []
    unseen = []
    for step, values in enumerate(targets.falls.T):
        if measured[step]:
            share = np.nanvar(values) / max(total[has_all_falls].var(), 1e-12) if has_all_falls.sum() > 2 else 1.0
            process, left_out = Kriging.fit(covariance, sites, values, min(share, 1.0) * noise, rng)
            falls.append(process)
            unseen.append(left_out.mean)
        else:
            pair = np.ma.masked_invalid(targets.centres[:, step : step + 2]).mean(axis=0)
            falls.append(float(np.ma.filled(pair[0] - pair[1], 0.0)))
            unseen.append(np.full(has_all_falls.size, falls[-1]))
    return tuple(falls), unseen
