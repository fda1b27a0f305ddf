"""The curve of every model: its levels, its inverse and its draws."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import floodfreq
from floodfreq.atsite.curves import central_bounds
from floodfreq.atsite.models import MODELS, QDF_MODELS
from floodfreq.curves.tabulated import GRID_PERIODS, TabulatedCurve
from floodfreq.distributions.gumbel_scale import gumbel_variate

from support import assert_draws_give_the_intervals, gev_sample, hourly_flow, write_region

PERIODS = [2, 10, 75, 100, 1000]


@pytest.fixture(scope="module")
def fitted():
    flow = hourly_flow(end="2030-12-31", freq="D")
    models = [*MODELS, *QDF_MODELS]
    options = {"durations": [24, 72, 168], "area": 300, "floods": [25], "bootstrap_samples": 500}
    return floodfreq.fit(flow, model=models, return_periods=PERIODS, interval=0.8, **options)


@pytest.mark.parametrize("model", [*MODELS, *QDF_MODELS, None])
def test_the_draws_of_each_model_reproduce_its_intervals_in_the_tables(fitted, model):
    levels = fitted["design_floods"] if model is None else fitted["return_levels"].query("model == @model")
    assert len(levels)
    for duration, rows in levels.groupby("duration_h"):
        assert_draws_give_the_intervals(fitted.curve(duration=duration, model=model), rows, 0.8)


def test_the_return_period_of_a_flood_is_that_of_the_table(fitted):
    rarity = fitted["flood_rarity"]
    assert rarity["model"].nunique() > 20
    for row in rarity.itertuples():
        curve = fitted.curve(duration=row.duration_h, model=row.model)
        assert curve.return_period(25) == pytest.approx(row.return_period, rel=0.005), row


def test_a_sites_draws_reproduce_its_intervals(tmp_path):
    write_region(tmp_path, stations=20)
    region = floodfreq.fit_region(tmp_path / "maxima.csv", tmp_path / "catchments.csv", model="loglinear")
    site = pd.DataFrame({"site": ["bridge"], "area_km2": 120, "rainfall": 1500, "easting": 50, "northing": 50})
    predicted = floodfreq.predict(region, site, return_periods=PERIODS, predictive=True)
    rows = predicted["site_predictions"].query("duration_h == 24")
    assert_draws_give_the_intervals(predicted.curve(duration=24, model="loglinear"), rows, 0.9)
    np.testing.assert_allclose(predicted.curve(duration=24).level(PERIODS), rows["predictive_m3s"])


@given(shape=st.floats(-0.3, 0.5), scale=st.floats(0.1, 0.5), unit=st.sampled_from([1e-3, 1.0, 1e4]))
def test_between_its_periods_a_curve_follows_scipys_gev(shape, scale, unit):
    truth = stats.genextreme(-shape, unit, scale * unit)
    curve = TabulatedCurve(GRID_PERIODS, np.outer([1, 0.9, 1.1], truth.isf(1 / GRID_PERIODS).clip(0)), 0.9)
    periods = np.geomspace(2, 1000, 50)
    np.testing.assert_allclose(curve.levels_at(periods)[0], truth.isf(1 / periods), rtol=1e-3)
    np.testing.assert_allclose(1 / curve.exceedance(truth.isf(1 / periods)), periods, rtol=0.01)


def test_kept_draws_are_the_models_own_curves():
    rng = np.random.default_rng(1)
    truth = stats.genextreme(rng.normal(-0.1, 0.1, 500), rng.normal(100, 6, 500), 30 * rng.lognormal(0, 0.15, 500))
    floods = np.maximum(truth.isf(1 / GRID_PERIODS[:, None]), 0)
    levels = np.quantile(floods, [0.5, 0.05, 0.95], axis=1)
    anchors = np.isin(GRID_PERIODS, [1.1, 2, 10, 100, 1000, 1e5])
    curve = TabulatedCurve.with_draws(GRID_PERIODS, levels, 0.9, floods[anchors])
    periods = np.array([2, 7, 50, 100, 400])
    errors = curve.draws_at(periods) / truth.isf(1 / periods[:, None]).T - 1
    assert np.abs(errors).mean() < 0.01
    assert np.abs(errors).max() < 0.08


def test_the_draws_of_a_fit_spread_as_the_fits_of_new_samples_do():
    """For a Gumbel distribution, large samples give the level at the variate y a known variance (Gumbel 1958)."""
    size, scale, periods = 400, 30, np.array([2, 100])
    draws = floodfreq.fit(gev_sample(size, shape=0, seed=3), model="gumbel").curve().draws(periods)
    shifted = gumbel_variate(1 / periods) + 1 - np.euler_gamma
    covariance = scale**2 / size * (1 + 6 / np.pi**2 * np.outer(shifted, shifted))
    np.testing.assert_allclose(draws.cov(), covariance, rtol=0.25)


@given(
    shape=st.sampled_from([(1,), (2,), (41,), (3, 7), (2, 500)]),
    interval=st.floats(0.01, 0.999),
    seed=st.integers(0, 99),
)
def test_the_bounds_of_draws_are_numpys_quantiles(shape, interval, seed):
    draws = np.random.default_rng(seed).gamma(2, size=shape).round(1)
    expected = np.quantile(draws, [(1 - interval) / 2, (1 + interval) / 2], axis=-1)
    np.testing.assert_allclose(central_bounds(draws, interval), expected, atol=1e-9)


@pytest.mark.parametrize("options", [{}, {"area": 100, "site_area": 150}])
def test_a_return_period_within_rounding_of_a_tabulated_one_changes_no_curve(options):
    plain, rounded = (
        floodfreq.fit(gev_sample(30), model="gumbel", return_periods=[period], **options).curve().level([75, 3e5])
        for period in (1e5, 1 / 1e-5)
    )
    np.testing.assert_allclose(rounded, plain, rtol=1e-9)
