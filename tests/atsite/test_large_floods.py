"""The default GEV, whose tail the large floods steer."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import floodfreq
from floodfreq.atsite.sample_fits import SampleFitter
from floodfreq.atsite.settings import FitSettings
from floodfreq.samples.flood_years import FloodYears

from support import findings_of, gev_sample, shared

pytestmark = pytest.mark.filterwarnings("ignore::floodfreq.errors.FloodfreqWarning")


def curve_of(floods, **fields):
    return SampleFitter(FloodYears.gauged(np.arange(floods.size), floods), FitSettings(**fields)).posterior_curve("gev")


def erratic(years, seed):
    """Most years have a trickle, and the others a flood with an exponential tail."""
    rng = np.random.default_rng(seed)
    return np.where(rng.random(years) < 0.4, rng.lognormal(2, 0.8, years), 20 + rng.exponential(200, years))


def test_the_posterior_is_that_of_brute_force_on_the_censored_likelihood():
    floods = np.sort(gev_sample(24, seed=3))
    curve = curve_of(floods, fit_to="large", shape_prior=(0.1, 0.15))
    assert curve.small_floods.joints.max() == floods[6]
    rng = np.random.default_rng(0)
    shape, location, log_scale = (
        rng.normal(0.1, 0.15, 150_000),
        *rng.uniform([[60], [2.3]], [[135], [4.6]], (2, 150_000)),
    )
    draws = stats.genextreme(-shape, location, np.exp(log_scale))
    weights = np.exp(draws.logpdf(floods[6:, None]).sum(axis=0) + 6 * draws.logcdf(floods[6]))
    expected = np.average(draws.isf(0.01), weights=weights)
    assert curve.level_draws(np.array([100.0])).mean() == pytest.approx(expected, rel=0.02)


def test_small_floods_no_longer_make_the_rare_ones_of_an_erratic_river_absurd():
    true = 20 + 200 * np.log(0.6 * 1000)
    ratios = {
        fit_to: np.median(
            [curve_of(erratic(60, seed), fit_to=fit_to).level_draws(np.array([1e3])).mean() for seed in range(15)]
        )
        / true
        for fit_to in ("large", "all")
    }
    assert ratios["large"] < 2 < 3 < ratios["all"]


@settings(max_examples=15)
@given(seed=st.integers(0, 99), years=st.integers(8, 80))
def test_the_frequent_floods_are_positive_and_the_curve_is_the_inverse_of_its_distribution(seed, years):
    curve = curve_of(erratic(years, seed)).of_draws(np.array([7]))
    periods = np.array([1.01, 1.1, 1.3, 1.7, 2, 3, 10, 100])
    levels = curve.level_draws(periods)[:, 0]
    assert levels[0] > 0
    assert (np.diff(levels) > 0).all()
    np.testing.assert_allclose(curve.mean_cdf(levels), 1 - 1 / periods, rtol=1e-4)


def test_the_frequent_floods_of_an_erratic_river_are_exceeded_as_often_as_they_say():
    periods = np.array([1.05, 1.25, 2.0])
    river = stats.lognorm(1.4, scale=50)
    levels = np.array([curve_of(river.rvs(80, seed)).level_draws(periods).mean(axis=1) for seed in range(10)])
    np.testing.assert_allclose(river.sf(levels).mean(axis=0), 1 / periods, atol=0.04)


def test_the_mary_river_is_steered_by_its_large_floods_and_the_option_keeps_the_last_release():
    path = shared("awkward/mary_river.csv")
    tables = floodfreq.fit(path, return_periods=[100, 1000])
    assert 9000 < tables["return_levels"]["estimate_m3s"][0] < 12_000
    assert findings_of(tables, "extreme_shape").empty
    small, maxima = tables["small_floods"], tables["annual_maxima"]
    assert set(small["year"]) == set(maxima.loc[maxima["discharge_m3s"] < small["threshold_m3s"][0], "year"])
    assert len(small) == len(maxima) // 2
    # The figures of release 0.2.0, from shared/awkward/README.md.
    earlier = floodfreq.fit(path, return_periods=[100, 1000], fit_to="all")
    np.testing.assert_allclose(earlier["return_levels"]["estimate_m3s"], [14_565, 60_900], rtol=1e-3)
    assert "may be too high" in findings_of(earlier, "extreme_shape")["detail"].item()


def test_a_truly_heavy_tail_is_still_said_to_be_too_low():
    assert "may be too low" in findings_of(floodfreq.fit(gev_sample(80, 0.9)), "extreme_shape")["detail"].item()


@pytest.mark.parametrize("options", [{"shape_prior": "nordic"}, {"shape_prior": "flat"}, {"priors": "paper"}])
def test_published_and_stated_priors_take_all_floods(options):
    floods = erratic(40, 1)
    tables = floodfreq.fit(floods, **options)
    assert tables["small_floods"].empty
    pd.testing.assert_frame_equal(
        tables["return_levels"], floodfreq.fit(floods, fit_to="all", **options)["return_levels"]
    )


@pytest.mark.long_simulation
def test_each_kind_of_river_in_five_countries_has_its_floods_as_often_as_stated(monkeypatch):
    from benchmarks.judging import summary
    from benchmarks.kinds_of_river import results

    monkeypatch.setenv("FLOODFREQ_DATA", str(shared("data")))
    table = summary(results(seeds=2), ["fit_to", "lcv"])
    assert table.loc["large", ("ratio", 100)].between(0.7, 1.4).all()
    assert table.loc["large", ("ratio", 1000)].between(0.4, 3).all()
    scores = table.loc["large", "score"] / table.loc["all", "score"]
    assert scores[100].max() <= 1.02
    assert scores[1000]["over 0.45"] <= 0.88


@pytest.mark.parametrize("model", ["ensemble", "loglinear"])
def test_the_regional_growth_curve_of_erratic_rivers_is_steered_by_their_large_floods(model):
    names = [f"s{number}" for number in range(24)]
    maxima = pd.concat(
        pd.DataFrame({"station": name, "year": range(1961, 2011), "discharge_m3s": erratic(50, seed)})
        for seed, name in enumerate(names)
    )
    catchments = pd.DataFrame({"station": names, "area_km2": np.linspace(99, 101, 24)})
    true = 20 + 200 * np.log(0.6 * 1000)
    errors = {}
    for fit_to in ("large", "all"):
        region = floodfreq.fit_region(maxima, catchments, model=model, fit_to=fit_to)
        level = floodfreq.predict(region, catchments[12:13], return_periods=[1000])["site_predictions"][
            "estimate_m3s"
        ].item()
        errors[fit_to] = abs(np.log(level / true))
    assert errors["large"] < errors["all"]
