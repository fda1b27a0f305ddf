"""Simulated storms keep the observed relation of depth and sharpness, and the observed mean depth."""

import numpy as np
import pytest
from scipy import stats

from floodfreq.distributions.pareto import Pareto
from floodfreq.simulation.generator import SeasonModel
from floodfreq.simulation.sharpness import depth_correlation, sharpness
from floodfreq.simulation.tails import SharedTail


@pytest.mark.parametrize("correlation", [-0.5, 0.0, 0.4])
def test_the_correlation_of_the_simulated_storms_is_the_one_that_went_in(correlation):
    lengths = np.linspace(24, 7, 200)
    rain = np.clip(lengths[:, None] - np.arange(24), 0, 1) / lengths[:, None]
    np.testing.assert_allclose(sharpness(rain), 6 / lengths, rtol=1e-6)
    model = SeasonModel(2.5, Pareto(20, np.array(10.0), np.array(0.1)), rain, rain, np.zeros((1, 3)), correlation)
    patterns, depths = model.storms(np.random.default_rng(0).random((2, 5000)))
    assert depth_correlation([(depths, rain[patterns])]) == pytest.approx(correlation, abs=0.04)
    assert stats.kstest((patterns + 0.5) / 200, "uniform").statistic < 0.03


def test_even_rain_has_no_correlation():
    assert depth_correlation([(np.arange(20.0), np.full((20, 24), 1 / 24))]) == 0


@pytest.mark.parametrize("shape", [-0.4, 0.0, 0.3])
def test_the_prior_of_the_tail_does_not_deepen_the_mean_storm(shape):
    depths = stats.genpareto.rvs(shape, 20, 10, size=25, random_state=1)
    fitted = SharedTail.fit({"SON": depths}, {"SON": 20.0}).mean()["SON"]
    assert stats.genpareto.mean(fitted.shape, 20, fitted.scale) == pytest.approx(depths.mean())
