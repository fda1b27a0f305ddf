"""The options that state a layout, a unit or a series, and the refusals that lead to them."""

import io
import re
import shlex

import numpy as np
import pandas as pd
import pytest

import floodfreq
from floodfreq import InputError
from floodfreq.study.planning.planner import make_plan

from support import UNTIL_TABLES, command, findings_of, floods_by_year, hourly_flow, maxima_of_text, result_table
from support import floodfreq as launch

FLOW = hourly_flow("2001-01-01", "2002-12-31", freq="D").rename_axis("date")
OTHER = hourly_flow("2001-01-01", "2002-12-31", freq="D", seed=1).rename_axis("date")
TRUTH = FLOW.groupby(FLOW.index.year).max().to_dict()


def wide(*names):
    return pd.DataFrame(dict(zip(names, (FLOW, OTHER), strict=True))).to_csv()


def stacked(column, first="x", second="y"):
    return pd.concat({first: FLOW, second: OTHER}, names=[column]).to_csv()


@pytest.mark.parametrize(
    "text",
    [
        wide("V1", "V2"),
        wide("a", "b"),
        wide("Total", "Other"),
        wide("Bulken", "zz"),
        wide("flow raw", "flow corrected"),
        wide("V1", "V2").partition("\n")[2],
        stacked("sensor"),
        stacked("variable"),
        stacked("series"),
    ],
    ids=lambda text: text[:25],
)
def test_a_refusal_shows_what_was_seen_and_its_options_read_the_file(tmp_path, text):
    (path := tmp_path / "river.csv").write_text(text)
    message = command("maxima", path).stderr
    one, every = (shlex.split(advice) for advice in re.findall(r"--(?:column|series|station-column) [\w,]*\w", message))
    assert "first cells are 1" in message or "(x, y)" in message
    floods = [pd.read_csv(io.StringIO(command("maxima", path, *flags).stdout)) for flags in (one, every)]
    assert floods[0]["discharge_m3s"].tolist() == list(TRUTH.values())
    assert floods[1]["station"].nunique() == 2


@pytest.mark.parametrize(
    "names", [("bulken", "losna"), ("A", "B"), ("s1", "s2"), ("site_a", "site_b"), ("北上", "最上")]
)
def test_two_rivers_need_no_option(tmp_path, names):
    assert set(maxima_of_text(tmp_path, wide(*names))["annual_maxima"]["station"]) == set(names)


@pytest.mark.parametrize("bounds", [("Q05", "Q95"), ("p2.5", "p97.5"), ("10%", "90%"), ("lo", "hi")])
def test_percentiles_around_a_discharge_are_no_stations(tmp_path, bounds):
    table = pd.DataFrame({bounds[0]: 0.7 * FLOW, "Q50" if bounds[0] == "Q05" else "Total": FLOW, bounds[1]: 1.4 * FLOW})
    assert floods_by_year(maxima_of_text(tmp_path, table.to_csv())) == TRUTH


def test_each_station_of_a_wide_table_keeps_its_own_codes(tmp_path):
    codes = np.where(FLOW.index.month == 5, "E", "")
    table = pd.DataFrame({"Bulken": FLOW, "Bulken_flag": "", "Losna": OTHER, "Losna_flag": codes})
    found = findings_of(maxima_of_text(tmp_path, table.to_csv()), "quality_code")
    assert set(found["station"]) == {"Losna"}
    assert "E (62)" in found["detail"].iloc[0]


def test_every_column_of_codes_is_reported(tmp_path):
    table = FLOW.to_frame().assign(quality="Good", qcode="X7", stage_flag="S9")
    said = " ".join(findings_of(maxima_of_text(tmp_path, table.to_csv()), "quality_code")["detail"])
    assert [code in said for code in ("Good", "X7", "S9")] == [True, True, False]


def test_series_that_follow_each_other_are_joined_and_a_simulation_is_left_out(tmp_path):
    parts = {"old": FLOW["2001"], "new": FLOW["2002"], "forecast": 9 * FLOW["2002-12"]}
    tables = maxima_of_text(tmp_path, pd.concat(parts, names=["series"]).to_csv())
    assert floods_by_year(tables) == TRUTH
    assert "forecast" in findings_of(tables, "columns_ignored")["detail"].item()
    with pytest.raises(InputError, match=r"no row is of the series 'olf'.*'old'"):
        maxima_of_text(tmp_path, pd.concat(parts, names=["series"]).to_csv(), series="olf")


def test_a_station_with_only_levels_is_named(tmp_path):
    rows = pd.concat({("a", "flow"): FLOW, ("b", "stage"): OTHER}, names=["station", "type"]).rename("value")
    assert findings_of(maxima_of_text(tmp_path, rows.to_csv()), "set_aside")["station"].tolist() == ["b"]


@pytest.mark.parametrize(
    ("column", "cells"),
    [("cause", ("rain", "snow")), ("quality", ("High", "Low")), ("basis", ("daily mean", "instantaneous"))],
)
def test_words_that_only_describe_the_floods_drop_none(tmp_path, column, cells):
    table = pd.DataFrame({"year": range(1981, 2001), "peak": 100 + np.arange(20) % 7, column: cells * 10})
    assert len(floods_by_year(maxima_of_text(tmp_path, table.to_csv(index=False)))) == 20


def test_a_time_of_last_edit_starts_no_second_table(tmp_path):
    edited = FLOW.index + pd.Timedelta(days=4000)
    table = (1000 * FLOW).rename("value").to_frame().assign(last_modified=edited, depth_x=OTHER, unit="l/s")
    assert floods_by_year(maxima_of_text(tmp_path, table.to_csv())) == pytest.approx(TRUTH)


@pytest.mark.parametrize(
    "others", [{"Dry": 0.0}, {"Upper Bulken": OTHER}, {"Superior": OTHER}, {"10": OTHER, "90": 2 * OTHER}]
)
def test_no_station_is_taken_for_bookkeeping(tmp_path, others):
    table = pd.DataFrame({"Bulken": FLOW, "Days Creek": FLOW + OTHER} | others)
    assert set(maxima_of_text(tmp_path, table.to_csv())["annual_maxima"]["station"]) == set(table.columns)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"header_row": 2}, "line 2: header_row names a row of data"),
        ({"header_row": 9999}, "beyond the end"),
        ({"column": 7}, "no column '7', which column names"),
        ({"column": 1, "time_columns": 1}, "two purposes"),
        ({"column": "level (m)"}, "water level"),
        ({"time_columns": "level (m)"}, "is not a date"),
        ({"holds": "maxima"}, "second, different maximum"),
        ({"station_column": "1,2"}, "Name one"),
    ],
)
def test_stated_options_still_pass_the_checks(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        maxima_of_text(tmp_path, wide("flow", "level (m)"), **options)


def test_the_values_of_a_calendar_can_be_named(tmp_path):
    days = FLOW.to_frame().assign(year=FLOW.index.year, month=FLOW.index.month, day=FLOW.index.day)
    table = days.pivot(index=["year", "month"], columns="day", values=FLOW.name).add_prefix("FLOW")
    assert floods_by_year(maxima_of_text(tmp_path, table.to_csv(), column="FLOW")) == TRUTH
    text = table.rename_axis(["a", "b"]).to_csv()
    assert floods_by_year(maxima_of_text(tmp_path, text, time_columns="a,b")) == TRUTH


def test_a_time_of_day_between_spaces_may_be_a_column_of_its_own(tmp_path):
    flow = hourly_flow(end="2001-12-31 23:00", freq="6h")
    rows = "".join(f"{time:%F %R} {value}\n" for time, value in flow.items())
    for header, options in (("date time flow\n", {}), ("", {"time_columns": "1,2", "column": 3})):
        assert floods_by_year(maxima_of_text(tmp_path, header + rows, durations=0, **options)) == {2001: flow.max()}


def test_a_layout_that_a_format_cannot_use_is_reported(tmp_path):
    text = "#SANR1|*|CNAMEQ|*|CUNITm3/s|*|\n" + FLOW.to_csv(header=False, sep=" ", date_format="%Y%m%d%H%M")
    assert (
        "time_columns" in findings_of(maxima_of_text(tmp_path, text, time_columns=1), "layout_unused")["detail"].item()
    )


def test_a_table_that_only_resembles_an_agencys_is_read_as_stated(tmp_path):
    text = FLOW.rename("flow").rename_axis("when").to_frame().assign(agency_cd="USGS", site_no="01").to_csv()
    assert floods_by_year(maxima_of_text(tmp_path, text, time_columns="when", unit="m3/s")) == TRUTH


@pytest.mark.parametrize("name", ["Discharge(m)3/s", "Q (kubikk/sek)", "flow [m3 pr. s]", "Q (qms/s)"])
def test_the_option_settles_a_unit_that_is_unknown(tmp_path, name):
    text = (FLOW * 1000).rename(name).to_csv()
    assert floods_by_year(maxima_of_text(tmp_path, text, unit="l/s")) == pytest.approx(TRUTH)


@pytest.mark.parametrize(
    ("name", "unit", "size"), [("Q (mgd)", "0.0438126 m3/s", 0.0438126), ("Q (1000 l/s)", "1000 l/s", 1)]
)
def test_a_unit_of_another_size_is_settled_by_its_size(tmp_path, name, unit, size):
    assert floods_by_year(maxima_of_text(tmp_path, (FLOW / size).rename(name).to_csv(), unit=unit)) == pytest.approx(
        TRUTH
    )


def test_the_note_on_an_assumed_unit_names_the_option_and_stands_first(tmp_path):
    FLOW.rename("flow").drop(FLOW["2002-02":].index).to_csv(tmp_path / "river.csv")
    notes = command("maxima", tmp_path / "river.csv", "--output-unit", "cfs", "--series", "a").stderr.splitlines()
    assert len(notes) > 2
    assert "m³/s is assumed" in notes[0]
    assert "--unit" in notes[0]
    with pytest.warns(floodfreq.FloodfreqWarning) as caught:
        floodfreq.maxima(tmp_path / "river.csv", interval=0.5)
    assert str(caught[0].message).startswith("unit_assumed")


@pytest.mark.parametrize("durations", ["1d,3d,1w", ["24h", "3 days", 168], "1440min,72,7D"])
def test_durations_take_units(tmp_path, durations):
    tables = maxima_of_text(tmp_path, FLOW.to_csv(), durations=durations)
    assert sorted(set(tables["annual_maxima"]["duration_h"])) == [24, 72, 168]
    assert floods_by_year(tables, 72)[2001] == pytest.approx(FLOW.rolling(3, center=True).mean()["2001"].max())


@pytest.mark.parametrize(
    "text",
    ["year,1d,3d\n2001,9,4", "year,duration,q\n2001,1d,9\n2001,72h,4", "year,duration_days,q\n2001,1,9\n2001,3,4"],
)
def test_durations_in_a_table_take_units(tmp_path, text):
    assert maxima_of_text(tmp_path, text)["annual_maxima"][["duration_h", "discharge_m3s"]].to_numpy().tolist() == [
        [24, 9],
        [72, 4],
    ]


def test_days_that_are_given_as_hours_are_refused_on_daily_data(tmp_path):
    FLOW.to_csv(tmp_path / "river.csv")
    assert "--durations 1d,3d,7d" in command("maxima", tmp_path / "river.csv", "--durations", "1,3,7").stderr
    (tmp_path / "study.yaml").write_text("discharge: river.csv\ndurations: [1, 3, 7, 30]\n")
    with pytest.raises(InputError, match="durations: 1d,3d,7d,30d"):
        make_plan(tmp_path / "study.yaml", tmp_path / "out")
    for durations in ("1h,3h,7h", "1,6,24", "1"):
        assert floods_by_year(floodfreq.maxima(tmp_path / "river.csv", durations=durations), 1) == TRUTH
    assert len(maxima_of_text(tmp_path, hourly_flow().to_csv(), durations="1,3,7")["annual_maxima"]) == 9


STUDY = """
discharge: data/*
catchments: areas.csv
reading:
  unit: m3/s
  files:
    data/odd*.csv: &odd {header_row: 2, time_columns: [3, 2, 1], column: 5}
    odd_litres.csv: {<<: *odd, unit: l/s}
    areas.csv: {decimal: ","}
"""


def write_study(folder):
    (folder / "data").mkdir()
    FLOW.to_csv(folder / "data/plain.csv")
    for name, factor in (("odd", 1), ("odd_litres", 1000)):
        table = pd.DataFrame(
            {"a": FLOW.index.day, "b": FLOW.index.month, "c": FLOW.index.year, "d": OTHER, "e": FLOW * factor}
        )
        (folder / f"data/{name}.csv").write_text("date,discharge\n" + table.to_csv(index=False))
    (folder / "areas.csv").write_text("station;area_km2\nplain;1,250\nodd;987\n")
    (folder / "study.yaml").write_text(STUDY)
    return folder / "study.yaml"


def test_a_study_checks_each_file_with_its_own_keys(tmp_path):
    assert make_plan(write_study(tmp_path), tmp_path / "out").stations == 3
    (tmp_path / "study.yaml").write_text(STUDY.replace("odd_litres.csv", "odd_liters.csv"))
    with pytest.raises(InputError, match=r"odd_liters\.csv, which is no file.*odd_litres\.csv"):
        make_plan(tmp_path / "study.yaml", tmp_path / "out")


@pytest.mark.whole_study
def test_a_study_reads_each_file_with_its_own_keys(tmp_path):
    result = launch("run", write_study(tmp_path), "--out", tmp_path / "out", *UNTIL_TABLES)
    assert result.returncode == 0, result.stderr
    maxima = result_table(tmp_path / "out", "annual_maxima")
    assert maxima["discharge_m3s"].tolist() == pytest.approx(list(TRUTH.values()) * 3)
