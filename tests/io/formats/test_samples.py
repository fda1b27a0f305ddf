"""Files as agencies deliver them, against the answers that come with them."""

import numpy as np
import pandas as pd
import pytest

import floodfreq

from support import findings_of, shared

CASES = {
    "usgs_daily_04165500.txt": ("04165500", {}),
    "usgs_peaks_03335500.txt": ("03335500", {}),
    "sildre_daily_62.5.csv": ("62.5.0", {}),
    "09512280_streamflow_qc.txt": ("09512280", {}),
    "caravan_camelslx_054.csv": ("caravan_camelslx_054", {"area": 40.87}),
    "37017.AM": ("37017", {}),
    "wsc_02GA010.csv": ("02GA010", {}),
    "smhi_1111.csv": ("1111", {}),
    "9999001_Q_Day.Cmd.txt": ("9999001", {}),
}


def read(name, **options):
    return floodfreq.maxima(shared(f"formats/{name}"), **options)


@pytest.mark.parametrize("name", CASES)
def test_maxima_are_as_expected(name):
    station, options = CASES[name]
    tables = read(name, **options)
    expected = pd.read_csv(shared("formats/expected_maxima.csv")).query("file == @name")
    both = expected.merge(tables["annual_maxima"], on=["year", "duration_h"])
    assert len(both) == len(expected) > 0
    np.testing.assert_allclose(both["discharge_m3s_y"], both["discharge_m3s_x"], rtol=1e-3)
    assert set(tables["annual_maxima"]["station"]) == {station}
    assert tables["annual_maxima"]["duration_h"].nunique() == 1
    assert findings_of(tables, "unit_assumed").empty


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("usgs_instant_03287500.txt", "no year is complete"),
        ("hydapi_mixed.json", "no year is complete"),
        ("sildre_stage_62.115.csv", "water level"),
        ("hydapi_stage.json", "water level"),
        ("caravan_camelslx_054.csv", "Give area"),
        ("flowAtlantic.rda", "not a text, xlsx or Parquet file"),
    ],
)
def test_refusals_name_the_cause(name, message):
    with pytest.raises(floodfreq.InputError, match=message):
        read(name)


def test_usgs_instantaneous_values():
    name = "usgs_instant_03287500.txt"
    raw = pd.read_csv(shared(f"formats/{name}"), sep="\t", comment="#").iloc[1:]
    tables = read(name, min_days=60, durations=[0])
    (row,) = tables["annual_maxima"].itertuples()
    assert (row.station, row.year) == ("03287500", 2014)
    assert row.discharge_m3s == pytest.approx(raw["02_00060"].astype(float).max() * 0.3048**3)


def test_sildre_hourly_values_have_one_complete_year_from_july():
    assert set(read("sildre_hourly_62.5.csv", year_start=7)["annual_maxima"]["year"]) == {2025}


def test_hydapi_gives_its_two_discharge_series_alone():
    maxima = read("hydapi_mixed.json", min_days=5)["annual_maxima"]
    assert set(maxima["station"]) == {"6.10.0", "2.13.0"}
    assert maxima["discharge_m3s"].max() < 10  # levels and volumes are in the hundreds


@pytest.mark.parametrize(
    ("name", "finding", "years"), [("usgs_peaks_03335500.txt", "regulated", 52), ("wsc_02GA010.csv", "ice", 3)]
)
def test_codes_are_reported(name, finding, years):
    assert findings_of(read(name), finding)["year"].count() == years
