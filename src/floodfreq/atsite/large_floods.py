"""The default GEV, whose tail is steered by the large floods.

The small floods of an erratic river are of another kind than its large ones. A GEV can follow them only with a very
heavy tail, which makes the rare floods absurd. So the smallest floods are censored: the GEV knows only how many were
below the threshold. Beneath the threshold, the curve follows those floods' own distribution, `SmallFloods`.

The constants were chosen on five countries together. benchmarks/kinds_of_river.py judges them.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.distributions.gev import Gev
from floodfreq.distributions.lmoments import sample_lmoments
from floodfreq.distributions.shape_prior import ShapePrior
from floodfreq.samples.flood_years import why_unfit

# The share of the floods that is censored, at two values of the L-CV. Between them it is interpolated.
_SHARE_LCVS = (0.3, 0.5)
_SHARES = (0.25, 0.5)
# Likewise the centre of the shape's prior.
_CENTRE_LCVS = (0.15, 0.3)
_CENTRES = (0.08, 0.15)
_SHAPE_SD = 0.19
_FEWEST_KEPT = 7
# The power c of `SmallFloods`.
_LOWER_TAIL_POWER = 1.1
_LOWEST_VARIATE = -50.0
# No flood lies below this joint.
_NO_JOINT = 1e-100


def _lcv(floods: Floats) -> float:
    mean, spread, _ = sample_lmoments(floods)
    return round(float(spread / mean), 9)


def large_floods_prior(floods: Floats) -> ShapePrior:
    """The prior of the shape ξ, given all the record's positive floods."""
    return ShapePrior.normal(float(np.interp(_lcv(floods), _CENTRE_LCVS, _CENTRES)), _SHAPE_SD)


def smallest_large_flood(floods: Floats) -> float:
    """The threshold below which these positive floods are censored. It is 0 if too few would be left to fit."""
    if floods.size <= _FEWEST_KEPT:
        return 0.0
    ordered = np.sort(floods)
    count = min(int(np.interp(_lcv(ordered), _SHARE_LCVS, _SHARES) * ordered.size), ordered.size - _FEWEST_KEPT)
    # Moving averages of equal values differ in their last digits, and must fall on the same side.
    kept = ordered[ordered >= (1 - 1e-9) * ordered[count]]
    return 0.0 if kept.size == ordered.size or why_unfit(kept, _FEWEST_KEPT) else float(kept[0])


@dataclass(frozen=True)
class SmallFloods:
    """The distribution of the smallest floods, which meets the GEV at the flood u and stays above zero.

        F(x) = F(u) · exp(−rate · log(u/x)^c)

    u is the threshold of the censoring, or the GEV's median if that is lower. The likelihood of the rate is separate
    from the GEV's, and its posterior is a gamma distribution. `joints` has u, `chances` F(u) and `rates` the rate, for
    each draw of the GEV.
    """

    joints: Floats
    chances: Floats
    rates: Floats

    @classmethod
    def fit(cls, floods: Floats, threshold: float, draws: Gev, seed: int, factors: Floats | float = 1.0) -> Self:
        """From the record's positive floods. An error of the rating multiplies the threshold by each draw's factor."""
        distances = np.log(threshold / floods[floods < threshold]) ** _LOWER_TAIL_POWER
        # The prior counts as one more flood, which is as far from the threshold as the record's are on average.
        typical = np.mean(np.abs(np.log(threshold / floods))) ** _LOWER_TAIL_POWER
        gammas = np.random.default_rng([seed, 4]).standard_gamma(distances.size + 1, draws.median.size)
        joints = np.minimum(threshold * factors, draws.median)
        return cls(joints, _gev_cdf(draws, joints), gammas / (distances.sum() + typical))

    @classmethod
    def joined(cls, parts: "Sequence[SmallFloods | None]", size: int) -> Self | None:
        """The draws of all the parts, which have `size` each. None stands for a fit to all floods."""
        if not any(parts):
            return None
        absent = cls(np.full(size, _NO_JOINT), np.zeros(size), np.ones(size))
        return cls(
            *(np.concatenate([getattr(part or absent, column.name) for part in parts]) for column in fields(cls))
        )

    def of_draws(self, kept: Ints) -> Self:
        return type(self)(self.joints[kept], self.chances[kept], self.rates[kept])

    def level(self, exceedance: Floats) -> Floats:
        """The flood with this chance, or the joint if it lies above that."""
        rarity = np.log(np.maximum(self.chances / (1 - exceedance), 1))
        return self.joints * np.exp(-((rarity / self.rates) ** (1 / _LOWER_TAIL_POWER)))

    def each_cdf(self, floods: Floats) -> Floats:
        """Rows × draws, for floods up to the joint."""
        distances = np.log(self.joints / np.clip(floods, 1e-100 * self.joints, self.joints))
        return self.chances * np.exp(-self.rates * distances**_LOWER_TAIL_POWER)

    def mean_cdf(self, draws: Gev, floods: Floats) -> Floats:
        """Of the two distributions together, averaged over the draws."""
        floods = floods[:, None]
        return np.mean(np.where(floods < self.joints, self.each_cdf(floods), _gev_cdf(draws, floods)), axis=1)


def _gev_cdf(draws: Gev, floods: Floats) -> Floats:
    return np.exp(-np.exp(-np.maximum(draws.variate_of(floods), _LOWEST_VARIATE)))
