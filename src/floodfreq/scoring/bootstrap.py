"""Bias-corrected and accelerated (BCa) bootstrap intervals (Johansen 2004, appendix A.6.2), by SciPy."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import stats

from floodfreq.arrays import Floats, Ints
from floodfreq.scoring.calibration import central_probabilities

# From resamples × indices into the sample, to resamples × quantities.
Statistic = Callable[[Ints], Floats]


@dataclass(frozen=True)
class Bootstrap:
    """`count` resamples of a sample of `size` values. They are the same for every statistic."""

    size: int
    count: int
    interval: float
    seed: int

    def resamples(self) -> Ints:
        return np.random.default_rng(self.seed).integers(self.size, size=(self.count, self.size))

    def intervals(self, statistic: Statistic) -> Floats:
        """Quantities × (estimate, lower, upper)."""

        def quantities_first(rows: np.ndarray, axis: int = -1) -> Floats:
            values = statistic(np.atleast_2d(rows).astype(np.int64))
            return values.T if rows.ndim > 1 else values[0]

        whole = np.arange(self.size)
        with warnings.catch_warnings(action="ignore"):
            result = stats.bootstrap(
                [whole], quantities_first, n_resamples=self.count, confidence_level=self.interval, rng=self.seed
            )
            percentiles = np.nanquantile(result.bootstrap_distribution, central_probabilities(self.interval), axis=1)
        # BCa is undefined where all resamples lie on one side of the estimate, or where one has no value.
        bounds = np.array(result.confidence_interval)
        lower, upper = np.where(np.isfinite(bounds).all(axis=0), bounds, percentiles)
        estimate = quantities_first(whole)
        return np.column_stack([estimate, np.minimum(lower, estimate), np.maximum(upper, estimate)])
