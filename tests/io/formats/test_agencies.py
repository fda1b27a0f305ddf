"""The agencies' formats beyond their samples. All values here are invented."""

import json

import pandas as pd
import pytest

from floodfreq import InputError

from support import findings_of, floods_by_year, maxima_of_text

CFS = 0.3048**3
DAYS = pd.date_range("2000-01-01", "2000-12-31")
FLOW = {day: 90 if day == pd.Timestamp("2000-05-17") else 1 + day.day % 7 for day in DAYS}


def lines(pattern):
    return "".join(pattern.format(day=day, flow=flow) + "\n" for day, flow in FLOW.items())


def stations_and_floods(tables):
    return dict(zip(tables["annual_maxima"]["station"], tables["annual_maxima"]["discharge_m3s"], strict=True))


def usgs_block(site, names, pattern):
    return f"#\nagency_cd\tsite_no\tdatetime\t{names}\n5s\t15s\t20d\t14n\t10s\n" + lines(
        f"USGS\t{site}\t{{day:%F}}\t{pattern}"
    )


WSC_BY_MONTH = "ID,PARAM,TYPE,YEAR,DD," + ",".join(f"{month:%b},SYM" for month in DAYS[DAYS.day == 1]) + "\n"
for day in range(1, 32):
    cells = {date.month: flow for date, flow in FLOW.items() if date.day == day}
    WSC_BY_MONTH += f"01AB002,1,1,2000,{day}," + ",".join(f"{cells.get(month, '')}," for month in range(1, 13)) + "\n"

RECORDS = {
    "usgs without comments or widths": (
        "agency_cd\tsite_no\tdatetime\t01_00060_00003\n" + lines("USGS\t007\t{day:%F}\t{flow}"),
        {"007": 90 * CFS},
    ),
    "usgs with level and daily extremes first": (
        usgs_block("007", "1_00065_00003\t2_00060_00001\t3_00060_00003", "3.1\t999\t{flow}"),
        {"007": 90 * CFS},
    ),
    "usgs with a block for each site": (
        usgs_block("007", "1_00060_00003\t1_00060_00003_cd", "{flow}\tA")
        + usgs_block("008", "2_00065_00003\t2_00065_00003_cd", "3.1\tA")
        + usgs_block("009", "4_00010_00003\t3_00060_00003", "500\t{flow}0"),
        {"007": 90 * CFS, "009": 900 * CFS},
    ),
    "grdc, older layout": (
        "# GRDC-No.: 123\n# DATA\nYYYY-MM-DD;hh:mm; Original; Calculated; Flag\n"
        + lines("{day:%F};--:--; {flow}; -999.000; -999"),
        {"123": 90},
    ),
    "grdc without its header": (lines("{day:%F};--:--; {flow}.000"), {"river": 90}),
    "sildre in English with a footer": (
        "#Elv, 1.2.0, Discharge, day\nTime;Discharge (m³/s);Corrected;Controlled\n"
        + lines("{day:%F} 11:00:00Z;{flow},5;0;3")
        + "\n#Percentiles\nDay;Month;0;50;75;90;100\n01;01;1;2;3;4;500\n",
        {"1.2.0": 90.5},
    ),
    "sildre without its title": (
        "Tidspunkt;Vannføring (m³/s);Korrigert;Kontrollert\n" + lines("{day:%F} 11:00:00Z;{flow};0;3"),
        {"river": 90},
    ),
    "wsc, reordered, levels first": (
        "Date,SYM,Value,PARAM,ID\n"
        + lines("{day:%Y/%m/%d},,500,2,01AB002")
        + lines("{day:%Y/%m/%d},B,{flow},1,01AB002"),
        {"01AB002": 90},
    ),
    "wsc by day of the year": (
        " ID,PARAM,YEAR,DD,Value,SYM\n" + lines("01AB002,1,2000,{day.day_of_year},{flow},"),
        {"01AB002": 90},
    ),
    "wsc by month": (WSC_BY_MONTH, {"01AB002": 90}),
    "smhi with a station number": (
        "Stationsnamn;Stationsnummer\nÄLV;42\n\nDatum (svensk sommartid);Vattenföring (Dygn);Kvalitet\n"
        + lines("{day:%F};{flow};Y"),
        {"42": 90},
    ),
    "camels with missing days": (
        "01013500 1999 12 31  -999.00 M\n" + lines("01013500 {day:%Y %m %d} {flow:8.2f} A"),
        {"01013500": 90 * CFS},
    ),
    "hydra with padding and a comment": (
        "# exported\n" + lines("{day:%Y%m%d}/1200    {flow:.3f}") + "\n",
        {"river": 90},
    ),
}


@pytest.mark.parametrize("case", RECORDS)
def test_records(tmp_path, case):
    text, expected = RECORDS[case]
    tables = maxima_of_text(tmp_path, text)
    assert stations_and_floods(tables) == pytest.approx(expected)
    assert set(tables["annual_maxima"]["time"]) == {"2000-05-17 12:00"}


@pytest.mark.parametrize(
    "text",
    [
        usgs_block("007", "1_00065_00003\t1_00065_00003_cd", "{flow}\tA"),
        "ID,PARAM,Date,Value,SYM\n" + lines("01AB002,2,{day:%F},{flow},"),
        "Datum;Vattenstånd (Dygn);Kvalitet\n" + lines("{day:%F};{flow};G"),
    ],
    ids=["usgs", "wsc", "smhi"],
)
def test_water_level_is_refused_by_name(tmp_path, text):
    with pytest.raises(InputError, match="water level"):
        maxima_of_text(tmp_path, text)


def test_caravan_is_in_millimetres_a_day_whatever_its_headers_spelling(tmp_path):
    text = "Date,Streamflow,Total Precipitation Sum\n" + lines("{day:%F},{flow},300")
    assert floods_by_year(maxima_of_text(tmp_path, text, area=86.4)) == {2000: pytest.approx(90)}


def test_usgs_peaks_with_partial_dates_and_historical_rows(tmp_path):
    rows = [
        "1828-00-00\t\t7",
        "1869-07\t900\t7,Bd",
        "1953-00-00\t500\tBm",
        "1953-11-00\t400\t",
        "1955-09-30\t300\t6",
        "1955-10-01\t200\t2",
    ]
    text = "agency_cd\tsite_no\tpeak_dt\tpeak_va\tpeak_cd\n" + "".join(f"USGS\t007\t{row}\n" for row in rows)
    tables = maxima_of_text(tmp_path, text, year_start=1)
    expected = {1953: 500, 1954: 400, 1955: 300, 1956: 200}
    assert floods_by_year(tables, 0) == pytest.approx({year: flow * CFS for year, flow in expected.items()})
    assert tables["annual_maxima"]["time"].tolist()[:2] == ["1953", "1953-11"]
    assert tables["history"].set_index("first_year")["lower_m3s"].to_dict() == pytest.approx({1869: 900 * CFS})
    reported = {
        kind: findings_of(tables, kind)["year"].tolist()
        for kind in ("year_dropped", "historic_peak", "regulated", "estimated")
    }
    assert reported == {"year_dropped": [1828], "historic_peak": [1869], "regulated": [1955], "estimated": [1956]}
    assert len(findings_of(tables, "year_start_kept")) == 1


WINFAP = (
    "[STATION NUMBER]\n42\n[END]\n{blocks}[AM Values]\n13 Mar 1970, 10, 1\n24 Nov 1970, 20, 1\n"
    "27 Jan 1972, 30,\n01 Oct 1973, 40, 1\n11 Feb 1974, 50, -9999\n[END]\n"
)


def test_winfap_leaves_out_rejected_years_which_it_names_by_their_start(tmp_path):
    tables = maxima_of_text(tmp_path, WINFAP.format(blocks="[AM Rejected]\n1969,1970\n1973,1973\n[END]\n"))
    assert floods_by_year(tables) == {1972: 30, 1973: 40}
    assert findings_of(tables, "rejected")["year"].tolist() == [1970, 1971, 1974]


@pytest.mark.parametrize(("time", "year"), [("08:45:00Z", 1973), ("09:00:00Z", 1974)])
def test_winfaps_year_turns_at_nine(tmp_path, time, year):
    assert floods_by_year(maxima_of_text(tmp_path, f"[AM Values]\n1973-10-01 {time},40,1\n[END]\n")) == {year: 40}


def hydapi(**changes):
    observations = [
        {"time": f"{day:%F}T11:00:00Z", "value": None if day.day == 1 else flow} for day, flow in FLOW.items()
    ]
    return {"stationId": "1.2.0", "parameter": 1001, "unit": "m³/s", "observations": observations} | changes


def test_hydapi_reads_nulls_and_the_latest_version(tmp_path):
    text = json.dumps({"data": [hydapi(serieVersionNo=2, unit="l/s"), hydapi(serieVersionNo=1)]})
    tables = maxima_of_text(tmp_path, text)
    assert floods_by_year(tables) == {2000: pytest.approx(0.09)}
    assert tables["coverage"]["days"].tolist() == [354]


@pytest.mark.parametrize(
    "text", ['{"a": 1}', '{"data": [1]}', '{"data": [{"observations": [{}], "parameter": 1001}]}', '{"data": [']
)
def test_other_json_is_refused(tmp_path, text):
    with pytest.raises(InputError, match="JSON"):
        maxima_of_text(tmp_path, text)
