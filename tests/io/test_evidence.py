"""A known record, written in many ways, is read rightly or refused. It is never read wrongly."""

import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from floodfreq import InputError

from support import findings_of, floods_by_year, hourly_flow, maxima_of_text

FLOW = hourly_flow("2001-01-01", "2002-12-31", freq="D")
TRUTH = FLOW.groupby(FLOW.index.year).max().to_dict()
AREA = 500
# How many of each unit make 1 m³/s, from the definitions.
UNITS = {
    **dict.fromkeys(["m3/s", "m³/s", "m^3/s", "m3 s-1", "cumecs", "m3/sec", "m³·s⁻¹", "cubic metres per second"], 1),
    **dict.fromkeys(["l/s", "L/s", "L s-1", "litres per second", "dm3/s"], 1000),
    **dict.fromkeys(["cfs", "ft3/s", "ft^3/s", "cubic feet per second"], 1 / 0.3048**3),
    **dict.fromkeys(["mm/day", "mm/d", "mm d-1", "mm"], 86.4 / AREA),
    **{"ML/day": 86.4, "ML": 86.4, "l/s/km2": 1000 / AREA, "m3/h": 3600, "kcfs": 1e-3 / 0.3048**3},
}
ODD_UNITS = {"1000 m3/s": 1e-3, "10^3 l/s": 1, "m3/s x 10": 10, "mgd": 22.8, "acre-ft/day": 70, "GL/day": 0.0864}
ODD_UNITS |= {"in/day": 3.4 / AREA, "hm3": 0.0864, "gal/min": 15850, "m3/month": 2.6e6, "cfs/mi2": 91 / AREA}
NAMES = ["discharge", "Flow", "Q", "Qobs", "Abfluss", "débit", "caudal", "value", "Bulken", "mean daily flow"]
_NOISE = np.random.default_rng(0).random(FLOW.size)
OTHERS = {
    "stage (m)": FLOW**0.4,
    "water_level_obs": 100 * FLOW**0.4,
    "H": FLOW**0.4,
    "precipitation_mean": 40 * _NOISE,
    "rain (mm/day)": 40 * _NOISE,
    "P": 40 * _NOISE,
    "TAIR": 30 * _NOISE - 10,
    "water temp (°C)": 20 * _NOISE,
    "PET (mm)": 4 * _NOISE,
    "quality_code": (140 * _NOISE).round(),
    "flood_code": FLOW.index.year,
    "episode": FLOW.index.year,
    "no": np.arange(FLOW.size),
}
ABOUT_FLOW = {"Qsim": 2 * FLOW, "discharge_min": FLOW / 2, "baseflow (m3/s)": FLOW / 3}
PLACES = ["(name)", "[name]", "title", "keyed title", "unit row", "unit column", "variable column", "cell"]
LAYOUTS = ["date", "ymd", "day of year", "long"]


def written(name, unit, factor, place, layout, others, delimiter, remarks):
    days, values = FLOW.index, (FLOW * factor).map("{:.7g}".format)
    columns = {
        "date": {"date": days.strftime("%F")},
        "ymd": {"YYYY": days.year, "MM": days.month, "DD": days.day},
        "day of year": {"year": days.year, "doy": days.day_of_year},
        "long": {"station": "river", "time": days.strftime("%d.%m.%Y")},
    }[layout]
    header = {"(name)": f"{name} ({unit})", "[name]": f"{name} [{unit}]"}.get(place, name)
    columns |= {other: np.round((OTHERS | ABOUT_FLOW)[other], 2) for other in others[::2]}
    columns[header] = values + f" {unit}" if place == "cell" else values
    columns |= {other: np.round((OTHERS | ABOUT_FLOW)[other], 2) for other in others[1::2]}
    columns |= {"unit column": {"unit": unit}, "variable column": {"parameter": f"Discharge ({unit})"}}.get(place, {})
    head, *rows = pd.DataFrame(columns, days).to_csv(index=False, sep=delimiter).splitlines()
    if place == "unit row":
        rows.insert(0, delimiter.join(f"[{unit}]" if column == header else "[-]" for column in columns))
    titles = {"title": [f"Daily discharge in {unit}"], "keyed title": [f"Unit:{delimiter}{unit}"]}.get(place, [])
    return "\n".join([*titles, *(f"Remark{delimiter}{number}" for number in range(remarks)), head, *rows])


def floods_or_refusal(folder, text, **options):
    try:
        tables = maxima_of_text(folder, text, area=AREA, **options)
    except InputError as error:
        return str(error)
    assert set(tables["annual_maxima"]["station"]) == {"river"}
    return floods_by_year(tables)


@pytest.mark.long_simulation
@settings(max_examples=150)
@example("value", ("cubic metres per second", 1), "cell", "date", ["Qsim"], ",", 0)
@given(
    st.sampled_from(NAMES),
    st.sampled_from([*(UNITS | ODD_UNITS).items()]),
    st.sampled_from(PLACES),
    st.sampled_from(LAYOUTS),
    st.lists(st.sampled_from([*OTHERS, *ABOUT_FLOW]), max_size=3, unique=True),
    st.sampled_from(",;\t"),
    st.sampled_from([0, 0, 3, 450]),
)
def test_a_record_is_right_or_refused(tmp_path_factory, name, unit, place, layout, others, delimiter, remarks):
    text = written(name, *unit, place, layout, others, delimiter, remarks)
    result = floods_or_refusal(tmp_path_factory.mktemp("known"), text)
    assert isinstance(result, str) or result == pytest.approx(TRUTH, rel=1e-5)


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("unit", ["l/s", "ft^3/s", "mm/day", "m3 s-1", "mm"])
def test_a_known_unit_is_read_wherever_it_stands(tmp_path, place, unit):
    text = written("Flow", unit, UNITS[unit], place, "date", ["stage (m)", "P"], ";", 0)
    assert floods_or_refusal(tmp_path, text) == pytest.approx(TRUTH, rel=1e-5)


@pytest.mark.parametrize("unit", UNITS)
def test_every_spelling_of_a_unit(tmp_path, unit):
    text = written("Q", unit, UNITS[unit], "(name)", "date", [], ",", 0)
    assert floods_or_refusal(tmp_path, text) == pytest.approx(TRUTH, rel=1e-5)


@pytest.mark.parametrize("unit", ODD_UNITS)
def test_an_unknown_unit_is_not_overruled_by_the_option(tmp_path, unit):
    text = written("Q", unit, ODD_UNITS[unit], "(name)", "date", [], ",", 0)
    assert "is unknown" in floods_or_refusal(tmp_path, text, unit="m3/s")


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("remarks", [0, 150, 390, 5000])
def test_metadata_may_have_any_length(tmp_path, layout, remarks):
    text = written("value", "l/s", 1000, "keyed title", layout, [], ";", remarks)
    assert floods_or_refusal(tmp_path, text) == pytest.approx(TRUTH)


@given(st.lists(st.sampled_from([*OTHERS]), min_size=1, max_size=4, unique=True))
def test_other_quantities_are_never_read_as_discharge(tmp_path_factory, others):
    table = pd.DataFrame({name: np.round(OTHERS[name], 2) for name in others}, FLOW.index)
    assert isinstance(floods_or_refusal(tmp_path_factory.mktemp("other"), table.to_csv()), str)


@pytest.mark.parametrize(
    ("title", "header", "cell"),
    [
        ("Parameter: Water level\n", "value", ""),
        ("# Wasserstand Köln\n", "Wert", ""),
        ("Unit;cm\n", "value", ""),
        ("dataType,parameter,Rainfall\ndataType,units,mm\n", "value", ""),
        ("", "value,unit", ",m"),
        ("", "value,parameter_cd", ",00065"),
        ("", "value,variable", ",Air temperature"),
        ("", "value", " cm"),
        ("", "value (stage)", ""),
    ],
)
def test_a_file_that_says_it_holds_something_else_is_refused_whatever_the_options(tmp_path, title, header, cell):
    text = f"{title}date,{header}\n" + "".join(f"{day:%F},{value}{cell}\n" for day, value in FLOW.items())
    for options in ({}, {"unit": "m3/s"}, {"unit": "m3/s", "column": header.split(",")[0]}):
        assert "it holds" in floods_or_refusal(tmp_path, text, **options)


@pytest.mark.parametrize(
    ("names", "stations"),
    [
        ({"Bulken": 1, "Losna": 2}, {"Bulken": 1, "Losna": 2}),
        (dict(zip("ABCDE", range(1, 6), strict=True)), dict(zip("ABCDE", range(1, 6), strict=True))),
        ({"Snow Creek": 1, "Peak Creek": 2, "rain": 3}, {"Snow Creek": 1, "Peak Creek": 2}),
        ({"Q_upstream": 1, "Q_downstream": 2}, {"Q_upstream": 1, "Q_downstream": 2}),
        ({"Bulken (mm/d)": 9, "Bulken (m3/s)": 1, "Losna (l/s)": 2000}, {"Bulken": 1, "Losna": 2}),
        ({"runoff_mm": 9, "flow_m3s": 1}, {"river": 1}),
        ({"Q_obs": 1, "Q_hbv": 2, "Q_gr4j": 3}, {"river": 1}),
        ({"obs": 1, "sim": 2}, {"river": 1}),
        ({"mean": 1, "max": 2, "min": 0.5}, {"river": 1}),
    ],
)
def test_columns_are_stations_only_if_they_look_like_stations(tmp_path, names, stations):
    tables = maxima_of_text(tmp_path, pd.DataFrame({name: FLOW * factor for name, factor in names.items()}).to_csv())
    floods = tables["annual_maxima"].query("year == 2001").set_index("station")["discharge_m3s"] / TRUTH[2001]
    assert floods.to_dict() == pytest.approx(stations)
    assert tables["screening"]["finding"].isin(["columns_assumed", "columns_ignored"]).any()


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("year,annual mean flow", "does not hold each year's largest"),
        ("year,minimum flow", "does not hold each year's largest"),
        ("year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec", "columns are months"),
        ("year,inflow,outflow", "several columns"),
    ],
)
def test_yearly_tables_of_something_else_are_refused(tmp_path, header, message):
    rows = [str(year) + f",{year % 7 + 0.5}" * header.count(",") for year in range(1990, 2010)]
    with pytest.raises(InputError, match=f"line 1: .*{message}"):
        maxima_of_text(tmp_path, "\n".join([header, *rows]))


def calendars():
    days = FLOW.rename("q").to_frame().assign(year=FLOW.index.year, month=FLOW.index.month, day=FLOW.index.day)
    by_month = days.pivot(index=["year", "month"], columns="day", values="q")
    yield by_month.to_csv()
    yield by_month.add_prefix("FLOW").to_csv(na_rep="-999")
    for pattern in ("%b-%y", "%Y-%m", "%m/%d/%Y", "%d/%m/%Y"):
        yield by_month.set_axis(pd.date_range("2001", "2002-12", freq="MS").strftime(pattern)).to_csv()
    by_day = days.pivot(index=["year", "day"], columns="month", values="q")
    yield by_day.set_axis(pd.date_range("2001", periods=12, freq="MS").strftime("%b"), axis=1).to_csv()
    yield days[["day", "month", "year", "q"]].to_csv(header=False, index=False, sep=" ")
    yield days.assign(id="river")[["id", "year", "month", "day", "q"]].to_csv(header=False, index=False)


@pytest.mark.parametrize("text", list(calendars()), ids=lambda text: text[:30])
def test_calendars_and_tables_without_a_header(tmp_path, text):
    tables = maxima_of_text(tmp_path, text)
    assert floods_by_year(tables) == TRUTH
    assert tables["annual_maxima"]["time"].str[:10].tolist() == [f"{FLOW[str(year)].idxmax():%F}" for year in TRUTH]
    assert tables["coverage"]["days"].tolist() == [365, 365]


@pytest.mark.parametrize(
    ("names", "is_joined"), [(("2001", "2002"), True), (("Bulken", "Losna"), False), (("2034", "2056"), False)]
)
def test_sheets_are_joined_only_if_they_are_years(tmp_path, names, is_joined):
    with pd.ExcelWriter(buffer := io.BytesIO()) as book:
        for name, year in zip(names, TRUTH, strict=True):
            FLOW[str(year)].to_excel(book, sheet_name=name)
    result = floods_or_refusal(tmp_path, buffer.getvalue())
    assert result == TRUTH if is_joined else "several sheets" in result


def test_an_old_workbook_keeps_dates_and_the_zeros_of_ids(tmp_path):
    import xlwt

    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    styles = [xlwt.easyxf(num_format_str=style) for style in ("00000000", "DD/MM/YYYY", "0.0")]
    rows = [("station", "date", "flow (l/s)"), *((4165500, day, 1000 * value) for day, value in FLOW.items())]
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell, styles[column])
    book.save(buffer := io.BytesIO())
    tables = maxima_of_text(tmp_path, buffer.getvalue())
    assert floods_by_year(tables) == pytest.approx(TRUTH)
    assert set(tables["annual_maxima"]["station"]) == {"04165500"}


def test_a_unit_in_the_files_name_is_used_and_said(tmp_path):
    tables = maxima_of_text(tmp_path, (FLOW * UNITS["cfs"]).rename("flow").to_csv(), "river_cfs.csv")
    assert floods_by_year(tables) == pytest.approx(TRUTH)
    assert "file's name" in findings_of(tables, "unit_assumed")["detail"].item()


@pytest.mark.parametrize(
    "code", [-99.99, -777, -1, -999 * 0.3048**3, -28316.8, -9.999, -1.7627, 99999, 28316.8, 9.97e36]
)
def test_missing_codes_in_any_unit_are_missing(tmp_path, code):
    tables = maxima_of_text(tmp_path, FLOW.mask(FLOW.index > "2002-06", code).to_csv())
    assert floods_by_year(tables) == {2001: TRUTH[2001]}
    assert f"{code:g}" in findings_of(tables, "missing_values")["detail"].item()


def test_flow_that_turns_with_the_tide_is_data(tmp_path):
    tables = maxima_of_text(tmp_path, (FLOW - FLOW.median()).round(1).to_csv())
    assert tables["coverage"]["days"].tolist() == [365, 365]
