import numpy as np
from scipy import stats

from floodfreq.scoring.bootstrap import Bootstrap

SAMPLE = np.random.default_rng(0).lognormal(size=30)


def test_each_quantity_gets_the_interval_that_scipy_gives_it_alone():
    def mean_and_sd(rows):
        return np.column_stack([SAMPLE[rows].mean(axis=1), SAMPLE[rows].std(axis=1)])

    intervals = Bootstrap(30, 40_000, 0.9, 1).intervals(mean_and_sd)
    for row, statistic in zip(intervals, (np.mean, np.std), strict=True):
        reference = stats.bootstrap([SAMPLE], statistic, n_resamples=40_000, confidence_level=0.9, rng=0)
        np.testing.assert_allclose(row, [statistic(SAMPLE), *reference.confidence_interval], rtol=0.01)


def test_scipy_draws_the_resamples_that_are_fitted_ahead():
    bootstrap, asked = Bootstrap(30, 100, 0.9, 1), []

    def mean(rows):
        asked.append(rows.tobytes())
        return SAMPLE[rows].mean(axis=1, keepdims=True)

    bootstrap.intervals(mean)
    assert bootstrap.resamples().tobytes() in asked


def test_a_quantity_for_which_bca_is_undefined_gets_its_percentiles():
    def constant_and_patchy(rows):
        means = SAMPLE[rows].mean(axis=1)
        return np.column_stack([np.ones(len(rows)), np.where(rows[:, 0] == 29, np.nan, means)])

    bootstrap = Bootstrap(30, 2000, 0.9, 1)
    constant, patchy = bootstrap.intervals(constant_and_patchy)
    assert list(constant) == [1, 1, 1]
    np.testing.assert_allclose(patchy[1:], np.quantile(SAMPLE[bootstrap.resamples()].mean(axis=1), [0.05, 0.95]), 0.01)
