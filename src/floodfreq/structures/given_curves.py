"""A volume-frequency curve from another program's parameters of the log-Pearson III distribution."""

import math
from dataclasses import dataclass, field

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.curves.tabulated import TabulatedCurve
from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.distributions.pearson import Pearson3
from floodfreq.scoring.calibration import central_probabilities

# Far out, the median of fewer draws would stray by over 0.2% of the flood from seed to seed.
_MOST_DRAWS = 30_000
_RESAMPLES_AT_ONCE = 500


@dataclass(frozen=True)
class _CurveOfMoments(TabulatedCurve):
    """It keeps all its draws, since the predictive chance of the rarest levels rests on the highest few."""

    moments: Floats = field(kw_only=True)

    def draws_at(self, periods: Floats) -> Floats:
        return _floods(self.moments, periods)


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
        given = self.moments[:: math.ceil(len(self.moments) / _MOST_DRAWS)]
        draws = given if self.record_years is None else self._resampled(self.record_years, seed)
        estimate = np.median(_floods(given, periods), axis=0)
        bounds = np.quantile(_floods(draws, periods), central_probabilities(interval), axis=0)
        return _CurveOfMoments(periods, np.vstack([estimate, bounds]), interval, moments=draws)

    def _resampled(self, years: int, seed: int) -> Floats:
        """As RMC-RFA does: records of that length are drawn from the curve, and each is fitted by its moments."""
        from scipy.stats import pearson3, skew

        mean, deviation, shape = self.moments[0]
        rng, fitted = np.random.default_rng(seed), []
        for _ in range(_MOST_DRAWS // _RESAMPLES_AT_ONCE):
            logs = pearson3.rvs(shape, mean, deviation, (_RESAMPLES_AT_ONCE, years), random_state=rng)
            fitted.append(
                np.column_stack([logs.mean(axis=1), logs.std(axis=1, ddof=1), skew(logs, axis=1, bias=False)])
            )
        return np.vstack(fitted)


def _floods(moments: Floats, periods: Floats) -> Floats:
    mean, deviation, shape = moments.T[:, :, None]
    return 10 ** (mean + deviation * Pearson3.standard_level(gumbel_variate(1 / periods), shape))
