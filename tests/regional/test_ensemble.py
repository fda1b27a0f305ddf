import tracemalloc
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from floodfreq.atsite import bayes, short_records
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.regional.curves import VARIATES
from floodfreq.regional.ensemble import gaussian_process
from floodfreq.regional.ensemble.features import Scale
from floodfreq.regional.ensemble.gaussian_process import GaussianProcess, Kernel
from floodfreq.regional.ensemble.model import Ensemble
from floodfreq.regional.folds import spatial_folds
from floodfreq.regional.growth import grown_curves
from floodfreq.regional.positions import Positions
from floodfreq.regional.predictors import Predictor
from floodfreq.regional.region import STANDARD_PERIODS

from support import gev_sample, simulated_region, true_levels

PREDICTORS = tuple(map(Predictor, ["area_km2", "rain", "noise"]))
PLACES = ("east", "north")


def test_the_marginal_likelihood_is_scipys_and_its_slopes_are_right():
    rng = np.random.default_rng(0)
    matrix, points, values, noise = (
        rng.normal(size=(25, 2)),
        rng.normal(size=(25, 3)),
        rng.normal(size=25),
        rng.random(25),
    )
    distances, logs = gaussian_process._distances(points, points), rng.normal(-1, 0.5, 10)
    kernel = Kernel.from_logs(logs)
    value, slopes = kernel._misfit(matrix, distances, values, noise)
    covariance = kernel.covariance(matrix, points, matrix, points) + np.diag(noise + kernel.nugget)
    assert -value - 12.5 * np.log(2 * np.pi) == pytest.approx(stats.multivariate_normal(cov=covariance).logpdf(values))
    numeric = optimize.approx_fprime(
        logs, lambda own: Kernel.from_logs(own)._misfit(matrix, distances, values, noise)[0], 1e-6
    )
    np.testing.assert_allclose(slopes, numeric, atol=1e-4)


def test_a_large_process_equals_the_textbook_formulas_and_holds_one_matrix():
    rng, size = np.random.default_rng(0), 3000
    matrix, points, noise = rng.normal(size=(size, 2)), rng.random((size, 3)), rng.random(size)
    values, kernel = stats.zscore(rng.normal(size=size)), Kernel.from_logs(rng.normal(-1, 0.5, 10))
    new = rng.normal(size=(300, 2)), rng.random((300, 3))
    tracemalloc.start()
    process = GaussianProcess.fit(matrix, points, values, noise, kernel)
    mean, sd, peak = process.mean(*new), process.sd(*new), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * 8 * size**2
    cross = kernel.covariance(*new, matrix, points)
    total = kernel.covariance(matrix, points, matrix, points) + np.diag(noise + kernel.nugget)
    weights = np.linalg.solve(total, cross.T).T
    np.testing.assert_allclose(mean, weights @ values, atol=1e-6)
    np.testing.assert_allclose(sd**2, kernel.variance(new[0]) - np.sum(weights * cross, axis=1), atol=1e-6)


def test_a_process_finds_a_curve_and_a_field_and_knows_its_error():
    rng = np.random.default_rng(0)
    matrix, points = rng.normal(size=(500, 6)), rng.random((500, 3)) * [3, 3, 0]
    values = np.tanh(2 * matrix[:, 0]) + 0.5 * np.sin(2 * points[:, 0]) + rng.normal(0, 0.1, 500)
    process = GaussianProcess.fit(matrix[:200], points[:200], values[:200], np.zeros(200))
    errors = values[200:] - process.mean(matrix[200:], points[200:])
    assert errors.std() < 0.18
    assert np.std(errors / process.sd(matrix[200:], points[200:])) == pytest.approx(1, abs=0.25)
    nowhere = np.full((300, 3), np.nan)
    assert 0.25 < np.std(values[200:] - process.mean(matrix[200:], nowhere)) < 0.45
    assert (process.sd(matrix[200:], nowhere) > process.sd(matrix[200:], points[200:])).all()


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
@given(area=st.floats(1e-3, 1e7), rain=st.floats(-5, 5), east=st.floats(-1e3, 1e3) | st.just(np.nan))
def test_no_level_or_bound_rises_with_duration_even_far_from_the_stations(simulated, area, rain, east):
    site = pd.DataFrame({"area_km2": [area], "rain": rain, "noise": 0.5, "east": east, "north": 50.0})
    curves, periods = simulated[2].predict(site).values(), np.r_[1.01, STANDARD_PERIODS, 1e6]
    for probability in (0.005, 0.05, 0.5, 0.95, 0.995):
        levels = np.array([own.levels(periods, probability)[0] for own in curves])
        assert np.isfinite(levels).all()
        assert (np.diff(levels, axis=0) <= 0).all()
        assert (np.diff(levels[:, 1:-1], axis=1) >= 0).all() or probability < 0.05


def test_it_names_the_descriptors_that_matter(simulated):
    effects = simulated[2].effects(simulated[0].descriptors).set_index("predictor")["effect_pct"]
    assert effects["noise"] < 0.15 * effects[["area_km2", "rain"]].min()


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
    nearest = (gaussian_process._distances(points, points) + 9 * np.eye(200)).argmin(axis=1)
    assert np.mean(folds[nearest] == folds) > 0.8


def test_the_regional_prior_recovers_the_curve_that_it_came_from():
    curves = grown_curves(Lognormal(np.array([6.0]), np.array([0.2])), -1.2, 0.08, 0 * VARIATES)
    prior = short_records.regional_prior(curves, 0, 0.5)
    np.testing.assert_allclose(prior.means, [6 + np.log(0.5), -1.2, 0.08], atol=1e-3)
    assert prior.sds[0] == pytest.approx(0.2, rel=1e-3)


@pytest.mark.parametrize("years", [1, 10, 80])
def test_the_combined_posterior_is_that_of_brute_force(years):
    prior, sample = bayes.RegionalPrior(np.array([4.5, -1.1, 0.05]), np.array([0.25, 0.2, 0.08])), gev_sample(years)
    log_median, beta, shape = np.random.default_rng(0).normal(prior.means, prior.sds, (60_000, 3)).T
    scale = np.exp(log_median + beta)
    draws = stats.genextreme(-shape, np.exp(log_median) - scale * stats.genextreme.median(-shape), scale)
    weights = np.exp(draws.logpdf(sample[:, None]).sum(axis=0))
    expected = np.quantile(draws.isf(0.01), [0.05, 0.5, 0.95], weights=weights / weights.sum(), method="inverted_cdf")
    curve, ess = short_records.combined_curve(sample, prior, 1)
    np.testing.assert_allclose(
        np.quantile(curve.level_draws(np.array([100.0])), [0.05, 0.5, 0.95]), expected, rtol=0.025
    )
    assert ess >= 1000


def test_ten_years_and_the_region_together_beat_either(simulated):
    region, _, truth = simulated_region(80, years=10, durations=(24.0,), seed=5)
    curves, true, errors = simulated[2].predict(region.descriptors)[24], true_levels(truth, 24, 100), []
    for site, (station, floods) in enumerate(region.maxima.groupby("station")["discharge_lskm2"]):
        curve, _ = short_records.combined_curve(floods.to_numpy(), short_records.regional_prior(curves, site, 1.0), 1)
        estimates = [np.median(curve.level_draws(np.array([100.0]))), curves.levels(np.array([100.0]))[site, 0]]
        errors.append(np.log(np.r_[estimates, region.site_fits["level_100"].iloc[site]] / true[station]))
    combined, regional, own = np.abs(errors).mean(axis=0)
    assert combined < 0.9 * min(regional, own)
