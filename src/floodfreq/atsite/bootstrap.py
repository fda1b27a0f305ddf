"""The parametric bootstrap of the estimates by likelihood and by L-moments.

Percentiles of plain refits inherit the estimator's bias and are too low for rare floods. Instead each replicate asks
which distribution would have given the observed estimate, had the record been made from this replicate's random
numbers. Location and scale follow exactly once the shape is found.
"""

import functools

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.atsite.classical import Estimator
from floodfreq.atsite.observations import Scaling
from floodfreq.distributions.protocol import Distribution

# Between the true shapes at which replicates are refitted, as a share of the range of plausible shapes.
_SHAPE_STEP = 0.1


def estimate_with_bootstrap(
    sample: Floats, estimator: Estimator, replicates: int, seed: int
) -> tuple[Distribution, Distribution]:
    """The estimate, and one plausible distribution for each bootstrap replicate."""
    scaling = Scaling.of(estimator.distribution, sample)
    estimate = estimator.fit(scaling.values(sample))
    shapes, medians, log_scales = _refits_of(estimator, replicates, sample.size, seed).matching(float(estimate.shape))
    scales = estimate.scale / np.exp(log_scales)
    plausible = estimator.distribution.from_location(estimate.median - scales * medians, scales, shapes)
    return scaling.restore(estimate), scaling.restore(plausible)


class _Refits:
    """What the estimator makes of each replicate, at a ladder of true shapes, with location 0 and scale 1.

    A refit is made when first needed. It depends on the record's length alone, so durations and stations share it.
    """

    def __init__(self, estimator: Estimator, replicates: int, years: int, seed: int) -> None:
        self.estimator = estimator
        self.draw_variates = functools.partial(_variates, replicates, years, seed)
        lowest, highest = estimator.shape_range
        steps = np.ceil((highest - lowest) / (_SHAPE_STEP * np.ptp(estimator.distribution.plausible_shapes)))
        self.shapes = np.linspace(lowest, highest, int(steps) + 1)
        self.is_known = np.zeros((self.shapes.size, replicates), bool)
        self.known = np.empty((self.shapes.size, replicates, 3))

    def _at(self, rungs: Ints) -> Floats:
        """The estimated shape, median and log scale of each replicate, each at its own rung of the ladder."""
        rows = np.arange(rungs.size)
        if (new := rows[~self.is_known[rungs, rows]]).size:
            shapes = self.shapes[rungs[new]]
            samples = self.estimator.distribution.standard_level(self.draw_variates()[new], shapes[:, None])
            refits = self.estimator.refit(samples, shapes)
            self.known[rungs[new], new] = np.column_stack([refits.shape, refits.median, np.log(refits.scale)])
            self.is_known[rungs[new], new] = True
        return self.known[rungs, rows].T

    def matching(self, estimated: float) -> tuple[Floats, Floats, Floats]:
        """The true shape under which each replicate is estimated so, and the median and log scale of that fit."""
        nearest = np.full(self.is_known.shape[1], np.argmin(np.abs(self.shapes - estimated)))
        first = self._at(nearest)
        if self.shapes.size == 1:
            return self.shapes[nearest], first[1], first[2]
        target, last = np.clip(estimated, self.shapes[0] + 1e-6, self.shapes[-1] - 1e-6), self.shapes.size - 2
        # A replicate's error hardly depends on the true shape, so this is usually the right step of the ladder.
        guesses = estimated - (first[0] - self.shapes[nearest])
        rungs = np.clip(np.searchsorted(self.shapes, guesses) - 1, 0, last)
        while True:
            low, high = self._at(rungs), self._at(rungs + 1)
            moves = np.where(low[0] > target, -1, high[0] <= target)
            moved = np.clip(rungs + moves, 0, last)
            if np.array_equal(moved, rungs):
                break
            rungs = moved
        # A replicate that would move further stays at the ladder's end.
        shares = np.divide(target - low[0], high[0] - low[0], out=np.maximum(moves, 0.0), where=moves == 0)
        _, medians, log_scales = low + shares * (high - low)
        return self.shapes[rungs] + shares * (self.shapes[rungs + 1] - self.shapes[rungs]), medians, log_scales


_refits_of = functools.lru_cache(maxsize=64)(_Refits)


@functools.lru_cache(maxsize=2)
def _variates(replicates: int, years: int, seed: int) -> Floats:
    return np.random.default_rng(seed).gumbel(size=(replicates, years))
