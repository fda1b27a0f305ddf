"""General shapes of tables: blocks side by side, years or months across, no years, padded months and early dates."""

import datetime
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from floodfreq import InputError

from support import command, findings_of, floods_by_year, gev_sample, hourly_flow, maxima_of_text

PEAKS = pd.Series(gev_sample(20).round(1), pd.Index(range(1981, 2001), name="year"), name="peak")
FLOW = hourly_flow("2001-01-01", "2004-12-31", freq="D").rename_axis("date")
TRUTH = FLOW.groupby(FLOW.index.year).max().to_dict()


def by_station(tables):
    maxima = tables["annual_maxima"]
    return {station: floods_by_year({"annual_maxima": rows}) for station, rows in maxima.groupby("station")}


def side_by_side(header, *tables, gap=""):
    lines = [table.to_csv(header=False).splitlines() for table in tables]
    blank = "," * tables[0].reset_index().shape[1]
    rows = [
        f",{gap}".join(part[row] if row < len(part) else blank[1:] for part in lines)
        for row in range(max(map(len, lines)))
    ]
    return "\n".join([header, *rows] if header else rows)


@pytest.mark.parametrize(
    ("header", "gap"),
    [("year,peak,year,peak", ""), ("Year,Q,,Year,Q", ","), ("year,peak,year.1,peak.1", ""), ("", ""), ("", ",")],
)
@pytest.mark.parametrize("split", [10, 13, 17])
@pytest.mark.parametrize("options", [{}, {"time_columns": 1, "column": 2}, {"column": 2}])
def test_a_table_in_two_blocks_is_read_whole(tmp_path, header, gap, split, options):
    text = side_by_side(header, PEAKS.iloc[:split], PEAKS.iloc[split:], gap=gap) + "\nMean,120.5"
    assert floods_by_year(maxima_of_text(tmp_path, text, **options)) == PEAKS.to_dict()


def test_a_record_in_blocks_of_a_year_is_read_whole(tmp_path):
    text = side_by_side(",".join(["date,flow"] * 4), *(FLOW[str(year)] for year in TRUTH))
    assert floods_by_year(maxima_of_text(tmp_path, text)) == TRUTH
    dates = FLOW["2001"].index.rename(None)
    days = FLOW["2001"].set_axis(pd.MultiIndex.from_arrays([dates.year, dates.month, dates.day]))
    text = side_by_side("year,month,day,q,year,month,day,q", days[:181], days[181:])
    for options in ({}, {"time_columns": "1,2,3", "column": 4}):
        assert floods_by_year(maxima_of_text(tmp_path, text, **options)) == {2001: TRUTH[2001]}


@pytest.mark.parametrize("header", ["a,b,c,d", "Jahr,HQ,Year,Flood"])
def test_blocks_under_other_names_are_refused_until_both_are_named(tmp_path, header):
    text = side_by_side(header, PEAKS.iloc[:10], PEAKS.iloc[10:])
    with pytest.raises(InputError, match="second block"):
        maxima_of_text(tmp_path, text, time_columns=1, column=2)
    with pytest.raises(InputError, match="different tables"):
        maxima_of_text(tmp_path, text, time_columns=1, column=4)
    assert floods_by_year(maxima_of_text(tmp_path, text, time_columns="1,3", column="2,4")) == PEAKS.to_dict()


def test_each_station_beside_its_own_times_keeps_them(tmp_path):
    later = FLOW["2002":].shift(3).dropna() * 2
    tables = maxima_of_text(tmp_path, side_by_side("Date,Bulken,Date,Losna", FLOW, later))
    assert by_station(tables) == {"Bulken": TRUTH, "Losna": later.groupby(later.index.year).max().to_dict()}


def test_values_that_go_on_beyond_the_stated_times_are_refused(tmp_path):
    table = pd.DataFrame({"when": [*PEAKS.index[:5].astype(str), *[""] * 15], "x": PEAKS.to_numpy()})
    with pytest.raises(InputError, match=r"line 7: the values go on"):
        maxima_of_text(tmp_path, table.to_csv(index=False), time_columns="when", column="x")


@pytest.mark.parametrize("name", ["{}", "X{}", "{}.0", "Q_{}"])
@pytest.mark.parametrize("label", ["station", "name", "Fluss", ""])
def test_a_column_for_each_year(tmp_path, label, name):
    table = pd.DataFrame({"Bulken": PEAKS, "Losna": 2 * PEAKS[3:]}).T.rename(columns=name.format).rename_axis(label)
    table.insert(0, "area", [1092.5, 11200])
    assert by_station(maxima_of_text(tmp_path, table.to_csv())) == {
        "Bulken": PEAKS.to_dict(),
        "Losna": (2 * PEAKS[3:]).to_dict(),
    }


def test_years_across_in_one_row_or_with_a_row_of_levels(tmp_path):
    rows = pd.DataFrame({"Discharge": PEAKS, "Stage": PEAKS**0.4}).T.rename_axis("Year")
    for text in (rows.to_csv(), rows[:1].to_csv(), rows[:1].to_csv(index=False)):
        assert by_station(maxima_of_text(tmp_path, text)) == {"river": PEAKS.to_dict()}


def test_stations_whose_numbers_look_like_years_are_stations(tmp_path):
    table = pd.DataFrame(dict.fromkeys(range(2009, 2015), PEAKS))
    assert set(by_station(maxima_of_text(tmp_path, table.to_csv()))) == set(map(str, range(2009, 2015)))


@pytest.mark.parametrize(
    "rows", [["month", "day"], ["doy"], ["%d-%b"], ["%b %d"], ["%m-%d"], ["%d.%m."]], ids=lambda rows: rows[0]
)
def test_a_record_with_a_column_for_each_year(tmp_path, rows):
    days = FLOW.index
    parts = {"month": days.month, "day": days.day, "doy": days.day_of_year}
    index = [pd.Index(parts[row], name=row) if row in parts else days.strftime(row).rename("Day") for row in rows]
    table = FLOW.set_axis(pd.MultiIndex.from_arrays([days.year, *index])).unstack(0, sort=False)
    if rows[0].startswith("%"):
        table = table.loc[pd.date_range("2004", "2004-12-31").strftime(rows[0]).rename("Day")]
    tables = maxima_of_text(tmp_path, table.sort_index().to_csv() if rows[0] in parts else table.to_csv())
    assert by_station(tables) == {"river": TRUTH}
    assert tables["annual_maxima"]["time"].str[:10].tolist() == [f"{FLOW[str(year)].idxmax():%F}" for year in TRUTH]


MONTHLY = FLOW.resample("MS").max()
WATER_YEARS = FLOW.groupby(FLOW.index.year + (FLOW.index.month >= 10)).max().loc[2002:2004].to_dict()


def monthly_tables(name):
    year, month = MONTHLY.index.year.rename("year"), MONTHLY.index.month.rename("month")
    yield MONTHLY.rename(name).to_csv()
    yield MONTHLY.rename(name).to_csv(date_format="%d/%m/%Y")
    yield MONTHLY.rename(name).to_csv(date_format="%Y-%m")
    yield MONTHLY.rename(name).set_axis(FLOW.groupby(FLOW.index.to_period("M")).idxmax()).rename_axis("date").to_csv()
    yield MONTHLY.rename(name).set_axis(pd.MultiIndex.from_arrays([year, month])).to_csv()
    across = MONTHLY.set_axis(pd.MultiIndex.from_arrays([year, month])).unstack()
    yield f"Monthly {name}\n" + across.set_axis(MONTHLY.index[:12].strftime("%b"), axis=1).to_csv()
    yield f"Monthly {name}\n" + across.T.to_csv()


@pytest.mark.parametrize("shape", range(7))
def test_monthly_maxima_give_annual_maxima_and_monthly_means_never_do(tmp_path, shape):
    maxima, unnamed, means = (list(monthly_tables(name))[shape] for name in ("max flow", "flow", "mean flow"))
    assert floods_by_year(maxima_of_text(tmp_path, maxima)) == TRUTH
    assert floods_by_year(maxima_of_text(tmp_path, maxima, year_start=10)) == WATER_YEARS
    with pytest.raises(InputError, match='holds="maxima"'):
        maxima_of_text(tmp_path, unnamed)
    assert floods_by_year(maxima_of_text(tmp_path, unnamed, holds="maxima")) == TRUTH
    for options in ({}, {"holds": "maxima"}):
        with pytest.raises(InputError):
            maxima_of_text(tmp_path, means, **options)


def test_a_year_of_monthly_maxima_needs_as_many_days_as_a_record(tmp_path):
    text = MONTHLY.rename("max flow").drop(MONTHLY["2002-03":"2002-06"].index).to_csv()
    tables = maxima_of_text(tmp_path, text)
    assert (list(floods_by_year(tables)), findings_of(tables, "year_dropped")["year"].tolist()) == (
        [2001, 2003, 2004],
        [2002],
    )
    result = command("maxima", tmp_path / "river.csv", "--min-days", 200)
    assert ",2002," in result.stdout
    assert "no effect" not in result.stderr


def test_months_in_a_tables_own_water_years_keep_those(tmp_path):
    months = MONTHLY["2001-10":"2004-09"]
    index = pd.MultiIndex.from_arrays([months.index.year + (months.index.month >= 10), months.index.month])
    text = months.rename("Qmax").set_axis(index).rename_axis(["year", "month"]).to_csv()
    for options in ({}, {"year_start": 10}):
        assert floods_by_year(maxima_of_text(tmp_path, text, **options)) == WATER_YEARS


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("{}", {"holds": "maxima"}),
        ("peak\n{}", {}),
        ("annual max (m3/s)\n{}", {}),
        ("Q\n{}", {"holds": "maxima"}),
        ("Floods of the Otra, in no order\n\nflow\n{}", {"holds": "maxima"}),
    ],
)
@pytest.mark.parametrize("scale", [1, 17])
def test_maxima_without_years(tmp_path, text, options, scale):
    floods = np.sort((PEAKS * scale).round(0 if scale > 1 else 1))
    tables = maxima_of_text(tmp_path, text.format("\n".join(f"{flood:g}" for flood in floods)), **options)
    assert floods_by_year(tables) == dict(enumerate(floods, 1))
    assert tables["change_tests"].empty


def test_other_lists_of_maxima_without_years(tmp_path):
    expected = dict(enumerate(PEAKS, 1))
    for text, options in (
        (" ".join(map(str, PEAKS)), {}),
        ("\n".join(map(str, PEAKS)).replace(".", ","), {"decimal": ","}),
    ):
        assert floods_by_year(maxima_of_text(tmp_path, text, holds="maxima", **options)) == expected
    long = pd.DataFrame({"station": ["a", "b"] * 10, "peak": PEAKS}).to_csv(index=False)
    assert by_station(maxima_of_text(tmp_path, long))["b"] == dict(enumerate(PEAKS.iloc[1::2], 1))


def test_a_record_without_times_is_not_taken_for_maxima(tmp_path):
    text = FLOW.to_csv(index=False)
    with pytest.raises(InputError, match="no column holds dates"):
        maxima_of_text(tmp_path, text)
    with pytest.raises(InputError, match="limit of 500"):
        maxima_of_text(tmp_path, text, holds="maxima")


@pytest.mark.parametrize("filling", ["", "-999", "NA", "0", "9999"])
@pytest.mark.parametrize("pattern", ["{0},{1},{2}", "{0}-{1:02}-{2:02}", "{2}/{1}/{0}"])
def test_months_that_are_padded_to_31_days(tmp_path, pattern, filling):
    flows = {(day.year, day.month, day.day): flow for day, flow in FLOW["2001"].items()}
    dates = [(2001, month, day) for month in range(1, 13) for day in range(1, 32)]
    header = "year,month,day,q" if "," in pattern else "date,q"
    text = "\n".join([header, *(f"{pattern.format(*date)},{flows.get(date, filling)}" for date in dates)])
    tables = maxima_of_text(tmp_path, text)
    assert (floods_by_year(tables), tables["coverage"]["days"].tolist()) == ({2001: TRUTH[2001]}, [365])
    with pytest.raises(InputError, match="line 62: there is no such date"):
        maxima_of_text(
            tmp_path, text.replace(f"{pattern.format(2001, 2, 30)},{filling}", f"{pattern.format(2001, 2, 30)},5")
        )


EARLY = hourly_flow("1898-01-01", "1901-12-31", freq="D")


def excel_serial(day):
    return (day - pd.Timestamp("1899-12-31")).days + (day >= pd.Timestamp("1900-03-01"))


@pytest.mark.parametrize("pattern", ["%d/%m/%Y", "%m/%d/%Y", "%F", "%d.%m.%Y", "%-d %b %Y"])
@pytest.mark.parametrize("kind", ["xlsx", "serials"])
def test_dates_before_1900_that_excel_keeps_as_text(tmp_path, pattern, kind):
    later = excel_serial if kind == "serials" else pd.Timestamp.to_pydatetime
    rows = [
        ("Date", "Flow"),
        *((day.strftime(pattern) if day.year < 1900 else later(day), q) for day, q in EARLY.items()),
    ]
    tables = maxima_of_text(tmp_path, workbook(rows) if kind == "xlsx" else "\n".join(f"{a},{b}" for a, b in rows))
    assert tables["annual_maxima"]["time"].str[:10].tolist() == [
        f"{EARLY[str(y)].idxmax():%F}" for y in range(1898, 1902)
    ]
    assert tables["coverage"]["days"].tolist() == [365] * 4


def workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize("has_years", [False, True])
def test_early_peaks_as_text_among_real_dates(tmp_path, has_years):
    dates = {year: datetime.datetime(year, 11, 20) for year in range(1895, 1905)}
    rows = [(year, f"{date:%m/%d/%Y}" if year < 1900 else date, year - 1800) for year, date in dates.items()]
    content = workbook([row[not has_years :] for row in [("Year", "Date", "Peak"), *rows]])
    assert floods_by_year(maxima_of_text(tmp_path, content, year_start=10)) == {year + 1: year - 1800 for year in dates}


DATED = [(1990, "1990-03-01", 10), (1990, "1990-11-05", 20), (1992, "1992-04-01", 30), (1993, "", 40)]


@pytest.mark.parametrize("layout", ["date", "parts", "durations"])
def test_calendar_years_give_way_to_the_dates(tmp_path, layout):
    header = {"date": "year,date,peak", "parts": "year,month,day,peak", "durations": "year,date,peak,duration_h"}[
        layout
    ]
    rows = [
        f"{year},{date[5:7] + ',' + date[8:] if layout == 'parts' else date},{peak}" + ",24" * (layout == "durations")
        for year, date, peak in DATED
    ]
    tables = maxima_of_text(tmp_path, "\n".join([header, *rows]), year_start=10)
    assert floods_by_year(tables) == {1990: 10, 1991: 20, 1992: 30, 1993: 40}


def test_of_two_calendar_years_maxima_in_one_water_year_the_larger_counts_with_a_warning(tmp_path):
    text = "year,date,peak\n1990,1990-11-05,20\n1991,1991-02-01,25\n1992,1992-04-01,30\n"
    tables = maxima_of_text(tmp_path, text, year_start=10)
    assert floods_by_year(tables) == {1991: 25, 1992: 30}
    assert findings_of(tables, "conflicting_times")[["year", "severity"]].to_numpy().tolist() == [[1991, "serious"]]


@pytest.mark.parametrize("header", ["water year,month,day,peak", "wy,month,day,peak"])
def test_water_years_are_not_moved_a_second_time(tmp_path, header):
    text = f"{header}\n1990,11,5,20\n1991,2,1,25\n1992,12,1,30\n"
    assert floods_by_year(maxima_of_text(tmp_path, text, year_start=10)) == {1990: 20, 1991: 25, 1992: 30}


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("water_year_start", "{0}-10-01"),
        ("water year end", "{1}-09-30"),
        ("year start", "01/07/{0}"),
        ("year", "{1}-01-01"),
    ],
)
def test_a_year_that_is_written_as_its_first_or_last_day_is_named_after_its_end(tmp_path, name, cell):
    text = f"{name},peak\n" + "".join(f"{cell.format(year - 1, year)},{peak}\n" for year, peak in PEAKS.items())
    assert floods_by_year(maxima_of_text(tmp_path, text)) == PEAKS.to_dict()
