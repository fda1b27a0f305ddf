from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from floodfreq.regional.core.positions import Positions
from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.core.region import STANDARD_PERIODS
from floodfreq.regional.engines.covariance import distances_between
from floodfreq.regional.evaluation.folds import spatial_folds
from floodfreq.regional.models.ensemble.explanation import descriptor_effects, explain_sites
from floodfreq.regional.models.ensemble.features import Scale
from floodfreq.regional.models.ensemble.growth_parameters import SAMPLING_BIASES, SAMPLING_VARIANCES
from floodfreq.regional.models.ensemble.model import Ensemble

from support import simulated_region, true_levels

PREDICTORS = tuple(map(Predictor, ["area_km2", "rain", "noise"]))
PLACES = ("east", "north")


@given(values=st.lists(st.integers(-50, 10_000), min_size=4, max_size=30))
def test_scales_keep_order_and_stay_finite_anywhere(values):
    for scaled in Scale.fit(np.array(values, dtype=float))(np.array([-1e9, *sorted(values), 1e12])):
        assert np.isfinite(scaled).all()
        assert (np.diff(scaled) >= 0).all()


@pytest.fixture(scope="module")
def simulated():
    region, _, truth = simulated_region(60, durations=(1.0, 6.0, 24.0, 72.0))
    return region, truth, Ensemble(PREDICTORS, 0, PLACES, PREDICTORS[:2], PREDICTORS[1:]).fit(region)


@settings(max_examples=15)
@given(area=st.floats(1e-3, 1e7), rain=st.floats(-5, 5) | st.just(np.nan), east=st.floats(-1e3, 1e3) | st.just(np.nan))
def test_no_level_or_bound_rises_with_duration_even_far_from_the_stations(simulated, area, rain, east):
    site = pd.DataFrame({"area_km2": [area], "rain": rain, "noise": 0.5, "east": east, "north": 50.0})
    curves, periods = simulated[2].predict(site).values(), np.r_[1.01, STANDARD_PERIODS, 1e6]
    for probability in (0.005, 0.05, 0.5, 0.95, 0.995):
        levels = np.array([curve.levels(periods, probability)[0] for curve in curves])
        assert np.isfinite(levels).all()
        assert (np.diff(levels, axis=0) <= 0).all()
        assert (np.diff(levels[:, 1:-1], axis=1) >= 0).all() or probability < 0.05


def test_it_names_the_descriptors_that_matter(simulated):
    effects = descriptor_effects(simulated[2]).set_index("predictor")["effect_pct"]
    assert effects["noise"] < 0.15 * effects[["area_km2", "rain"]].min()


@pytest.mark.long_simulation
def test_a_site_that_lacks_a_descriptor_gets_an_interval_as_much_wider_as_it_should_be():
    model = Ensemble(PREDICTORS, 1, PLACES).fit(simulated_region()[0])
    region, _, truth = simulated_region(300, years=6, durations=(24.0,), seed=7)
    spreads = {}
    for lacking in ("east", "noise", "rain"):
        median = model.predict(region.descriptors.drop(columns=lacking))[24].median
        errors = np.log(true_levels(truth, 24, 2)) - median.log_mean
        assert np.std(errors / median.log_sd) == pytest.approx(1, abs=0.22)
        spreads[lacking] = median.log_sd.mean()
    assert spreads["rain"] > 1.5 * spreads["noise"]


def test_stations_with_gaps_still_teach_it(simulated):
    region, truth, _ = simulated
    descriptors = region.descriptors.copy()
    descriptors.iloc[::2, 2], descriptors.iloc[1::8, 1] = np.nan, np.nan
    fitted = Ensemble(PREDICTORS).fit(replace(region, descriptors=descriptors))
    errors = np.log(fitted.predict(region.descriptors)[24].median.quantile(0.5) / true_levels(truth, 24, 2))
    assert len(fitted.stations) == 60
    assert np.sqrt(np.mean(errors**2)) < 0.17


def test_an_explanation_names_the_true_effects_the_nearest_gauge_and_the_useful_gap():
    region = simulated_region(150, durations=(24.0,))[0]
    descriptors, fitted = region.descriptors, Ensemble(PREDICTORS, 0, PLACES).fit(region)
    wet = descriptors.median().to_frame("wet").T.assign(rain=0.95)
    sites = pd.concat(
        [wet, descriptors.nsmallest(1, "area_km2"), wet.rename({"wet": "bare"}).assign(rain=np.nan, noise=np.nan)]
    )
    first = explain_sites(fitted, sites).groupby(["site", "kind"]).first()
    assert first["name"]["wet", "descriptor"] == first["name"]["bare", "missing"] == "rain"
    true_effect = 100 * np.expm1(0.95 - descriptors["rain"].median())
    assert first["effect_pct"]["wet", "descriptor"] == pytest.approx(true_effect, rel=0.3)
    assert first["name"][sites.index[1], "gauge"] == sites.index[1]


def test_its_predictive_levels_are_exceeded_as_often_as_they_should_be(simulated):
    region = simulated_region(200, years=100, durations=(24.0,), seed=3)[0]
    levels = simulated[2].predict(region.descriptors)[24].predictive_levels(np.array([10.0, 100.0]))
    floods = region.maxima["discharge_lskm2"].to_numpy().reshape(200, 100, 1)
    np.testing.assert_allclose((floods > levels[:, None]).mean(axis=(0, 1)) * [10, 100], 1, atol=0.35)


def test_stations_that_lack_durations_still_count(simulated):
    region, truth, _ = simulated
    number = region.maxima["station"].str[1:].astype(int)
    kept = region.maxima["duration_h"].map({1: 12, 6: 12, 24: 60, 72: 60}) > number
    fitted = Ensemble(PREDICTORS).fit(replace(region, maxima=region.maxima[kept]))
    errors = np.log(fitted.predict(region.descriptors)[1].median.quantile(0.5) / true_levels(truth, 1, 2))
    assert np.sqrt(np.mean(errors**2)) < 0.2


def test_six_stations_give_wide_finite_intervals():
    region = simulated_region(6)[0]
    median = Ensemble(PREDICTORS, coordinates=PLACES).fit(region).predict(region.descriptors)[24].median
    assert (median.log_sd > 0.12).all()
    assert np.isfinite(median.log_mean).all()


def test_distances_in_degrees_follow_the_globe_across_the_date_line():
    sites = pd.DataFrame({"lon": [179.5, -179.5, 179.5], "lat": [60.0, 60.0, 61.0]})
    points = Positions.of(sites, ["lon", "lat"])(sites)
    along, up = np.linalg.norm(points[1:] - points[0], axis=1)
    assert along / up == pytest.approx(0.5, rel=1e-3)


@given(count=st.integers(2, 9), seed=st.integers(0, 99))
def test_spatial_folds_are_even_and_compact(count, seed):
    points = np.random.default_rng(seed).random((200, 3)) * [1, 1, 0]
    folds = spatial_folds(points, count)
    assert np.ptp(np.bincount(folds)[1:]) <= 2
    assert folds.max() == count
    nearest = (distances_between(points, points) + 9 * np.eye(200)).argmin(axis=1)
    assert np.mean(folds[nearest] == folds) > 0.8


def test_the_sampling_errors_of_the_lmoment_ratios_are_those_of_a_simulation():
    def ratios(samples):
        mean, spread, skewness = stats.lmoment(samples, order=[1, 2, 3], axis=1)
        return np.array([np.log(spread / mean), skewness])

    years, floods = 30, stats.genextreme(-0.05, 1, 0.3)
    true = ratios(floods.ppf((np.arange(200_000)[None] + 0.5) / 200_000))
    errors = ratios(floods.rvs((40_000, years), random_state=1)) - true
    np.testing.assert_allclose(years * errors.var(axis=1), SAMPLING_VARIANCES, rtol=0.06)
    np.testing.assert_allclose(years * errors.mean(axis=1), SAMPLING_BIASES, atol=0.04)
