import numpy as np
import pytest
import scoringrules
from scipy import integrate, stats

from floodfreq.distributions.elementary import exp, expm1, fast_exp, fast_log
from floodfreq.distributions.gev import Gev, log_likelihood
from floodfreq.distributions.lmoments import sample_lmoments
from floodfreq.distributions.lognormal import Lognormal

from support import gev_sample

SHAPES = [-0.45, -0.1, -1e-7, 0.0, 1e-9, 2e-5, 0.1, 0.45]


@pytest.mark.parametrize("shape", SHAPES)
def test_gev_agrees_with_scipy(shape):
    gev, reference = Gev.from_location(100.0, 30.0, shape), stats.genextreme(-shape, 100, 30)
    exceedance = np.array([0.9, 0.5, 0.01, 1e-4])
    np.testing.assert_allclose(gev.level(exceedance), reference.isf(exceedance), rtol=1e-9)
    assert gev.median == pytest.approx(reference.median())
    assert gev.location == pytest.approx(100)
    assert gev.beta == pytest.approx(np.log(30 / reference.median()))
    sample = gev_sample(50, shape)
    assert log_likelihood(sample, 100.0, 30.0, shape) == pytest.approx(reference.logpdf(sample).sum(), rel=1e-9)


@pytest.mark.parametrize("size", [1, 3, 4, 5, 127, 128, 129, 300])
def test_every_flood_counts_once_in_a_sample_of_any_length(size):
    sample = gev_sample(size, 0.2)
    expected = stats.genextreme.logpdf(sample, -0.2, 100, 30).sum()
    assert log_likelihood(sample, 100.0, 30.0, 0.2) == pytest.approx(expected, rel=1e-12)
    sample[-1] = -51.0
    assert log_likelihood(sample, 100.0, 30.0, 0.2) == -np.inf


@pytest.mark.parametrize(("shape", "value"), [(0.5, -2.1), (-0.5, 2.1)])
def test_a_value_outside_the_support_is_impossible(shape, value):
    assert log_likelihood(np.array([0.0, value]), 0.0, 1.0, shape) == -np.inf


def test_the_mean_cdf_agrees_with_scipy_inside_and_outside_the_support():
    shapes, levels = np.array(SHAPES), np.linspace(-50, 400, 37)
    gevs = Gev.from_location(np.full(shapes.size, 100.0), np.full(shapes.size, 30.0), shapes)
    expected = stats.genextreme.cdf(levels[:, None], -shapes, 100, 30).mean(axis=1)
    np.testing.assert_allclose(gevs.mean_cdf(levels), expected, atol=1e-9)


def test_log_and_exp_agree_with_numpy():
    rng = np.random.default_rng(0)
    exponents = np.r_[rng.uniform(-700, 700, 2000), rng.normal(0, 1, 2000), rng.normal(0, 1e-6, 500), 0]
    values = np.exp(exponents)
    np.testing.assert_allclose([fast_exp(x) for x in exponents], values, rtol=1e-15)
    np.testing.assert_allclose([fast_log(x) for x in values], np.log(values), rtol=1e-15)


def test_exponentials_of_large_arrays_agree_with_numpy():
    rng = np.random.default_rng(0)
    values = (rng.normal(size=(300, 200)) * 10.0 ** rng.integers(-100, 3, (300, 1))).T[::2]
    values[0, 0] = np.nan
    np.testing.assert_allclose(exp(values), np.exp(values), rtol=1e-15)
    np.testing.assert_allclose(expm1(values), np.expm1(values), rtol=2e-15)


def test_sample_lmoments_agree_with_scipy():
    sample = gev_sample(37)
    np.testing.assert_allclose(sample_lmoments(sample), stats.lmoment(sample, order=[1, 2, 3]))


@pytest.mark.parametrize("shape", [-0.4, 0.0, 0.3])
def test_the_lmoments_of_a_gev_give_it_back(shape):
    quantile = stats.genextreme(-shape, 100, 30).ppf
    legendre = (lambda u: 1, lambda u: 2 * u - 1, lambda u: 6 * u * u - 6 * u + 1)
    first, second, third = (integrate.quad(lambda u, p=p: quantile(u) * p(u), 0, 1)[0] for p in legendre)
    gev = Gev.from_lmoments(np.array(first), np.array(second), np.array(third / second))
    np.testing.assert_allclose([gev.location, gev.scale, gev.shape], [100, 30, shape], atol=1e-4)


def test_lognormal_agrees_with_scipy_and_scoringrules():
    mu, sigma, observed = np.array([5.0, 0.0, -2.0]), np.array([0.25, 1.0, 0.05]), np.array([170.0, 0.1, 0.14])
    lognormal, reference = Lognormal(mu, sigma), stats.lognorm(sigma, scale=np.exp(mu))
    np.testing.assert_allclose(lognormal.quantile(0.95), reference.ppf(0.95))
    np.testing.assert_allclose(lognormal.cdf(observed), reference.cdf(observed))
    np.testing.assert_allclose(lognormal.mean(), reference.mean())
    np.testing.assert_allclose(
        lognormal.crps(observed), scoringrules.crps_lognormal(observed, mu, sigma, backend="numpy")
    )
