"""σ of the log median, learnt from the errors of the whole model at stations that it has not seen."""

from dataclasses import dataclass

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.optimise import minimise
from floodfreq.regional.engines.kriging import Estimates

# Intervals up to 99% stay in order while σ changes by less than the level does, over this normal quantile.
WIDEST_QUANTILE = 2.58
# The search moves b₀ from the log of the typical error, then b₁, b₂ and the two slopes. All but b₀ have normal priors,
# which keep a few stations from steering σ.
_START = np.array([0, 0.7, 0, 0, 0])
_PRIOR_SDS = np.array([0.4, 0.15, 0.2, 0.2])
_SLOPE_BOUNDS = (-1 / WIDEST_QUANTILE, 1 / WIDEST_QUANTILE)
_BOUNDS = [(-3, 3), (0, 1.5), (-1, 1), _SLOPE_BOUNDS, _SLOPE_BOUNDS]


@dataclass(frozen=True)
class Spread:
    """The error of the log median m, given the processes' own sd s.

        log σ(anchor) = b₀ + b₁ (log s - its mean) + b₂ (m(anchor) - its mean)
        σ(d) = σ(anchor) + slope · (m(d) - m(anchor)), and at least half of σ(anchor)

    `line` has the b. `centres`, `lowest` and `highest` have the means and the limits of log s and m. `slopes` has one
    for the durations shorter than the anchor, and one for those longer.
    """

    centres: Floats
    lowest: Floats
    highest: Floats
    line: Floats
    slopes: Floats

    @classmethod
    def fit(cls, held_out: Estimates, log_medians: Floats, anchor: int) -> "Spread":
        """By penalised likelihood, from the stations' observed `log_medians` and the predictions made without them."""
        predicted, sds = held_out
        size = len(log_medians)
        known = np.isfinite(log_medians)
        errors = (log_medians - predicted)[known]
        inputs = np.column_stack([np.log(sds), predicted[:, anchor]])
        typical = np.log(np.sqrt(np.mean(errors**2)) + 1e-6)
        # Sites may be more uncertain than any station was, but not more certain.
        limits = inputs.mean(axis=0), inputs.min(axis=0), inputs.max(axis=0) + np.array([np.inf, 0])

        def spread(point: Floats) -> "Spread":
            return cls(*limits, point[:3] + np.array([typical, 0, 0]), point[3:])

        def misfit(point: Floats) -> float:
            # A station's durations err together, so it counts once.
            sigmas = spread(point)(sds, predicted, anchor)[known]
            penalty = np.sum(((point[1:] - _START[1:]) / _PRIOR_SDS) ** 2) / 2
            return float(size * np.mean(np.log(sigmas) + (errors / sigmas) ** 2 / 2) + penalty)

        point = minimise(misfit, _START.copy(), _BOUNDS).point
        # σ is itself estimated, which widens a 90% interval as Student's t does.
        point[0] += np.log1p(1 / size)
        return spread(point)

    def __call__(self, sds: Floats, log_medians: Floats, anchor: int) -> Floats:
        """σ as sites × durations."""
        inputs = np.clip(np.column_stack([np.log(sds), log_medians[:, anchor]]), self.lowest, self.highest)
        at_anchor = np.exp(self.line[0] + (inputs - self.centres) @ self.line[1:])[:, None]
        rise = log_medians - log_medians[:, [anchor]]
        return np.maximum(at_anchor + np.where(rise > 0, self.slopes[0], -self.slopes[1]) * np.abs(rise), at_anchor / 2)


def in_order(sigmas: Floats, log_medians: Floats) -> Floats:
    """Sites × durations: the smallest σ, no less than these, with which no bound rises with duration."""
    apart = np.abs(log_medians[:, :, None] - log_medians[:, None, :]) / WIDEST_QUANTILE
    return np.max(sigmas[:, None, :] - apart, axis=2)
