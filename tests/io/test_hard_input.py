"""The kinds of input that break other tools."""

import gzip
import re

import pandas as pd
import pytest

from floodfreq import InputError
from floodfreq.io.tables import source

from support import findings_of, floods_by_year, maxima_of_text


def hourly(changes=(), start="2001-01-01", end="2001-12-31 23:00", header="time,discharge_m3s", extra=""):
    cells = dict.fromkeys(pd.date_range(start, end, freq="h").strftime("%F %R"), "2") | dict(changes)
    return header + "\n" + "".join(f"{time},{value}\n" for time, value in cells.items()) + extra


@pytest.mark.parametrize(
    ("second", "finding", "peak"),
    [
        ("50", "duplicate_times", 50),
        ("70", "conflicting_times", 70),
        ("30", "conflicting_times", 50),
        ("", "duplicate_times", 50),
    ],
)
def test_a_time_listed_twice_counts_once(tmp_path, second, finding, peak):
    tables = maxima_of_text(tmp_path, hourly({"2001-05-01 12:00": "50"}, extra=f"2001-05-01 12:00,{second}\n"))
    assert floods_by_year(tables, 1) == {2001: peak}
    assert floods_by_year(tables, 24) == {2001: pytest.approx((peak + 23 * 2) / 24)}
    assert len(findings_of(tables, finding)) == len(findings_of(tables, "out_of_order")) == 1


def test_two_series_under_one_name_are_refused(tmp_path):
    with pytest.raises(InputError, match="several series"):
        maxima_of_text(tmp_path, hourly() + hourly().partition("\n")[2].replace(",2\n", ",3\n"))


@pytest.mark.parametrize("pattern", ["%Y-%m-%d %H:%M%z", "%Y-%m-%d %H:%M %Z", "%Y-%m-%d %H:%M,%Z"])
def test_summer_time_neither_loses_nor_repeats_an_hour(tmp_path, pattern):
    flow = pd.Series(2.0, pd.date_range("2001-01-01", "2002-12-31 23:00", freq="h", tz="Europe/Oslo"))
    flow[(flow.index.strftime("%F %H") == "2001-10-28 02")] = [40.0, 60.0]
    flow[flow.index.strftime("%F %H") == "2002-01-01 00"] = 30.0
    text = "time," + "tz," * ("," in pattern) + "q\n" + "".join(f"{t:{pattern}},{q}\n" for t, q in flow.items())
    tables = maxima_of_text(tmp_path, text, durations=[1, 2])
    assert floods_by_year(tables, 1) == {2001: 60, 2002: 30}
    assert floods_by_year(tables, 2)[2001] == 50
    assert tables["coverage"]["days"].tolist() == [365, 365]


def test_the_repeated_hour_without_offsets_keeps_its_peak(tmp_path):
    text = hourly({"2001-10-28 02:00": "60\n2001-10-28 02:00,40"})
    assert floods_by_year(maxima_of_text(tmp_path, text), 1) == {2001: 60}


def test_daily_values_at_local_midnight_keep_their_dates(tmp_path):
    flow = pd.Series(2.0, pd.date_range("2001-01-01", "2001-12-31", tz="Europe/Oslo"), name="q").rename_axis("date")
    flow["2001-07-01"] = 9.0
    assert maxima_of_text(tmp_path, flow.to_csv())["annual_maxima"]["time"].tolist() == ["2001-07-01 12:00"]


def test_hour_24_is_the_next_midnight(tmp_path):
    times = pd.date_range("2001-01-01", "2002-12-31 23:00", freq="h")
    rows = [f"{t:%F} {t.hour + 1}:00,{77 if t == pd.Timestamp('2001-12-31 23:00') else 2}\n" for t in times]
    tables = maxima_of_text(tmp_path, "time,q\n" + "".join(rows), durations=[1])
    assert floods_by_year(tables) == {2001: 2, 2002: 77}


def test_daily_values_at_hour_24_belong_to_the_day_that_ends(tmp_path):
    rows = [f"{day:%F} 24:00,{day.day_of_year}\n" for day in pd.date_range("2001-01-01", "2001-12-31")]
    assert floods_by_year(maxima_of_text(tmp_path, "time,q\n" + "".join(rows))) == {2001: 365}


@pytest.mark.parametrize(
    "mark", ["-9999", "-999", "-999.0", "-9999.000000", "NaN", "nan", "NA", "Ice", "Eqp", "", " ", "#N/A", "--", "inf"]
)
def test_marks_are_missing_and_never_zero(tmp_path, mark):
    gap = dict.fromkeys(pd.date_range("2001-03-01", periods=24 * 70, freq="h").strftime("%F %R"), mark)
    tables = maxima_of_text(tmp_path, hourly(gap, end="2002-12-31 23:00"))
    assert tables["coverage"]["days"].tolist() == [295, 365]
    assert floods_by_year(tables, 24) == {2002: 2}
    assert len(findings_of(tables, "missing_values")) == bool(mark.strip())


def test_zeros_are_data(tmp_path):
    tables = maxima_of_text(tmp_path, hourly().replace(",2\n", ",0\n"))
    assert (floods_by_year(tables, 24), tables["coverage"]["days"].tolist()) == ({2001: 0}, [365])


@pytest.mark.parametrize(
    ("header", "options", "factor"),
    [
        ("Q (m³/s)", {}, 1), ("flow_cumecs", {}, 1), ("Q [m3 s-1]", {}, 1), ("Flow (l/s)", {}, 1e-3),
        ("q_ls", {}, 1e-3),
        ("discharge_cfs", {}, 0.028316847), ("Discharge (ft^3/s)", {}, 0.028316847),
        ("flow", {"unit": "ft³/s"}, 0.028316847),
        ("runoff_mm_day", {"area": 43.2}, 0.5), ("flow", {"unit": "mm/day", "area": 43.2}, 0.5),
        ("q (l/s/km²)", {"area": 250}, 0.25), ("q_lskm2", {"area": 250}, 0.25), ("flow\n,l/s", {}, 1e-3),
    ],
)  # fmt: skip
def test_units(tmp_path, header, options, factor):
    tables = maxima_of_text(tmp_path, f"year,{header}\n2001,100\n2002,200\n", **options)
    assert floods_by_year(tables) == pytest.approx({2001: 100 * factor, 2002: 200 * factor})
    assert findings_of(tables, "unit_assumed").empty


def test_a_unit_in_the_title_counts_and_none_at_all_is_said(tmp_path):
    assert floods_by_year(maxima_of_text(tmp_path, "Peaks in l/s\nyear,peak\n2001,500\n")) == {2001: 0.5}
    assert (
        "m³/s is assumed"
        in findings_of(maxima_of_text(tmp_path, "year,peak\n2001,5\n"), "unit_assumed")["detail"].item()
    )


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("date,Water level\n2001-01-01,3", {}, "water level (column 'Water level')"),
        ("date,H\n2001-01-01,3", {}, "water level"),
        ("date,stage_ft\n2001-01-01,3", {}, "water level"),
        ("date,Bulken (m)\n2001-01-01,3", {}, "water level"),
        ("year,peak stage\n2001,3", {}, "water level"),
        ("date,value,unit\n2001-01-01,3,m", {}, "water level"),
        ("date,rainfall\n2001-01-01,3", {}, "no column holds discharge"),
        ("year,flow (gal/min)\n2001,3", {}, "the unit 'gal/min'"),
        ("year,flow (1000 m3/s)\n2001,3", {}, "the unit '1000 m3/s'"),
        ("year,flow (mm/day)\n2001,3", {}, "Give area"),
        ("year,flow (l/s)\n2001,3", {"unit": "cfs"}, "the file states l/s, but ft³/s was given"),
        ("year,flow\n2001,3", {"unit": "knots"}, "unit is 'knots'"),
        ("date,Q mean,flow\n2001-01-01,3,4", {}, "Choose one with column"),
        ("date,q\n01/02/2001,3\n01/03/2001,3", {}, 'date_order="dmy" or "mdy"'),
        (
            "date,q\n13/02/2001,3\n14/02/2001,3\n02/15/2001,3",
            {},
            "line 4: '02/15/2001' has day and month in the other order",
        ),
        ("date,q\n2001-02-28,3\n2001-02-30,3", {}, "line 3: there is no such date"),
        ("date,q\n2001-02-27,3\nyesterday,3\n2001-02-28,3", {}, "line 3: 'yesterday' is not a date"),
        ("date,q\n2001-02-27,3\n2001-02-28,3\n2001-0", {}, "line 4: '2001-0' is not a date"),
        (
            "date,q\n" + "".join(pd.date_range("2005", "2006").strftime("%y-%m-%d,3\n")),
            {"date_order": "dmy"},
            "four digits",
        ),
        ("date,q\n2001-01-01,3,5\n2001-01-02,3,7", {}, "line 2: the row has more values than the header"),
        ('date,q\n2001-01-01,"3\n2001-01-02,4\n2001-01-03,5', {}, "line 2: "),
        ("date,q\n2001-01-01,3\n2001-01-02,1.2.3", {}, "line 3: '1.2.3'"),
        ("year;peak\n2001;987\n2002;1,234", {}, "mark with decimal"),
        ("year,peak\n2001,3\n2001,4", {}, "line 3: station river has a second, different maximum for 2001"),
        ("year,peak\n2001,-3", {}, "line 2: an annual maximum cannot be negative"),
        ("year,duration_h,q\n2001,24,3", {"durations": [1]}, "those of 1 h cannot be made"),
        ("date,q\n" + "".join(f"2001-{month:02}-01,3\n" for month in range(1, 13)), {}, "less often than daily"),
        (
            hourly(end="2001-01-02", extra="9999-01-03 00:00,3"),
            {},
            "line 27: the date 9999-01-03 stretches the record beyond the limit",
        ),
    ],
)
def test_refusals_name_the_place_and_the_cause(tmp_path, text, options, message):
    with pytest.raises(InputError, match=re.escape(message)):
        maxima_of_text(tmp_path, text, **options)


@pytest.mark.parametrize(("order", "time"), [("dmy", "2001-02-01"), ("mdy", "2001-01-02")])
def test_the_option_settles_day_and_month(tmp_path, order, time):
    tables = maxima_of_text(tmp_path, "date,peak\n01/02/2001,3\n03/04/2002,4\n", date_order=order)
    assert tables["annual_maxima"]["time"][0] == time


@pytest.mark.parametrize("cell", ["", "closed"])
@pytest.mark.parametrize("others", [["Bulken"], ["Bulken", "Losna"]])
@pytest.mark.parametrize(
    "times", [pd.date_range("2001", "2001-12-31", name="date"), pd.Index([2001, 2002], name="year")]
)
def test_a_station_without_a_number_in_a_wide_table_is_named(tmp_path, times, others, cell):
    table = pd.DataFrame(dict.fromkeys(others, range(1, len(times) + 1)) | {"Narsjø": cell}, times)
    details = findings_of(maxima_of_text(tmp_path, table.to_csv()), "columns_ignored")["detail"]
    assert len(details) == len(others)
    assert details.str.endswith("not from Narsjø.").all()


def test_tables_of_maxima_in_other_shapes(tmp_path):
    assert floods_by_year(maxima_of_text(tmp_path, "water year,peak\n1999/00,3\n2000/01,4\n")) == {2000: 3, 2001: 4}
    assert floods_by_year(maxima_of_text(tmp_path, "1999,3\n2000,4\n")) == {1999: 3, 2000: 4}
    by_duration = maxima_of_text(tmp_path, "year,1h,24h\n2000,9,4\n")
    assert (floods_by_year(by_duration, 1), floods_by_year(by_duration, 24)) == ({2000: 9}, {2000: 4})
    wide = maxima_of_text(tmp_path, "year,Peak Creek,2.10\n2000,9,\n2001,8,4\n")["annual_maxima"]
    assert wide[["station", "discharge_m3s"]].to_numpy().tolist() == [["2.10", 4], ["Peak Creek", 9], ["Peak Creek", 8]]
    dated = maxima_of_text(tmp_path, "date,peak\n1999-11-03,3\n1953-00-00,5\n1869-07,7\n", year_start=10)
    assert floods_by_year(dated) == {1869: 7, 1953: 5, 2000: 3}


@pytest.mark.parametrize(
    ("limit", "packed"),
    [("MAX_FILE_BYTES", False), ("MAX_UNPACKED_BYTES", True), ("MAX_ROWS", False), ("MAX_CELLS", False)],
)
def test_limits_are_enforced(tmp_path, monkeypatch, limit, packed):
    monkeypatch.setattr(source, limit, 5000)
    with pytest.raises(InputError, match="the limit of"):
        maxima_of_text(tmp_path, gzip.compress(hourly().encode()) if packed else hourly())
