"""A frequency curve with its uncertainty, from one sample of annual maxima."""

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np
from scipy.special import ndtri

from floodfreq.arrays import Floats, Ints
from floodfreq.atsite.large_floods import SmallFloods
from floodfreq.curves.draws import kept_draws
from floodfreq.distributions.gev import Gev
from floodfreq.distributions.protocol import Distribution
from floodfreq.scoring.calibration import central_probabilities

# Enough evenly spaced draws for an average over the posterior.
_DRAWS_FOR_MEANS = 100
_RARE_CHANCE = 0.001
_USUAL_INTERVAL = 0.9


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
    `small_floods` takes the place of the distribution below the threshold of a fit to the large floods.
    `factors` multiplies the floods of each draw, where they share an error.
    """

    draws: Distribution
    flow_chances: Floats
    flow_share: float
    estimate: Distribution | None = None
    small_floods: SmallFloods | None = None
    factors: Floats | None = None

    def with_shared_error(self, log_sd: float, seed: int) -> "FrequencyCurve":
        """With a lognormal factor whose mean is 1."""
        deviates = even_normal_deviates(self.draws.median.size, [seed, 5])
        return replace(self, factors=np.exp(log_sd * deviates - log_sd**2 / 2))

    def of_draws(self, kept: Ints) -> "FrequencyCurve":
        return replace(
            self,
            draws=self.draws.of_draws(kept),
            flow_chances=self.flow_chances[kept] if self.flow_chances.size > 1 else self.flow_chances,
            small_floods=self.small_floods and self.small_floods.of_draws(kept),
            factors=None if self.factors is None else self.factors[kept],
        )

    def thinned(self, count: int) -> "FrequencyCurve":
        """With about `count` draws, which are evenly spread in the order of their rare floods."""
        step = max(self.draws.median.size // count, 1)
        return self.of_draws(order_of_tails(self.draws)[step // 2 :: step])

    def level_draws(self, return_periods: Floats) -> Floats:
        """Return periods × draws."""
        levels = _level(self.draws, self.flow_chances, 1 / return_periods[:, None], self.small_floods)
        return levels if self.factors is None else levels * self.factors

    def exceedance_draws(self, floods: Floats) -> Floats:
        """The inverse of `level_draws`: each draw's annual chance of a larger flood than these, as rows × draws."""
        floods = floods if self.factors is None else floods / self.factors
        below = self.draws.each_cdf(floods)
        if self.small_floods is not None:
            is_small = floods < self.small_floods.joints
            rows = is_small.any(axis=1)
            below[rows] = np.where(is_small[rows], self.small_floods.each_cdf(floods[rows]), below[rows])
        return self.flow_chances * (1 - below)

    def kept_level_draws(self, return_periods: Floats, interval: float) -> Floats:
        return self.of_draws(kept_draws(self.draws.median.size)).level_draws(return_periods)

    def return_levels(self, return_periods: Floats, interval: float) -> tuple[Floats, Floats, Floats]:
        levels = self.level_draws(return_periods)
        if self.estimate is not None:
            return with_bounds(_level(self.estimate, np.array(self.flow_share), 1 / return_periods), levels, interval)
        means = _geometric_mean(levels) if self.draws.of_logarithms else levels.mean(axis=1)
        return held_with_bounds(means, levels, interval)

    def cdf(self, floods: Floats) -> Floats:
        return self.estimate.mean_cdf(floods) if self.estimate else self.thinned(_DRAWS_FOR_MEANS).mean_cdf(floods)

    def mean_cdf(self, floods: Floats) -> Floats:
        """As `cdf`, averaged over all the draws."""
        chances = self.draws.mean_cdf(floods)
        if self.small_floods is not None and isinstance(self.draws, Gev):
            is_small = floods < self.small_floods.joints.max()
            chances[is_small] = self.small_floods.mean_cdf(self.draws, floods[is_small])
        return chances

    def parameters(self, interval: float) -> list[tuple[str, float, float, float]]:
        """The estimate is the posterior mean, or the method's own."""
        named = self.draws.parameters()
        draws = np.array(list(named.values()))
        estimates = draws.mean(axis=1) if self.estimate is None else np.array(list(self.estimate.parameters().values()))
        rows = list(zip(named, estimates, *central_bounds(draws, interval), strict=True))
        if self.flow_share < 1:
            rows.append(("zero_flow_chance", 1 - self.flow_share, *central_bounds(1 - self.flow_chances, interval)))
        return rows


def order_of_tails(draws: Distribution) -> Ints:
    """By their rare floods. Evenly spaced draws in this order stand for all with little noise."""
    return np.argsort(draws.level(_RARE_CHANCE), kind="stable")


def even_normal_deviates(size: int, seed: list[int]) -> Floats:
    """Evenly spread, in a random order."""
    return np.random.default_rng(seed).permutation(ndtri((np.arange(size) + 0.5) / size))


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
    """A strongly biased estimate from a few years can fall outside its interval, which then widens.

    `series.screen_levels` reports every estimate that lies on a bound.
    """
    lower, upper = central_bounds(level_draws, interval)
    return estimate, np.minimum(lower, estimate), np.maximum(upper, estimate)


def held_with_bounds(means: Floats, level_draws: Floats, interval: float) -> tuple[Floats, Floats, Floats]:
    """A mean that a few draws carry beyond nearly all the others is held at the edge of the usual interval.

    That is the same for any `interval`, so that no estimate depends on it.
    """
    lower, upper = central_bounds(level_draws, _USUAL_INTERVAL)
    estimate = np.clip(means, lower, upper)
    return (estimate, lower, upper) if interval == _USUAL_INTERVAL else with_bounds(estimate, level_draws, interval)


def _geometric_mean(levels: Floats) -> Floats:
    """Along the last axis. Where some draws are dry, it is that of the others, times their share."""
    if levels.min() > 0:
        return np.exp(np.log(levels).mean(axis=1))
    is_wet = levels > 0
    mean_log = np.log(np.where(is_wet, levels, 1.0)).sum(axis=1) / np.maximum(is_wet.sum(axis=1), 1)
    return np.exp(mean_log) * is_wet.mean(axis=1)


def _level(
    fitted: Distribution, flow_chance: Floats, exceedance: Floats, small_floods: SmallFloods | None = None
) -> Floats:
    # P(flood > x) = P(any flow) · P(flood > x | flow). Dry years say nothing on the size of floods.
    given_flow = exceedance / flow_chance
    is_reached = given_flow < 1
    given_flow = np.where(is_reached, given_flow, 0.5)
    levels = fitted.level(given_flow)
    if small_floods is not None:
        is_small = levels < small_floods.joints
        # Only the few shortest return periods need it.
        rows = is_small.any(axis=1)
        levels[rows] = np.where(is_small[rows], small_floods.level(given_flow[rows]), levels[rows])
    np.maximum(levels, 0.0, out=levels)
    return levels if is_reached.all() else np.where(is_reached, levels, 0.0)


def frequency_curve(sample: Floats, draws: Distribution, estimate: Distribution | None, seed: int) -> FrequencyCurve:
    """Join a distribution that was fitted to the positive values of `sample` with the share of its dry years."""
    wet = int(np.sum(sample > 0))
    dry = sample.size - wet
    # Jeffreys' posterior of a proportion. A river that has never run dry is taken as perennial.
    chances = np.random.default_rng(seed).beta(wet + 0.5, dry + 0.5, draws.median.size) if dry else np.ones(1)
    return FrequencyCurve(draws, chances, wet / sample.size, estimate)
