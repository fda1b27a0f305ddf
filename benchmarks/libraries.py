"""The two algorithms that floodfreq keeps although SciPy has them, each against SciPy's on the work of a study."""

from collections.abc import Iterator

import numpy as np
from scipy import stats
from scipy.optimize import elementwise
from scipy.special import ndtri

from benchmarks.timing import Result, seconds_for
from floodfreq.arrays import Floats, Ints
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.regional.core.curves import Curves
from floodfreq.regional.core.growth import VARIATES, grown_curves
from floodfreq.regional.core.region import STANDARD_PERIODS
from floodfreq.scoring.permutation import permutation_tests

# As in `norway`: the pairs of nine models, and the stations of one fold.
_STATIONS, _PAIRS, _PERMUTATIONS, _HELD_OUT = 239, 36, 10_000, 24


def run() -> Iterator[Result]:
    rng = np.random.default_rng(1)
    first, second = rng.gamma(2, size=(2, _STATIONS, _PAIRS))
    seconds = seconds_for(lambda: permutation_tests(first, second, _PERMUTATIONS, 1))
    baseline = seconds_for(lambda: _permute_by_scipy(first - second), repeats=1)
    yield Result("permutation_tests", seconds, "scipy.stats.permutation_test", baseline)

    median = Lognormal(rng.normal(5, 1, _HELD_OUT), np.full(_HELD_OUT, 0.3))
    curves = grown_curves(median, -1.3, 0.1, np.full(VARIATES.size, 0.1))
    np.testing.assert_allclose(curves.predictive_levels(STANDARD_PERIODS), _roots_by_scipy(curves), rtol=1e-4)
    seconds = seconds_for(lambda: curves.predictive_levels(STANDARD_PERIODS), repeats=21)
    baseline = seconds_for(lambda: _roots_by_scipy(curves), repeats=21)
    yield Result("predictive_levels", seconds, "scipy.optimize.elementwise", baseline)


def _permute_by_scipy(differences: Floats) -> object:
    return stats.permutation_test(
        [differences], np.mean, permutation_type="samples", n_resamples=_PERMUTATIONS, batch=100
    )


def _roots_by_scipy(curves: Curves) -> Floats:
    """All sites and return periods in one search, from the same brackets and to the same tolerance."""

    def gap(log_floods: Floats, sites: Ints, periods: Floats) -> Floats:
        exceedance = 1 - curves.predictive_cdf(sites.astype(int), np.exp(log_floods))
        return ndtri(np.clip(exceedance, 1e-15, 1 - 1e-15)) - ndtri(1 / periods)

    low, high = (np.log(curves.levels(STANDARD_PERIODS, probability)).ravel() for probability in (0.3, 0.95))
    keys = np.arange(_HELD_OUT).repeat(STANDARD_PERIODS.size), np.tile(STANDARD_PERIODS, _HELD_OUT)
    bracket = elementwise.bracket_root(gap, low, high, args=keys).bracket
    return np.exp(elementwise.find_root(gap, bracket, args=keys, tolerances={"fatol": 1e-5}).x).reshape(_HELD_OUT, -1)
