import numpy as np
import pytest
from scipy import optimize, stats

from floodfreq.atsite import bootstrap, likelihood
from floodfreq.atsite.bootstrap import estimate_with_bootstrap
from floodfreq.atsite.classical import estimator_of
from floodfreq.atsite.models import MODELS
from floodfreq.distributions.gev import Gev, log_likelihood

from support import gev_sample, shared


def estimate(sample, model):
    return estimate_with_bootstrap(sample, estimator_of(MODELS[model]), 10, 0)[0]


@pytest.mark.parametrize("shape", [-0.3, 0.0, 1e-6, 0.2])
def test_derivatives_match_finite_differences(shape):
    sample, point = gev_sample(20, shape, location=1, scale=0.3), np.array([1.0, -1.0, shape])

    def exact(at):
        return likelihood.Objective(Gev).derivatives(sample, at)

    slope = optimize.approx_fprime(point, lambda p: log_likelihood(sample, p[0], np.exp(p[1]), p[2]), 1e-7)
    np.testing.assert_allclose(exact(point)[0], slope, atol=1e-3)
    np.testing.assert_allclose(
        -exact(point)[1], optimize.approx_fprime(point, lambda p: exact(p)[0], 1e-7), rtol=2e-3, atol=0.01
    )


def test_the_derivatives_of_a_long_sample_are_the_sums_of_those_of_its_floods():
    sample, point = gev_sample(301, 0.2, location=1, scale=0.3), np.array([1.0, -1.0, 0.2])
    derivatives = likelihood.Objective(Gev).derivatives
    gradients, curvatures = zip(*(derivatives(np.array([flood]), point) for flood in sample), strict=True)
    gradient, curvature = derivatives(sample, point)
    np.testing.assert_allclose(gradient, np.sum(gradients, axis=0))
    np.testing.assert_allclose(curvature, np.sum(curvatures, axis=0))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("shape", [-0.25, 0.0, 0.3])
def test_maximum_likelihood_agrees_with_scipy(shape, seed):
    sample = gev_sample(45, shape, seed)
    gev = estimate(sample, "gev_mle")
    c, location, scale = stats.genextreme.fit(sample, -shape or 0.01, loc=100, scale=30)
    np.testing.assert_allclose([gev.location, gev.scale, gev.shape], [location, scale, -c], rtol=1e-4, atol=1e-3)


def test_gumbel_agrees_with_scipy():
    gumbel = estimate(gev_sample(30), "gumbel")
    assert gumbel.shape == 0
    np.testing.assert_allclose([gumbel.location, gumbel.scale], stats.gumbel_r.fit(gev_sample(30)), rtol=1e-5)


def test_lmoments_give_the_checked_fit_of_johansens_elverum_peaks():
    # Johansen (2004), figure 4.13; the thesis rounds its way to 3,104.
    peaks = np.loadtxt(shared("reference/elverum_spring_floods.csv"), delimiter=",", skiprows=1)[:, 1]
    gev = estimate(peaks, "gev_lmoments")
    assert gev.shape == pytest.approx(0.122, abs=0.001)
    assert gev.level(0.01) == pytest.approx(3114, abs=3)


@pytest.mark.parametrize("size", [8, 40])
@pytest.mark.parametrize(("model", "shape"), [("gev_mle", 0.1), ("gev_lmoments", 0.1), ("gumbel", 0.0)])
@pytest.mark.long_simulation
def test_bootstrap_intervals_of_the_100_year_flood_cover_the_truth(model, shape, size):
    truth, inside = stats.genextreme.isf(0.01, -shape, 100, 30), []
    for seed in range(300):
        _, draws = estimate_with_bootstrap(gev_sample(size, shape, seed), estimator_of(MODELS[model]), 200, 1000 + seed)
        lower, upper = np.quantile(draws.level(0.01), [0.05, 0.95])
        inside.append(lower < truth < upper)
    # A very short record's shape is often estimated at its limit, where the interval errs on the safe side.
    assert 0.85 <= np.mean(inside) <= (0.95 if size > 10 else 0.99)


@pytest.mark.parametrize("model", ["gev_mle", "gumbel", "glo_mle"])
def test_a_replicate_is_fitted_as_exactly_as_the_record(model):
    estimator, shapes = estimator_of(MODELS[model]), np.zeros(20)
    samples = estimator.distribution.standard_level(np.random.default_rng(0).gumbel(size=(20, 60)), 0.0)
    expected = [estimator.fit(sample).level(0.01) for sample in samples]
    np.testing.assert_allclose(estimator.refit(samples, shapes).level(0.01), expected, rtol=5e-5)


@pytest.mark.parametrize("model", ["gev_mle", "gev_lmoments", "glo_lmoments"])
def test_each_replicate_is_a_distribution_whose_record_gives_the_observed_estimate(model):
    estimator, sample = estimator_of(MODELS[model]), gev_sample(50, 0.1, 3)
    observed, draws = estimate_with_bootstrap(sample, estimator, 30, 7)
    variates = np.random.default_rng(7).gumbel(size=(30, 50))
    standard = estimator.distribution.standard_level(variates, draws.shape[:, None])
    for record in draws.location[:, None] + draws.scale[:, None] * standard:
        assert estimate(record, model).level(0.01) == pytest.approx(observed.level(0.01), rel=0.005)


@pytest.mark.parametrize("model", ["gev_mle", "gev_lmoments"])
def test_the_bootstrap_does_not_depend_on_what_was_fitted_before(model):
    def levels(shape):
        return estimate_with_bootstrap(gev_sample(31, shape), estimator_of(MODELS[model]), 101, 0)[1].level(0.01)

    bootstrap._refits_of.cache_clear()
    alone = levels(0.1)
    bootstrap._refits_of.cache_clear()
    levels(0.0), levels(0.23)
    np.testing.assert_array_equal(levels(0.1), alone)
