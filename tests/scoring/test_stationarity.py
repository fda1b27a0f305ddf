import numpy as np
import pytest
from scipy import stats

from floodfreq.scoring.stationarity import mann_kendall, pettitt, serial_correlation


@pytest.mark.parametrize("seed", range(4))
def test_mann_kendall_agrees_with_kendalls_tau_with_ties(seed):
    values = np.random.default_rng(seed).normal(np.arange(80) / 150).round(1)
    reference = stats.kendalltau(np.arange(80), values, method="asymptotic")
    test = mann_kendall(values)
    assert np.sign(test.statistic) == np.sign(reference.statistic)
    # SciPy makes no continuity correction.
    assert stats.norm.isf(test.p_value / 2) == pytest.approx(stats.norm.isf(reference.pvalue / 2), abs=0.005)


@pytest.mark.parametrize("seed", range(4))
def test_pettitt_finds_the_split_with_the_largest_mann_whitney_statistic(seed):
    values = np.random.default_rng(seed).normal(np.arange(40) >= 15).round(1)
    distances = [abs(2 * stats.mannwhitneyu(values[:n], values[n:]).statistic - n * (40 - n)) for n in range(1, 40)]
    test = pettitt(values)
    assert test.statistic == np.argmax(distances) + 1
    assert test.p_value == pytest.approx(min(1, 2 * np.exp(-6 * max(distances) ** 2 / (40**3 + 40**2))))


@pytest.mark.parametrize("test", [mann_kendall, pettitt, lambda values: serial_correlation(np.arange(50), values)])
def test_steady_series_are_rejected_about_one_time_in_twenty(test):
    rejected = np.mean([test(values).p_value < 0.05 for values in np.random.default_rng(0).gumbel(size=(1500, 50))])
    assert 0.02 <= rejected <= 0.065
    assert test(np.ones(50)).p_value == 1
