"""An agency's codes on annual peaks change the analysis as it intends, unless the user says otherwise."""

import numpy as np
import pytest

import floodfreq

from support import findings_of, floods_by_year, gev_sample, maxima_of_text

CFS = 0.3048**3
ORDINARY = {1980 + index: (round(flood * 30), "") for index, flood in enumerate(gev_sample(30))}
CODED = {1900: (21000, "7"), 1970: (30000, "3"), 1971: (25000, "O"), 1972: (900, "4"), 1973: (9000, "2,8")}
WORDS = {"7": "HISTORIC", "3": "DAMFAILURE", "O": "OPPORTUNISTIC", "4": "LESSTHAN", "2,8": "ESTIMATED, GREATERTHAN"}
SPELT = {"7": "historic", "3": "Dam failure", "O": "opportunistic", "4": "<", "2,8": "greater than"}
WRITERS = {
    "rdb": ("agency_cd\tsite_no\tpeak_dt\tpeak_va\tpeak_cd\n", lambda y, q, c: f"USGS\t01\t{y}-03-04\t{q}\t{c}\n"),
    "watstore": ("", lambda y, q, c: f"3{'01234567':15}{y}0304{q:7}{c.replace(',', '')}\n"),
    "water data": (
        "monitoring_location_id,parameter_code,unit_of_measure,value,time,water_year,qualifier\n",
        lambda y, q, c: f'USGS-01,00060,ft^3/s,{q},{y}-03-04,{y},"{WORDS.get(c, "")}"\n',
    ),
    "plain": ("year,peak (cfs),remark\n", lambda y, q, c: f"{y},{q},{SPELT.get(c, '')}\n"),
}


def text_of(layout, peaks):
    header, row = WRITERS[layout]
    return header + "".join(row(year, *peak) for year, peak in peaks.items())


@pytest.mark.parametrize("layout", WRITERS)
def test_each_code_has_its_effect_and_is_reported(tmp_path, layout):
    tables = maxima_of_text(tmp_path, text_of(layout, CODED | ORDINARY))
    assert set(floods_by_year(tables)) == {*ORDINARY, 1972, 1973}
    bounds = tables["history"].set_index("first_year")[["lower_m3s", "upper_m3s"]] / CFS
    np.testing.assert_allclose(bounds.loc[[1900, 1972, 1973]], [[21000, 21000], [np.nan, 900], [9000, np.nan]])
    reported = {
        "historic_peak": [1900],
        "dam_failure": [1970],
        "opportunistic_peak": [1971],
        "censored_peak": [1972, 1973],
    }
    assert {kind: findings_of(tables, kind)["year"].tolist() for kind in reported} == reported


@pytest.mark.parametrize("layout", WRITERS)
def test_each_rule_can_be_switched_off(tmp_path, layout):
    text = text_of(layout, CODED | ORDINARY)
    for rule, year in {"historic": 1900, "dam_failure": 1970, "opportunistic": 1971}.items():
        assert set(floods_by_year(maxima_of_text(tmp_path, text, keep=rule))) == {*ORDINARY, 1972, 1973, year}
    assert "history" not in maxima_of_text(tmp_path, text, keep="historic,less_than,greater_than")


def test_a_dam_failure_neither_raises_the_design_flood_nor_hides_its_years_own_peak(tmp_path):
    (tmp_path / "a").write_text(text_of("rdb", ORDINARY))
    (tmp_path / "b").write_text(text_of("rdb", ORDINARY) + WRITERS["rdb"][1](1985, 90000, "3"))
    assert floodfreq.fit(tmp_path / "a")["return_levels"].equals(floodfreq.fit(tmp_path / "b")["return_levels"])


def test_signs_in_the_cells_are_bounds(tmp_path):
    tables = maxima_of_text(tmp_path, "year,peak\n2001,<5\n2002,7\n2003,> 90\n")
    assert floods_by_year(tables) == {2001: 5, 2002: 7, 2003: 90}
    np.testing.assert_array_equal(tables["history"][["lower_m3s", "upper_m3s"]], [[np.nan, 5], [90, np.nan]])


@pytest.mark.parametrize(
    ("header", "usual", "coded", "findings"),
    [
        (
            "# GRDC-No.: 1\nYYYY-MM-DD;hh:mm; Original; Calculated; Flag",
            "--:--;2;2;-999",
            "--:--;9;9;99",
            ["not_recommended"],
        ),
        ("Tidspunkt;Vannføring (m³/s);Korrigert;Kontrollert", "2;0;3", "9;1;1", ["estimated", "provisional"]),
    ],
)
def test_flags_of_a_record_reach_the_screening(tmp_path, header, usual, coded, findings):
    days = np.arange("2001-01-01", "2002-01-01", dtype="datetime64[D]")
    rows = [f"{day};{coded if day == days[99] else usual}" for day in days]
    tables = maxima_of_text(tmp_path, "\n".join([header, *rows]))
    assert [findings_of(tables, kind)["year"].dropna().tolist() for kind in findings] == [[2001]] * len(findings)
