"""Uncertain curves, growth curves, homogeneity, and the explanation of the GAM."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from floodfreq.distributions.kappa import Kappa
from floodfreq.distributions.lmoments import gev_lkurtosis, sample_lkurtosis
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.regional import homogeneity
from floodfreq.regional.curves import VARIATES
from floodfreq.regional.explanation import likelihood_ranking, partial_responses
from floodfreq.regional.gam import Gam
from floodfreq.regional.growth import grown_curves, lmoment_ratios
from floodfreq.regional.index_flood import IndexFlood
from floodfreq.regional.predictors import Predictor
from floodfreq.regional.region import SUBREGION
from floodfreq.regional.regional_qdf import local_delta
from floodfreq.regional.variants import try_variants
from floodfreq.scoring.scores import quantile_loss

from support import gev_sample, simulated_region

PREDICTORS = tuple(map(Predictor.parse, ["noise", "log(area_km2)", "rain"]))


@pytest.fixture(scope="module")
def simulated():
    region, folds, truth = simulated_region()
    sides = np.where(region.descriptors["rain"] > 0.5, "wet", "dry")
    return replace(region, descriptors=region.descriptors.assign(**{SUBREGION: sides})), folds, truth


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


def test_lkurtosis_is_scipys():
    sample = gev_sample(400_000, 0.15)
    assert sample_lkurtosis(sample[:30]) == pytest.approx(stats.lmoment(sample[:30], 4))
    assert gev_lkurtosis(np.array(0.15)) == pytest.approx(stats.lmoment(sample, 4), abs=0.005)


@given(skewness=st.floats(-0.1, 0.45), below=st.floats(-0.03, 0.09))
def test_the_kappa_has_the_lmoments_asked_for(skewness, below):
    logistic, shares = (1 + 5 * skewness**2) / 6, (np.arange(200_000) + 0.5) / 200_000
    kappa = Kappa.from_lmoments(1.0, 0.2, skewness, logistic - below)
    expected = [1, 0.2, skewness, logistic - max(below, 0)]
    np.testing.assert_allclose(stats.lmoment(kappa.quantile(shares), sorted=True), expected, atol=0.003)
    assert kappa.quantile(0.9) == pytest.approx(stats.kappa4.ppf(0.9, kappa.h, kappa.k, kappa.location, kappa.scale))


def test_critical_discordancy_is_hosking_and_wallis_table_3_1():
    published = {5: 1.333, 6: 1.648, 8: 2.140, 10: 2.491, 14: 2.971, 15: 3.0, 200: 3.0}
    assert {n: round(homogeneity.critical_discordancy(n), 3) for n in published} == published


def ratios_of(scales, seed):
    samples = [gev_sample(40, seed=100 * seed + station, scale=scale) for station, scale in enumerate(scales)]
    return lmoment_ratios(
        pd.DataFrame({"station": np.repeat(range(len(scales)), 40), "discharge_lskm2": np.ravel(samples)})
    )


def test_heterogeneity_is_standard_in_homogeneous_regions_and_large_in_mixed_ones():
    measures = np.array([homogeneity.heterogeneity(ratios_of([30] * 15, seed), 1) for seed in range(30)])
    np.testing.assert_allclose(measures.mean(axis=0), 0, atol=0.45)
    np.testing.assert_allclose(measures.std(axis=0), 1, atol=0.35)
    assert homogeneity.heterogeneity(ratios_of([20, 40] * 8, 0), 1)[0] > 3


def test_an_odd_station_is_discordant():
    measure = homogeneity.discordancy(ratios_of([30] * 19 + [90], 0).drop(columns="years").to_numpy())
    assert measure.mean() == pytest.approx(1)
    assert measure.argmax() == 19
    assert measure[19] > 3


@given(delta=st.floats(0.001, 0.5))
def test_javelles_estimator_finds_delta(delta):
    durations = np.array([1.0, 12.0, 48.0])
    assert local_delta(gev_sample(20)[:, None] / (1 + delta * durations), durations) == pytest.approx(delta, rel=0.02)


def test_subregions_get_their_own_growth_curves(simulated):
    region, _, truth = simulated
    sites = region.descriptors.groupby(SUBREGION).head(1).sort_values(SUBREGION)
    sites = pd.concat([sites, sites[:1].assign(**{SUBREGION: "elsewhere"})])
    levels = IndexFlood(PREDICTORS).fit(region).predict(sites)[24].levels(np.array([2.0, 100.0]))
    spread = np.exp(truth["beta"]).groupby(region.descriptors[SUBREGION]).mean()
    true = 1 + np.r_[spread, spread.mean()] * (stats.genextreme.isf(0.01, -0.1) - stats.genextreme.median(-0.1))
    np.testing.assert_allclose(levels[:, 1] / levels[:, 0], true, rtol=0.06)


def test_the_ranking_and_residuals_follow_the_truth(simulated):
    region, gam = simulated[0], Gam(PREDICTORS)
    gains = likelihood_ranking(gam, region).query("duration_h == 1").set_index("predictor")["gain"]
    assert 10 * gains["noise"] < min(gains["rain"], gains["log(area_km2)"])
    rain = partial_responses(gam, region, 0.9)[1].query("duration_h == 1 and predictor == 'rain'")
    assert np.polyfit(rain["value"], rain["residual"], 1)[0] == pytest.approx(1, abs=0.15)


def test_variants_lose_what_they_should(simulated):
    region, folds, _ = simulated
    table = try_variants(lambda fold: Gam(PREDICTORS[1:]), region, folds, 1000, 1)
    crps = table.query("metric == 'crps' and duration_h == 1").set_index("variant")
    assert crps.loc["other_duration", "p_value"] < 0.01
    assert crps.loc["other_duration", "value"] > crps.loc["other_duration_rescaled", "value"] > crps["gam_value"].max()
    assert crps.loc["by_region", "stations"] == 100
