"""An equal mixture of several Bayesian fits, which carries the doubt about the distribution itself."""

from dataclasses import dataclass

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite.curves import FrequencyCurve, held_with_bounds
from floodfreq.distributions.roots import solve_each

_DRAWS_FOR_TAILS = 400
_LARGEST_LOG = 600.0
# In a short record a few wild draws make the predictive level. It is held to this multiple of the larger member's.
_MOST_ABOVE_MEMBERS = 1.25


@dataclass(frozen=True)
class AveragedCurve:
    """The estimate is the predictive level: the flood whose chance, averaged over all draws, is one in the period."""

    members: tuple[FrequencyCurve, ...]

    def return_levels(self, return_periods: Floats, interval: float) -> tuple[Floats, Floats, Floats]:
        levels = np.hstack([member.level_draws(return_periods) for member in self.members])
        thinned = [member.thinned(_DRAWS_FOR_TAILS) for member in self.members]

        def exceedance(log_floods: Floats, places: object = None) -> Floats:
            floods = np.exp(np.minimum(log_floods, _LARGEST_LOG))
            return 1 - np.mean([member.mean_cdf(floods) for member in thinned], axis=0)

        given_flow = 1 / (return_periods * self.members[0].flow_share)
        typical = np.median(levels[:, ::20], axis=1)
        tiny = 1e-9 * float(thinned[0].draws.median.mean())
        flows = given_flow < exceedance(np.log([tiny]))
        estimate = np.zeros(return_periods.size)
        guess = np.log(np.maximum(typical[flows], tiny))
        log_floods = solve_each(exceedance, given_flow[flows], guess - 0.05, guess + 0.3)
        estimate[flows] = np.exp(np.minimum(log_floods, _LARGEST_LOG))
        largest = np.max([member.return_levels(return_periods, interval)[0] for member in self.members], axis=0)
        return held_with_bounds(np.minimum(estimate, _MOST_ABOVE_MEMBERS * largest), levels, interval)

    def kept_level_draws(self, return_periods: Floats, interval: float) -> Floats:
        return np.hstack([member.kept_level_draws(return_periods, interval) for member in self.members])

    def cdf(self, floods: Floats) -> Floats:
        return np.mean([member.cdf(floods) for member in self.members], axis=0)

    def parameters(self, interval: float) -> list[tuple[str, float, float, float]]:
        return []
