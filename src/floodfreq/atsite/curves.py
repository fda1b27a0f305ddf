"""A frequency curve with its uncertainty, from one sample of annual maxima."""

from dataclasses import dataclass

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.distributions.gev import Gev
from floodfreq.scoring.calibration import central_probabilities


@dataclass(frozen=True)
class FrequencyCurve:
    """A GEV for the years with flow, and the chance that a year has any.

    `draws` and `flow_chances` carry the uncertainty. `estimate` is the method's own point estimate; a
    Bayesian fit has none and uses the posterior mean of each level, as in Barna (2024), section 4.3.2.
    """

    draws: Gev
    flow_chances: Floats
    flow_share: float
    estimate: Gev | None = None

    def level_draws(self, return_periods: Floats) -> Floats:
        """Return periods × draws."""
        return _level(self.draws, self.flow_chances, 1 / return_periods[:, None])

    def return_levels(self, return_periods: Floats, interval: float) -> tuple[Floats, Floats, Floats]:
        """The estimate and the bounds of the central interval, at return periods above 1 year."""
        levels = self.level_draws(return_periods)
        lower, upper = np.quantile(levels, central_probabilities(interval), axis=1)
        if self.estimate is None:
            estimate = levels.mean(axis=1)
        else:
            estimate = _level(self.estimate, np.array(self.flow_share), 1 / return_periods)
        # A strongly biased estimate from a few years can fall outside its interval, which then widens.
        return estimate, np.minimum(lower, estimate), np.maximum(upper, estimate)


def _level(gev: Gev, flow_chance: Floats, exceedance: Floats) -> Floats:
    # P(flood > x) = P(any flow) · P(flood > x | flow). Dry years say nothing on the size of floods.
    given_flow = exceedance / flow_chance
    reached = given_flow < 1
    return np.where(reached, np.maximum(gev.level(np.where(reached, given_flow, 0.5)), 0.0), 0.0)


def frequency_curve(sample: Floats, draws: Gev, estimate: Gev | None, seed: int) -> FrequencyCurve:
    """Join a GEV that was fitted to the positive values of `sample` with the share of its dry years."""
    wet = int(np.sum(sample > 0))
    dry = sample.size - wet
    # Jeffreys' posterior of a proportion. A river that has never run dry is taken as perennial.
    rng = np.random.default_rng(seed)
    chances = rng.beta(wet + 0.5, dry + 0.5, draws.median.size) if dry else np.ones(1)
    return FrequencyCurve(draws, chances, wet / sample.size, estimate)
