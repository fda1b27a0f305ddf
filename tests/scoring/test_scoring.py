import warnings

import numpy as np
import pytest
from scipy import optimize, signal, stats

from floodfreq.distributions.lognormal import Lognormal
from floodfreq.scoring.calibration import coverage, pit_histogram
from floodfreq.scoring.convergence import chain_sample_size, split_rhat, weighted_sample_size
from floodfreq.scoring.permutation import permutation_test
from floodfreq.scoring.scores import integrated_quadratic_distance, mean_score, site_losses

# Table 3 of the floodGAM paper.
DEFINITIONS = {
    "rmse": lambda y, point: np.sqrt(np.mean((y - point) ** 2)),
    "mae": lambda y, point: np.mean(np.abs(y - point)),
    "mape": lambda y, point: 100 * np.mean(np.abs((y - point) / y)),
    "mre": lambda y, point: 100 * np.mean(np.abs((y - point) / point)),
}


@pytest.mark.parametrize("metric", DEFINITIONS)
def test_each_metric_gets_the_point_forecast_that_minimises_it(metric):
    observed = stats.lognorm(0.6, scale=np.exp(5)).ppf((np.arange(20_000) + 0.5) / 20_000)
    best = optimize.minimize_scalar(lambda point: DEFINITIONS[metric](observed, point), bounds=(50, 400))
    losses = site_losses(Lognormal(np.array(5.0), np.array(0.6)), observed)[metric]
    assert mean_score(metric, losses) == pytest.approx(best.fun, rel=1e-5)


def test_coverage_and_histogram_count_pit_values():
    pit = np.array([0.01, 0.06, 0.3, 0.7, 0.96])
    assert coverage(pit, 0.9) == 0.6
    assert coverage(pit, 0.5) == 0.4
    np.testing.assert_allclose(pit_histogram(pit, 2), [1.2, 0.8])


@pytest.mark.parametrize("shift", [-0.6, 0.0, 0.4])
def test_permutation_test_agrees_with_scipys_exact_one(shift):
    a, b = np.random.default_rng(3).normal(size=(2, 12)) + np.array([[shift], [0]])

    def exact(alternative):
        return stats.permutation_test(
            (a, b), lambda x, y: np.mean(x - y), permutation_type="samples", alternative=alternative
        ).pvalue

    test = permutation_test(a, b, 40_000, seed=1)
    assert test.p_value == pytest.approx(exact("two-sided"), abs=0.01)
    assert test.p_a_better == pytest.approx(exact("less"), abs=0.01)


def test_equal_models_do_not_differ_and_no_p_value_is_zero():
    losses = np.arange(1.0, 50.0)
    assert permutation_test(losses, losses, 999, 0).p_value == 1
    assert permutation_test(losses, 2 * losses, 999, 0).p_value == 0.001


@pytest.mark.parametrize(("correlation", "offset"), [(0.0, 0), (0.9, 0), (0.5, 1)])
def test_chain_sample_size_agrees_with_arviz(correlation, offset):
    with warnings.catch_warnings(action="ignore"):
        import arviz
    chains = signal.lfilter([1], [1, -correlation], np.random.default_rng(0).normal(size=(4, 3000)))
    chains[0] += offset
    assert chain_sample_size(chains) == pytest.approx(arviz.ess(chains, method="mean"), rel=0.03)
    assert split_rhat(chains) == pytest.approx(arviz.rhat(chains, method="split"))


def test_the_iqd_of_two_uniforms_has_its_closed_form():
    grid, shift = np.linspace(-1, 3, 4001), 0.4
    iqd = integrated_quadratic_distance(grid, stats.uniform.cdf(grid), stats.uniform.cdf(grid, shift))
    assert iqd == pytest.approx(shift**2 - shift**3 / 3, rel=1e-4)


def test_weighted_sample_size_counts_equal_weights():
    assert weighted_sample_size(np.array([0.5, 0.5, 0.5, 0.0])) == pytest.approx(3)
