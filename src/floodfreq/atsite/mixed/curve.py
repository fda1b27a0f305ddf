"""The joint curve of several populations. With p the annual chance that a flood exceeds q:

    maximum:  1 − p = Π (1 − pᵢ)      each population is fitted to its own largest flood of every year
    mixture:  p = Σ wᵢ·p'ᵢ            each is fitted to the annual maxima of its kind, which are the share wᵢ of all

The first takes the populations as independent. In the second, a population's curve holds its share as its chance of
flow, so that it too gives an annual chance, pᵢ = wᵢ·p'ᵢ.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.atsite.curves import FrequencyCurve, central_bounds, with_bounds
from floodfreq.curves.draws import kept_draws
from floodfreq.curves.tabulated import TabulatedCurve, table_periods
from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.distributions.roots import solve_exceedance

MAXIMUM, MIXTURE = "maximum", "mixture"
# A population's share of the rarest joint flood's chance is rarer still.
_PERIODS_OF_ESTIMATES = table_periods([1.00001, 1.003, 1.04, 1.7, 2.5, 4, 7, 14, 30, 1e8, 1e9])
_FLOODS_OF_ESTIMATE = 3000
_LARGEST_LOG = 600.0


def joint_exceedance(exceedances: Floats, rule: str) -> Floats:
    """From each population's annual chance of a flood above some level, along the first axis."""
    return exceedances.sum(axis=0) if rule == MIXTURE else 1 - np.prod(1 - exceedances, axis=0)


def with_shares(
    populations: Mapping[str, FrequencyCurve], shares: Floats, share_draws: Floats
) -> dict[str, FrequencyCurve]:
    """The curves for the rule `MIXTURE`. `share_draws` is populations × draws."""
    return {
        name: replace(curve, flow_chances=curve.flow_chances * draws, flow_share=curve.flow_share * share)
        for (name, curve), share, draws in zip(populations.items(), shares, share_draws, strict=True)
    }


@dataclass(frozen=True)
class MixedCurve:
    """The populations have equally many draws, and those in the same place belong together.

    The estimate joins the populations' estimates, so that the printed curves obey the rule. The interval is that of the
    joined draws.
    """

    populations: Mapping[str, FrequencyCurve]
    rule: str

    @property
    def size(self) -> int:
        return next(iter(self.populations.values())).draws.median.size

    def of_draws(self, kept: Ints) -> "MixedCurve":
        return replace(self, populations={name: curve.of_draws(kept) for name, curve in self.populations.items()})

    def exceedance_draws(self, floods: Floats) -> Floats:
        """Of floods as rows × draws."""
        return joint_exceedance(
            np.array([curve.exceedance_draws(floods) for curve in self.populations.values()]), self.rule
        )

    def level_draws(self, return_periods: Floats) -> Floats:
        """Return periods × draws."""
        curves = self.populations.values()
        tiny = 1e-9 * max(float(np.median(curve.draws.level(0.1))) for curve in curves)
        # The joint flood is at least any one's, and one of them has at least its equal share of the chance.
        low, high = (
            np.log(np.max([curve.level_draws(factor * return_periods) for curve in curves], axis=0) + tiny)
            for factor in (1, len(curves))
        )
        target = np.broadcast_to(1 / return_periods[:, None], low.shape)
        flows = self.exceedance_draws(np.full((1, self.size), tiny)) > target

        def exceedance(logs: Floats) -> Floats:
            return np.where(flows, self.exceedance_draws(np.exp(np.minimum(logs, _LARGEST_LOG))), target)

        return np.where(flows, np.exp(solve_exceedance(exceedance, target, low - 1e-4, high + 1e-4)), 0.0)

    def estimates(self, return_periods: Floats) -> Floats:
        periods = _PERIODS_OF_ESTIMATES
        curves = [
            TabulatedCurve(periods, np.array(each.return_levels(periods, 0.9)), 0.9)
            for each in self.populations.values()
        ]
        known = np.concatenate([curve.levels[0] for curve in curves])
        floods = np.quantile(known[known > 0], np.linspace(0, 1, _FLOODS_OF_ESTIMATE))
        chances = []
        for curve, population in zip(curves, self.populations.values(), strict=True):
            chances.append(np.minimum(curve.exceedance(floods), population.flow_share))
        joint = joint_exceedance(np.array(chances), self.rule).clip(1e-12, 1 - 1e-12)
        return np.interp(gumbel_variate(1 / return_periods), gumbel_variate(joint), floods, left=0.0)

    def return_levels(self, return_periods: Floats, interval: float) -> tuple[Floats, Floats, Floats]:
        return with_bounds(self.estimates(return_periods), self.level_draws(return_periods), interval)

    def kept_level_draws(self, return_periods: Floats, interval: float) -> Floats:
        return self._kept().level_draws(return_periods)

    def _kept(self) -> "MixedCurve":
        """Evenly spaced in the order of the largest of the populations' 100-year floods, which leaves little noise."""
        floods = np.max([curve.level_draws(np.array([100.0]))[0] for curve in self.populations.values()], axis=0)
        return self.of_draws(np.argsort(floods, kind="stable")[kept_draws(self.size)])

    def cdf(self, floods: Floats) -> Floats:
        kept = self._kept()
        chances = kept.exceedance_draws(np.r_[1e-9 * floods.min(), floods][:, None].repeat(kept.size, axis=1)).mean(
            axis=1
        )
        return 1 - chances[1:] / chances[0]

    def parameters(self, interval: float) -> list[tuple[str, float, float, float]]:
        """Each population's, with its name in front. In a mixture, `share` is that of the years that it leads."""
        rows = []
        for name, curve in self.populations.items():
            if self.rule == MIXTURE:
                lower, upper = central_bounds(curve.flow_chances, interval)
                rows.append((f"{name}.share", curve.flow_share, lower, upper))
                curve = replace(curve, flow_share=1.0)
            rows += [(f"{name}.{row[0]}", *row[1:]) for row in curve.parameters(interval)]
        return rows
