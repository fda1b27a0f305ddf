"""A volume-frequency curve from another program's parameters of the log-Pearson III distribution."""

from dataclasses import dataclass

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.curves.draws import is_anchor
from floodfreq.curves.tabulated import TabulatedCurve
from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.distributions.pearson import Pearson3
from floodfreq.scoring.calibration import central_probabilities

_RESAMPLES = 2000


@dataclass(frozen=True)
class GivenParameters:
    """`moments` is draws × (mean, standard deviation, skew) of log₁₀ of the mean flow in m³/s.

    A single row may have the `record_years` that it is worth, from which its uncertainty follows.
    """

    moments: Floats
    duration_h: float | None = None
    record_years: int | None = None

    def curve(self, periods: Floats, interval: float, seed: int) -> TabulatedCurve:
        """The estimate is the median of the draws, or the curve of a single row."""
        draws = self.moments if self.record_years is None else self._resampled(self.record_years, seed)
        floods = _floods(draws, periods)
        estimate = np.median(_floods(self.moments, periods), axis=0)
        levels = np.vstack([estimate, np.quantile(floods, central_probabilities(interval), axis=0)])
        return TabulatedCurve.with_draws(periods, levels, interval, floods[:, is_anchor(periods)].T)

    def _resampled(self, years: int, seed: int) -> Floats:
        """As RMC-RFA does: records of that length are drawn from the curve, and each is fitted by its moments."""
        from scipy.stats import skew

        mean, deviation, shape = self.moments[0]
        logs = mean + deviation * Pearson3.standard_level(
            np.random.default_rng(seed).gumbel(size=(_RESAMPLES, years)), shape
        )
        return np.column_stack([logs.mean(axis=1), logs.std(axis=1, ddof=1), skew(logs, axis=1, bias=False)])


def _floods(moments: Floats, periods: Floats) -> Floats:
    mean, deviation, shape = moments.T[:, :, None]
    return 10 ** (mean + deviation * Pearson3.standard_level(gumbel_variate(1 / periods), shape))
