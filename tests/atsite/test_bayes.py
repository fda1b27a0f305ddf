from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from floodfreq.atsite.bayes import MIN_EFFECTIVE_SAMPLES, Prior, published_prior, sample_posterior
from floodfreq.distributions.gev import NORDIC_PRIOR, Gev
from floodfreq.distributions.shape_prior import ShapePrior

from support import gev_sample


def posterior_by_quadrature(sample, prior):
    """Means and sds of η, β and ξ on a grid, with SciPy's densities."""
    centre, spread = np.median(sample), sample.std()
    median, beta, shape = np.meshgrid(
        np.linspace(max(centre - 1.5 * spread, 1e-3), centre + 2 * spread, 70),
        np.log(spread / centre) + np.linspace(-1.6, 1.4, 50),
        np.linspace(-0.49, 0.49, 40),
        indexing="ij",
    )
    scale = median * np.exp(beta)
    location = median - scale * stats.genextreme.median(-shape[0, 0])
    density = sum(stats.genextreme.logpdf(value, -shape, location, scale) for value in sample)
    is_nordic = prior.shape == NORDIC_PRIOR
    density += stats.beta.logpdf(0.5 - shape, 6, 9) if is_nordic else stats.norm.logpdf(shape, 0.05, 0.12)
    density -= 0.5 * ((median - prior.median_mean) / prior.median_sd) ** 2
    weights = np.exp(density - density.max())
    means = [np.average(values, weights=weights) for values in (median, beta, shape)]
    sds = [np.average((v - m) ** 2, weights=weights) ** 0.5 for v, m in zip((median, beta, shape), means, strict=True)]
    return np.array(means), np.array(sds)


@pytest.mark.parametrize("min_ess", [MIN_EFFECTIVE_SAMPLES, 4001])
@pytest.mark.parametrize("shape_prior", [NORDIC_PRIOR, ShapePrior.normal(0.05, 0.12)])
@pytest.mark.parametrize(("size", "shape", "prior"), [(30, 0.1, Prior()), (15, -0.3, Prior(90, 5)), (20, 0.4, Prior())])
def test_both_samplers_agree_with_quadrature(size, shape, prior, shape_prior, min_ess):
    prior = replace(prior, shape=shape_prior)
    sample = gev_sample(size, shape, seed=size)
    posterior = sample_posterior(Gev, sample, prior, 1, min_ess)
    assert posterior.sampler == ("importance" if min_ess == MIN_EFFECTIVE_SAMPLES else "metropolis")
    # Even 4,000 independent draws get an estimate that is some hundreds off.
    assert posterior.ess >= min(min_ess, 3000)
    draws = np.array([posterior.draws.median, posterior.draws.beta, posterior.draws.shape])
    means, sds = posterior_by_quadrature(sample, prior)
    assert np.all(np.abs(draws.mean(axis=1) - means) < 0.07 * sds)
    np.testing.assert_allclose(draws.std(axis=1), sds, rtol=0.07)


def test_a_prior_far_from_the_data_brings_in_the_fallback():
    posterior = sample_posterior(Gev, gev_sample(30), Prior(300, 1, shape=NORDIC_PRIOR), 1)
    assert posterior.sampler == "metropolis"
    assert posterior.ess >= MIN_EFFECTIVE_SAMPLES
    assert posterior.draws.median.mean() == pytest.approx(300, abs=2)


def test_intervals_cover_the_truth_when_shapes_come_from_the_prior():
    inside = []
    for seed, shape in enumerate(0.5 - stats.beta.rvs(6, 9, size=300, random_state=0)):
        levels = sample_posterior(Gev, gev_sample(30, shape, seed), Prior(shape=NORDIC_PRIOR), seed).draws.level(0.01)
        lower, upper = np.quantile(levels, [0.05, 0.95])
        inside.append(lower < stats.genextreme.isf(0.01, -shape, 100, 30) < upper)
    assert 0.85 <= np.mean(inside) <= 0.95


def test_the_published_prior_switches_at_1000_litres_a_second_and_km2():
    assert published_prior(np.array([99.0]), 100) == Prior(40, 100, 100, NORDIC_PRIOR)
    assert published_prior(np.array([101.0]), 100) == Prior(150, 150, 100, NORDIC_PRIOR)
