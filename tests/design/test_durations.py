"""Durations that share their evidence, and daily means that stand for shorter floods."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import floodfreq

from support import assert_consistent, assert_draws_give_the_intervals, command, findings_of, gev_sample, shared

pytestmark = pytest.mark.filterwarnings("ignore::floodfreq.errors.FloodfreqWarning")


def two_durations(seed, daily_years, hourly_years, station="a"):
    """The 1 h flood is about 1.4 times the daily one, in the first years."""
    daily = gev_sample(daily_years, seed=seed)
    hourly = daily[:hourly_years] * np.exp(np.random.default_rng(seed).gamma(10, np.log(1.4) / 10, hourly_years))
    return pd.concat(
        pd.DataFrame(
            {"station": station, "year": 1901 + np.arange(len(floods)), "duration_h": hours, "discharge_m3s": floods}
        )
        for hours, floods in ((1, hourly), (24, daily))
    )


def at_100_years(table):
    return table.query("return_period == 100").pivot(index="station", columns="duration_h")


@pytest.mark.long_simulation
def test_a_short_hourly_record_gains_from_a_long_daily_one_and_its_interval_is_honest():
    maxima = pd.concat(two_durations(seed, 70, 8, f"s{seed}") for seed in range(50))
    tables = floodfreq.fit(maxima, shape_prior="fixed")
    design, separate = at_100_years(tables["design_floods"]), at_100_years(tables["return_levels"])
    true = np.quantile(two_durations(0, 400_000, 400_000).query("duration_h == 1")["discharge_m3s"], 0.99)
    errors = [np.abs(np.log(table["estimate_m3s", 1].astype(float) / true)).mean() for table in (design, separate)]
    assert errors[0] < 0.65 * errors[1]
    assert ((design["lower_m3s", 1] < true) & (true < design["upper_m3s", 1])).mean() >= 0.85
    np.testing.assert_allclose(design["estimate_m3s", 24], separate["estimate_m3s", 24], rtol=0.06)


@settings(max_examples=10)
@given(seed=st.integers(0, 999), hourly_years=st.integers(5, 12))
def test_the_ratio_stays_clear_of_1_and_the_draws_are_joint(seed, hourly_years):
    tables = floodfreq.fit(two_durations(seed, 12, hourly_years), return_periods=[2, 10, 100, 1000])
    floods = tables["design_floods"]
    assert_consistent(floods.assign(model="design"))
    by_duration = floods.pivot(index="return_period", columns="duration_h", values="estimate_m3s")
    assert (by_duration[1] / by_duration[24]).between(1.1, 1.9).all()
    hourly, daily = (tables.curve(duration=hours).draws([2, 10, 100, 1000]) for hours in (1, 24))
    assert (hourly >= daily).all(axis=None)
    assert stats.spearmanr(hourly[100], daily[100]).statistic > 0.6
    assert_draws_give_the_intervals(tables.curve(duration=24), floods.query("duration_h == 24"), 0.9)


def test_the_dornbirnerach_keeps_the_ratio_of_its_years():
    tables = floodfreq.fit(shared("regions/hourly/dornbirnerach.csv.gz"))
    floods = tables["design_floods"].pivot(index="return_period", columns="duration_h", values="estimate_m3s")
    assert (floods[1] / floods[24]).between(1.1, 1.7).all()


@pytest.mark.parametrize(("durations", "is_moved"), [("1,24", True), ("1", False)])
def test_a_sheet_says_why_its_design_floods_are_not_those_of_their_model(durations, is_moved, tmp_path, open_page):
    two_durations(1, 40, 8).to_csv(tmp_path / "maxima.csv", index=False)
    run = command("fit", tmp_path / "maxima.csv", "--durations", durations, "--report", tmp_path / "page.html")
    assert run.returncode == 0, run.stderr
    page, _ = open_page(tmp_path / "page.html")
    assert ("weigh the durations together" in page.inner_text("#design-floods")) == is_moved


def test_curves_that_cross_and_share_no_years_are_merged_with_a_caution():
    maxima = two_durations(1, 20, 20)
    is_daily = maxima["duration_h"] == 24
    apart = maxima.assign(year=maxima["year"] + 30 * is_daily, discharge_m3s=maxima["discharge_m3s"] * (1 + is_daily))
    assert floodfreq.fit(apart)["design_floods"]["cautions"].str.contains("merged with another duration").all()


@pytest.fixture(scope="module")
def record():
    """Thirty years of triangular floods within one day each, whose peak is 2.5 times their daily mean."""
    times = pd.date_range("1981", "2010-12-31 23:00", freq="h")
    shape = np.maximum(1 - np.abs(times.hour - 12) / 10, 0) * (times.day_of_year == 150)
    return pd.Series(gev_sample(30)[times.year - 1981] * (0.001 + shape), times, name="discharge_m3s")


@pytest.mark.parametrize("duration", [0, 6])
def test_daily_years_give_the_floods_of_the_hourly_record_that_they_came_from(record, duration, tmp_path):
    record["2003":].to_csv(tmp_path / "river.csv")
    (tmp_path / "daily").mkdir()
    record[:"2002"].resample("D").mean().to_csv(tmp_path / "daily" / "river.csv")
    files, options = (
        [tmp_path / "river.csv", tmp_path / "daily" / "river.csv"],
        {"durations": [duration], "return_periods": [2, 100]},
    )
    mixed, hourly = floodfreq.fit(files, **options), floodfreq.fit(record, **options)["return_levels"]
    levels = mixed["return_levels"]
    np.testing.assert_allclose(levels["estimate_m3s"][0], hourly["estimate_m3s"][0], rtol=0.04)
    assert (levels["upper_m3s"] / levels["lower_m3s"] > hourly["upper_m3s"] / hourly["lower_m3s"]).all()
    assert hourly["lower_m3s"][1] < levels["estimate_m3s"][1] < hourly["upper_m3s"][1]
    assert list(mixed["daily_years"]["year"]) == list(range(1981, 2003))
    assert "22 years" in findings_of(mixed, "daily_means_raised")["detail"].item()
    np.testing.assert_allclose(mixed["annual_maxima"]["discharge_m3s"][:22], mixed["daily_years"]["daily_mean_m3s"])
    as_published = floodfreq.fit(files, priors="paper", **options)
    assert "daily_years" not in as_published
    assert as_published["return_levels"]["estimate_m3s"][0] < 0.7 * levels["estimate_m3s"][0]


def test_daily_years_are_known_in_a_table_of_maxima_too():
    maxima = two_durations(2, 40, 40).pivot(index="year", columns="duration_h", values="discharge_m3s")
    filled = maxima.copy()
    filled.loc[:1925, 1] = filled[24]
    raised = floodfreq.fit(filled.stack().rename("discharge_m3s").reset_index(), durations=[1])["daily_years"]
    assert list(raised["year"]) == list(range(1901, 1926))
    assert np.mean(raised["discharge_m3s"] / maxima.loc[:1925, 1].to_numpy()) == pytest.approx(1, abs=0.06)


def test_a_long_record_of_calendar_days_gives_the_hourly_flood_though_floods_straddle_midnight(record, tmp_path):
    """The wettest 24 hours then hold twice the water of the wettest day."""
    straddling = record.shift(11, fill_value=0.1)
    straddling["2003":].to_csv(tmp_path / "river.csv")
    (tmp_path / "daily").mkdir()
    straddling[:"2002"].resample("D").mean().to_csv(tmp_path / "daily" / "river.csv")
    mixed = floodfreq.fit([tmp_path / "river.csv", tmp_path / "daily" / "river.csv"]).curve(duration=1)
    assert mixed.level(2) == pytest.approx(floodfreq.fit(straddling).curve(duration=1).level(2), rel=0.1)
