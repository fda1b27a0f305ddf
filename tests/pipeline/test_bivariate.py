"""Events from records and tables."""

import numpy as np
import pandas as pd
import pytest

from floodfreq.bivariate.analysis import BivariateSettings
from floodfreq.errors import InputError
from floodfreq.io.inputs.events import read_events, read_overrides
from floodfreq.io.options import ReadOptions
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.steps.bivariate import analyse_station
from floodfreq.series.events import Override, SeasonalFloods
from floodfreq.study.planning.planner import make_plan

SETTINGS = BivariateSettings(["peak-volume", "peak-duration"], [], "kendall", [100], 100, [100], 0.9, 1)


def spring_floods():
    """From 10 m³/s, each 1 May starts a ten-day rise to 510, and a recession with k = 8 days. Rain comes on 30 May."""
    days = pd.date_range("2000", "2005-12-31")
    since = (days - pd.to_datetime(days.year.astype(str) + "-05-01")).days.to_numpy()
    flow = np.where(since <= 10, 10 + 50 * since, 510 * np.exp(-(since - 10) / 8)).clip(10)
    # A wet autumn, so that the flood counts as passed well before it reaches the base flow.
    return pd.Series(np.where(days.month >= 10, 60, flow), days), since


def test_an_event_has_its_closed_form_whether_or_not_rain_cuts_its_recession():
    flow, since = spring_floods()
    flow[(since > 38) & (since < 43) & (flow.index.year == 2001)] = 200
    events = SeasonalFloods.of(flow, (4, 7)).events({})[0].set_index("year")
    assert (events["start"].dt.strftime("%m-%d") == "05-01").all()
    np.testing.assert_allclose(events["duration_days"], 10 + 8 * np.log(51), atol=1)
    np.testing.assert_allclose(events["volume_m3"], 86400 * (2600 + 8 * 500), rtol=0.003)
    assert events.loc[2001, "recession_start"] == pd.Timestamp("2001-06-08")


@pytest.mark.parametrize("steady", [0, 7])
def test_the_volume_above_the_base_flow_has_its_closed_form_whatever_that_flow_is(steady):
    floods = SeasonalFloods.of(spring_floods()[0] + steady, (4, 7))
    events = floods.with_volumes(floods.events({})[0], "above_base")
    np.testing.assert_allclose(events["volume_m3"], 86400 * (2500 + 8 * 500 - 10 * 8 * np.log(51)), rtol=0.01)
    assert (events["total_volume_m3"] > 1.06 * events["volume_m3"]).all()


def test_gaps_and_overrides_act_on_their_own_year():
    flow, _ = spring_floods()
    flow["2002-05-14"] = flow["2003-07-20"] = np.nan
    overrides = {2000: Override(exclude=True), 2004: Override(pd.Timestamp("2004-04-21"))}
    events, reasons = SeasonalFloods.of(flow, (4, 7)).events(overrides)
    assert reasons == {2000: "the overrides exclude it", 2002: "data are missing within the flood, first on 2002-05-14"}
    assert list(events["duration_days"] - events["duration_days"].min()) == [0, 0, 10, 0]


def test_overrides_are_read_by_station_and_year(tmp_path):
    (tmp_path / "o.csv").write_text(
        "station;year;start;recession_start;exclude\n2.10;1995;;20.06.1995;\n2.10;1996;;;yes\n"
    )
    expected = {1995: Override(None, pd.Timestamp("1995-06-20")), 1996: Override(exclude=True)}
    assert read_overrides(tmp_path / "o.csv", ReadOptions()) == {"2.10": expected}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,peak,volume (Mm3)\n2001,5,3\n2002,6,4\n", "is in another unit"),
        ("year,peak_m3s,volume_m3\n2001,5,3\n2001,6,4\n", "line 3: the year 2001 is listed a second time"),
        ("year,peak_m3s,volume_m3\n2001,5,3\n2002,0,4\n", "line 3: peak_m3s is not above zero"),
        ("year,peak_m3s,volume_m3\n2000,5,3\n2000,5,3\n2001,5,3\n2001,6,4\n", "line 5: the year 2001 is listed"),
        ("year,peak_m3s\n2001,5\n2002,6\n", "and two of"),
    ],
)
def test_bad_tables_of_events_are_refused(tmp_path, text, message):
    (tmp_path / "e.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_events(tmp_path / "e.csv", "x", ReadOptions())


def test_a_negative_pair_gets_the_lognormal_alone_and_few_events_a_refusal(tmp_path):
    logs = np.random.default_rng(0).multivariate_normal([6, 3], [[0.1, -0.07], [-0.07, 0.1]], 60)
    table = pd.DataFrame(np.exp(logs), pd.RangeIndex(1950, 2010, name="year"), ["peak", "duration"])

    def analyse(rows):
        table[:rows].to_csv(tmp_path / "e.csv")
        return analyse_station("x", {"events": [tmp_path / "e.csv"]}, None, {}, Analysis(), SETTINGS)

    tables = analyse(60)
    fits = tables["bivariate_fits"].set_index(["model", "parameter"])
    assert set(fits.index.unique("model")) == {"lognormal"}
    assert fits.loc[("lognormal", "rho"), "lower"] < -0.7 < fits.loc[("lognormal", "rho"), "upper"]
    assert "negative_dependence" in set(tables["screening"]["finding"])
    with pytest.raises(InputError, match="At station x, there are only 9 events, and a joint distribution needs 15"):
        analyse(9)


def test_an_unknown_station_is_refused_before_any_job(tmp_path):
    spring_floods()[0].rename("discharge_m3s").rename_axis("date").to_csv(tmp_path / "river.csv")
    (tmp_path / "s.yaml").write_text("discharge: river.csv\nbivariate: {stations: rivr}\n")
    with pytest.raises(InputError, match="Did you mean 'river'"):
        make_plan(tmp_path / "s.yaml", tmp_path / "out")


@pytest.mark.parametrize("months", [(6, 9), (4, 4), (11, 2), (1, 12)])
def test_a_seasons_flood_crests_in_the_season_and_nothing_in_it_is_higher(months):
    days = pd.date_range("1990", "2019-12-31")
    rain = np.random.default_rng(1).pareto(2, days.size) * (1 + 20 * np.isin(days.month, [5, 10]))
    flow = pd.Series(rain, days).ewm(span=12).mean()
    floods = SeasonalFloods.of(flow, months)
    events = floods.events({})[0]
    assert len(events) > 8
    for event in events.itertuples():
        first, last = floods.season(event.year)
        assert first <= event.peak_date <= last
        assert event.start < event.peak_date <= event.recession_start
        assert event.peak_m3s == flow[event.peak_date] == flow[event.start : event.recession_start].max()
