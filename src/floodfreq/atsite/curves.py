"""A frequency curve with its uncertainty, from one sample of annual maxima."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.curves.draws import kept_draws
from floodfreq.distributions.protocol import Distribution
from floodfreq.scoring.calibration import central_probabilities

# Enough evenly spaced draws for an average over the posterior.
_DRAWS_FOR_MEANS = 100


class Curve(Protocol):
    """What the tables need of any fit."""

    def return_levels(self, return_periods: Floats, interval: float) -> tuple[Floats, Floats, Floats]:
        """The estimate and the bounds of the central interval, at return periods above 1 year."""

    def kept_level_draws(self, return_periods: Floats, interval: float) -> Floats:
        """Return periods × the draws that are kept with the curve. Their quantiles estimate that interval."""

    def cdf(self, floods: Floats) -> Floats:
        """The chance that a year with flow stays below each flood."""

    def parameters(self, interval: float) -> list[tuple[str, float, float, float]]:
        """The name, estimate and bounds of each."""


@dataclass(frozen=True)
class FrequencyCurve:
    """A distribution for the years with flow, and the chance that a year has any.

    `draws` and `flow_chances` carry the uncertainty. `estimate` is the method's own point estimate; a
    Bayesian fit has none and uses the posterior mean of each level, as in Barna (2024), section 4.3.2. For a
    distribution of logarithms that mean can be infinite, and the mean logarithm is taken, as FLIKE does.
    """

    draws: Distribution
    flow_chances: Floats
    flow_share: float
    estimate: Distribution | None = None

    def level_draws(self, return_periods: Floats) -> Floats:
        """Return periods × draws."""
        return _level(self.draws, self.flow_chances, 1 / return_periods[:, None])

    def kept_level_draws(self, return_periods: Floats, interval: float) -> Floats:
        kept = kept_draws(self.draws.median.size)
        draws = type(self.draws)(self.draws.median[kept], self.draws.scale[kept], self.draws.shape[kept])
        flow_chances = self.flow_chances[kept] if self.flow_chances.size > 1 else self.flow_chances
        return _level(draws, flow_chances, 1 / return_periods[:, None])

    def return_levels(self, return_periods: Floats, interval: float) -> tuple[Floats, Floats, Floats]:
        levels = self.level_draws(return_periods)
        if self.estimate is not None:
            estimate = _level(self.estimate, np.array(self.flow_share), 1 / return_periods)
        elif self.draws.of_logarithms:
            estimate = _geometric_mean(levels)
        else:
            estimate = levels.mean(axis=1)
        return with_bounds(estimate, levels, interval)

    def cdf(self, floods: Floats) -> Floats:
        return (self.estimate or self.draws.thinned(_DRAWS_FOR_MEANS)).mean_cdf(floods)

    def parameters(self, interval: float) -> list[tuple[str, float, float, float]]:
        """The estimate is the posterior mean, or the method's own."""
        named = self.draws.parameters()
        draws = np.array(list(named.values()))
        estimates = draws.mean(axis=1) if self.estimate is None else np.array(list(self.estimate.parameters().values()))
        rows = list(zip(named, estimates, *central_bounds(draws, interval), strict=True))
        if self.flow_share < 1:
            rows.append(("zero_flow_chance", 1 - self.flow_share, *central_bounds(1 - self.flow_chances, interval)))
        return rows


def central_bounds(draws: Floats, interval: float) -> Floats:
    """Along the last axis, as NumPy's quantiles, which take several times as long."""
    partly_ordered = draws.copy()
    bounds = []
    for probability in central_probabilities(interval):
        place = probability * (draws.shape[-1] - 1)
        rank = int(place)
        partly_ordered.partition(rank)
        below = partly_ordered[..., rank]
        above = np.fmin.reduce(partly_ordered[..., min(rank + 1, draws.shape[-1] - 1) :], axis=-1)
        bounds.append(below + (place - rank) * (above - below))
    return np.array(bounds)


def with_bounds(estimate: Floats, level_draws: Floats, interval: float) -> tuple[Floats, Floats, Floats]:
    """A strongly biased estimate from a few years can fall outside its interval, which then widens."""
    lower, upper = central_bounds(level_draws, interval)
    return estimate, np.minimum(lower, estimate), np.maximum(upper, estimate)


def _geometric_mean(levels: Floats) -> Floats:
    """Along the last axis. Where some draws are dry, it is that of the others, times their share."""
    if levels.min() > 0:
        return np.exp(np.log(levels).mean(axis=1))
    is_wet = levels > 0
    mean_log = np.log(np.where(is_wet, levels, 1.0)).sum(axis=1) / np.maximum(is_wet.sum(axis=1), 1)
    return np.exp(mean_log) * is_wet.mean(axis=1)


def _level(fitted: Distribution, flow_chance: Floats, exceedance: Floats) -> Floats:
    # P(flood > x) = P(any flow) · P(flood > x | flow). Dry years say nothing on the size of floods.
    given_flow = exceedance / flow_chance
    reached = given_flow < 1
    if reached.all():
        levels = fitted.level(given_flow)
        return np.maximum(levels, 0.0, out=levels)
    return np.where(reached, np.maximum(fitted.level(np.where(reached, given_flow, 0.5)), 0.0), 0.0)


def frequency_curve(sample: Floats, draws: Distribution, estimate: Distribution | None, seed: int) -> FrequencyCurve:
    """Join a distribution that was fitted to the positive values of `sample` with the share of its dry years."""
    wet = int(np.sum(sample > 0))
    dry = sample.size - wet
    # Jeffreys' posterior of a proportion. A river that has never run dry is taken as perennial.
    chances = np.random.default_rng(seed).beta(wet + 0.5, dry + 0.5, draws.median.size) if dry else np.ones(1)
    return FrequencyCurve(draws, chances, wet / sample.size, estimate)
