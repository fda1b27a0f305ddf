"""Uncertain curves, growth curves, homogeneity, and the explanation of the GAM."""

import numpy as np
import pytest
from scipy import stats

from floodfreq.distributions.lognormal import Lognormal
from floodfreq.regional.core.curves import VARIATES
from floodfreq.regional.core.growth import grown_curves
from floodfreq.scoring.scores import quantile_loss

from support import gev_sample


@pytest.mark.parametrize(("log_sd", "shape"), [(0.01, 0.1), (0.25, -0.2), (0.25, 0.0), (0.6, 0.3)])
def test_the_predictive_distribution_is_that_of_simulated_floods(log_sd, shape):
    rng, standard, periods = np.random.default_rng(0), stats.genextreme(-shape), np.array([2.0, 10, 100])
    growth = 1 + 0.25 * (standard.rvs(1_000_000, rng) - standard.median())
    floods = growth * rng.lognormal(5, log_sd, growth.size)
    curves = grown_curves(Lognormal(np.array([5.0]), np.array([log_sd])), np.log(0.25), shape, 0 * VARIATES)
    expected = np.quantile(floods, 1 - 1 / periods)
    np.testing.assert_allclose(curves.predictive_levels(periods)[0], expected, rtol=0.012)
    np.testing.assert_allclose(curves.predictive_cdf(np.zeros(3, int), expected), 1 - 1 / periods, atol=0.005)


def test_the_quantile_score_is_scoringrules():
    import scoringrules

    floods = gev_sample(50)
    np.testing.assert_allclose(quantile_loss(150.0, floods, 20), scoringrules.quantile_score(floods, 150.0, 0.95))
