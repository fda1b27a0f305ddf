"""A season's maxima, its peaks, and the whole year's curve as its ceiling."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import floodfreq
from floodfreq import InputError
from floodfreq.series.screen_seasons import two_seasons

from support import findings_of, floods_by_year, hourly_flow, two_season_flow, write_history

FLOW = two_season_flow()
NOISE = hourly_flow(end="2008-12-31", freq="D")
FLOODS = ["estimate_m3s", "lower_m3s", "upper_m3s"]
_MONTHS = st.integers(1, 12)


@settings(max_examples=15)
@given(_MONTHS, _MONTHS)
def test_a_seasons_maxima_are_those_of_pandas_and_are_named_after_its_end(first, last):
    months = [(first - 1 + step) % 12 + 1 for step in range((last - first) % 12 + 1)]
    days = NOISE[NOISE.index.month.isin(months)]
    spans_new_year = last < first and len(months) < 12
    expected = days.groupby(days.index.year + (spans_new_year & (days.index.month >= first))).max()
    found = floods_by_year(floodfreq.maxima(NOISE, season=(first, last)))
    assert set(range(2002, 2009)) <= set(found)
    assert found == expected[list(found)].to_dict()


def test_a_season_within_the_water_year_keeps_that_years_name():
    found = floods_by_year(floodfreq.maxima(NOISE, season="October-December", year_start="October"))
    assert found[2002] == NOISE["2001-10":"2001-12"].max()


def test_completeness_counts_the_seasons_days():
    flow = FLOW.drop(FLOW["1970-01":"1970-05"].index).drop(FLOW["1971-06"].index)
    summers = floodfreq.maxima(flow, season="June-September")
    assert 1970 in floods_by_year(summers)
    assert list(findings_of(summers, "year_dropped")["year"]) == [1971]
    assert findings_of(summers, "coverage").empty
    assert summers["coverage"].set_index("year")["days"][[1970, 1971]].tolist() == [122, 92]


@pytest.mark.parametrize("options", [{"season": "June-September"}, {"min_days": 100}])
def test_a_record_of_summers_counts_each_as_a_year(options):
    summers = FLOW[FLOW.index.month.isin([6, 7, 8, 9])]
    fitted = floodfreq.fit(summers, model="pot", threshold=20, separation=3, **options)
    choices = fitted["threshold_choices"].iloc[0]
    assert choices["years"] == pytest.approx(40, rel=0.002)
    assert choices["peaks_a_year"] == pytest.approx((summers > 20).sum() / 40, rel=0.002)
    assert fitted["design_floods"]["cautions"][0].startswith("June-September only")


def test_a_record_of_summers_is_told_of_the_option():
    with pytest.raises(InputError, match="give them with season"):
        floodfreq.fit(FLOW[FLOW.index.month.isin([6, 7, 8, 9])])


@pytest.mark.parametrize(
    "model",
    [
        "gev,lp3,gev_lmoments,bulletin17c",
        "pot",
        "gev_trend_mle",
        "fuller",
        pytest.param("javelle", marks=pytest.mark.long_simulation),
    ],
)
def test_no_flood_of_a_season_exceeds_the_years(model):
    # The few floods of rain have so heavy a tail that their own fit would pass the year's.
    options = {"model": model, "durations": "1d,2d,3d", "area": 100, "return_periods": [2, 10, 100, 1000, 10_000]}
    year, summer = floodfreq.fit(FLOW, **options), floodfreq.fit(FLOW, season="June-September", **options)
    for name in {"return_levels", "design_floods", "bulletin17c_flows", "trend_levels"} & set(year):
        assert (summer[name][FLOODS] <= year[name][FLOODS]).all(axis=None), name
    assert summer["design_floods"]["estimate_m3s"][0] < 0.8 * year["design_floods"]["estimate_m3s"][0]
    assert summer["design_floods"]["source"].str.endswith("+season").all()


def test_a_curve_that_is_held_says_so():
    summer = floodfreq.fit(FLOW, season="June-September", model="lp3_lmoments", return_periods=[2, 20])
    own = floodfreq.fit(summer["annual_maxima"], model="lp3_lmoments", return_periods=[2, 20])["return_levels"]
    assert list(summer["return_levels"]["estimate_m3s"] < own["estimate_m3s"]) == [False, True]
    assert "at 20 years" in findings_of(summer, "season_held")["detail"].item()


def test_maxima_of_whole_years_are_refused_and_those_of_the_season_are_taken():
    with pytest.raises(InputError, match="only the maxima of whole years"):
        floodfreq.fit(floodfreq.maxima(FLOW)["annual_maxima"], season="June-September")
    summers = floodfreq.maxima(FLOW, season="June-September")["annual_maxima"]
    assert len(floodfreq.fit(summers, season="June-September")["annual_maxima"]) == 40


def test_a_history_of_unknown_season_is_not_used_and_says_so(tmp_path):
    history = write_history(tmp_path / "history.csv", "1900,1960,,,500", "1920,1920,900,900,")
    summer = floodfreq.fit(FLOW, season="June-September", history=history)
    assert set(summer["design_floods"]["source"]) == {"gev+season"}
    assert len(findings_of(summer, "history_unused")) == 1


def test_screening_finds_two_tails_and_names_seasons_that_can_be_fitted():
    finding = findings_of(floodfreq.maxima(two_season_flow(80)), "two_seasons")
    assert "steady=April,heavy=May-March" in finding["detail"].item()
    fitted = floodfreq.fit(two_season_flow(80), populations="steady=April,heavy=May-March")
    assert findings_of(fitted, "two_seasons").empty


def test_seasons_that_differ_only_in_how_often_they_flood_are_seldom_flagged():
    rng = np.random.default_rng(0)
    chances = np.array([1, 1, 6, 9, 4, 1, 1, 1, 1, 2, 2, 1]) / 30
    samples = [(rng.lognormal(4, 0.4, 60), rng.choice(np.arange(1, 13), 60, p=chances)) for _ in range(200)]
    assert sum(two_seasons(*sample) is not None for sample in samples) <= 9


@pytest.mark.parametrize(
    "options", [{"season": "November-March"}, {"populations": "snow=March-May,rain=June-February"}]
)
def test_monthly_maxima_give_what_the_record_gives(options):
    flow = hourly_flow(end="2015-12-31", freq="D")
    months = flow.groupby([flow.index.year.rename("year"), flow.index.month.rename("month")]).max()
    monthly = months.rename("max_discharge_m3s").reset_index().assign(duration_h=24)
    pd.testing.assert_frame_equal(*(floodfreq.fit(data, **options)["return_levels"] for data in (monthly, flow)))
