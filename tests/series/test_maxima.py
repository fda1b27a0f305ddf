import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from floodfreq.series.averages import daily_peaks
from floodfreq.series.maxima import annual_maxima
from floodfreq.series.record import join_records, tidy_record
from floodfreq.series.rules import MaximaRules

from support import hourly_flow


def maxima_of(*series, durations=(1.0, 24.0), **settings):
    rules = MaximaRules(durations, **settings)
    records = [tidy_record("s", s.index.as_unit("s").asi8, s.to_numpy(dtype=float))[0] for s in series]
    peaks = daily_peaks(join_records(records)[0], rules.averaging_durations, rules.max_gap_h)
    return annual_maxima("s", peaks, rules)


def floods(maxima, duration):
    return maxima.table[maxima.table["duration_h"] == duration].set_index("year")["discharge_m3s"]


def noted(maxima, kind):
    return [finding.year for finding in maxima.findings if finding.code == kind]


def by_year(series):
    return series.groupby(series.index.year).max().to_numpy()


def steady(freq="h", start="2001-01-01", end="2001-12-31 23:59"):
    return pd.Series(1.0, pd.date_range(start, end, freq=freq))


@given(
    seed=st.integers(0, 999), hours=st.integers(1, 100), minutes=st.sampled_from([15, 30, 60]), holes=st.integers(0, 30)
)
def test_even_records_agree_with_pandas(seed, hours, minutes, holes):
    flow = hourly_flow(end="2002-12-31 23:59", seed=seed, freq=f"{minutes}min")
    flow.iloc[np.random.default_rng(seed).integers(0, len(flow), holes)] = np.nan
    maxima = maxima_of(flow, durations=(0.0, float(hours)))
    np.testing.assert_allclose(floods(maxima, hours), by_year(flow.rolling(hours * 60 // minutes, center=True).mean()))
    np.testing.assert_allclose(floods(maxima, 0), by_year(flow))


def test_breakpoints_of_a_triangle_give_its_closed_form():
    base = pd.Series(1.0, pd.date_range("2001-01-01 03:17", "2002-01-05", freq="125h"))
    times = pd.Timestamp("2001-06-10 12:00") + pd.to_timedelta([-48, -31, -10, 0, 7, 29, 48], unit="h")
    triangle = pd.Series(101 - 100 * np.abs([-48, -31, -10, 0, 7, 29, 48]) / 48, times)
    maxima = maxima_of(pd.concat([base.drop(base["2001-06-08":"2001-06-12"].index), triangle]))
    assert floods(maxima, 1)[2001] == 101
    assert floods(maxima, 24)[2001] == pytest.approx(101 - 100 * 6 / 48)
    assert maxima.table["time"][0] == "2001-06-10 12:00"


@pytest.mark.parametrize("minute", [0, 7, 30])
def test_readings_between_the_hours_keep_their_peak(minute):
    flow = hourly_flow()
    shifted = flow.set_axis(flow.index + pd.Timedelta(minutes=minute))
    np.testing.assert_allclose(floods(maxima_of(shifted), 1), by_year(flow))


def test_a_change_of_resolution_leaves_each_period_its_own_maxima():
    daily = hourly_flow("2000-01-01 12:00", "2000-12-31 12:00", freq="D")
    hourly, fine = hourly_flow("2001", "2001-12-31 23:00"), hourly_flow("2002", "2002-12-31 23:55", freq="5min")
    maxima = maxima_of(pd.concat([daily, hourly, fine]))
    np.testing.assert_allclose(floods(maxima, 1), [daily.max(), hourly.max(), fine.rolling(12).mean().max()])
    assert floods(maxima, 24)[2000] == daily.max()
    assert noted(maxima, "daily_fill") == [2000]


@pytest.mark.parametrize("mark", [True, False])
def test_a_gap_between_high_flows_is_not_bridged(mark):
    flow = steady()
    flow[["2001-05-01 00:00", "2001-05-04 00:00"]] = 100.0
    flow["2001-05-01 01:00":"2001-05-03 23:00"] = np.nan
    maxima = maxima_of(flow if mark else flow.dropna())
    assert floods(maxima, 24)[2001] == pytest.approx((100 + 23) / 24)
    assert noted(maxima, "gap_at_flood") == [2001]


def test_one_missing_mark_is_not_bridged():
    flow = steady()
    flow["2001-05-01 00:00":"2001-05-01 02:00"] = [100.0, np.nan, 100.0]
    assert floods(maxima_of(flow, durations=(3.0,)), 3)[2001] == pytest.approx(34)


@pytest.mark.parametrize("freq", ["h", "D"])
@pytest.mark.parametrize(("absent", "kept"), [(65, True), (66, False)])
def test_a_year_needs_300_days_and_short_outages_count(freq, absent, kept):
    flow = steady(freq)
    outages = np.r_[[day for start in range(10, 350, 27) for day in range(start, start + 5)], 360][:absent]
    maxima = maxima_of(flow[~flow.index.day_of_year.isin(outages)], durations=(24.0,))
    assert maxima.coverage["days"].tolist() == [365 - absent]
    assert len(maxima.table) == kept
    assert noted(maxima, "year_dropped") == ([] if kept else [2001])


@given(seed=st.integers(0, 999), clock=st.sampled_from(["00:00", "09:00", "12:00", "23:00"]))
def test_daily_means_give_the_largest_value_and_no_shorter_duration(seed, clock):
    flow = hourly_flow(f"2001-01-01 {clock}", "2004-12-31 23:59", seed, "D")
    maxima = maxima_of(flow, durations=None)
    assert set(maxima.table["duration_h"]) == {24}
    np.testing.assert_array_equal(floods(maxima, 24), by_year(flow))
    np.testing.assert_allclose(
        floods(maxima_of(flow, durations=(72.0,)), 72), by_year(flow.rolling(3, center=True).mean())
    )


@pytest.mark.parametrize("year_start", range(1, 13))
@pytest.mark.parametrize("freq", ["h", "D"])
def test_the_year_turns_at_midnight_and_is_named_after_its_end(year_start, freq):
    turn = pd.Timestamp(2004, year_start, 1)
    flow = steady(freq, turn - pd.DateOffset(years=1), turn + pd.DateOffset(years=1) - pd.Timedelta(minutes=1))
    flow[turn], flow[flow.index[flow.index < turn][-1]] = 70.0, 50.0
    duration = 1.0 if freq == "h" else 24.0
    first = 2003 if year_start == 1 else 2004
    assert floods(maxima_of(flow, durations=(duration,), year_start=year_start), duration).to_dict() == {
        first: 50,
        first + 1: 70,
    }


def test_a_daily_record_fills_the_years_and_days_that_the_finer_one_lacks():
    flow = hourly_flow()
    daily = flow.resample("D").mean()
    peak = flow["2002"].idxmax()
    fine = pd.concat([flow[peak - pd.Timedelta(days=20) : peak + pd.Timedelta(days=20)], flow["2003"]])
    fine = fine[~fine.index.duplicated()]["2002":]
    maxima = maxima_of(fine, daily)
    np.testing.assert_allclose(floods(maxima, 1), [daily["2001"].max(), flow["2002"].max(), flow["2003"].max()])
    assert noted(maxima, "daily_fill") == [2001]

    strict = maxima_of(fine, daily, fill_from_daily=False)
    assert floods(strict, 1).index.tolist() == [2003]
    assert floods(strict, 24).index.tolist() == [2001, 2002, 2003]
    assert noted(strict, "not_subdaily") == [2001, 2002]


def test_an_odd_duration_changes_no_other():
    flow = hourly_flow()
    both = maxima_of(flow, durations=(1.0, 1.5))
    pd.testing.assert_series_equal(floods(both, 1), floods(maxima_of(flow), 1))
    np.testing.assert_allclose(floods(both, 1.5), by_year(flow.resample("30min").interpolate().rolling(3).mean()))


def test_a_dry_year_after_a_flood_is_exactly_zero():
    flow = hourly_flow(end="2002-12-31 23:00")
    flow["2001-12":] = 0.0
    assert floods(maxima_of(flow), 24)[2002] == 0
