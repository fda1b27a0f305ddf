"""Files that release 0.2.0 misread or needlessly refused, against the answers that come with them."""

import io
import shlex

import pandas as pd
import pytest

import floodfreq
from floodfreq import InputError
from floodfreq.io.discharge import read_discharge
from floodfreq.io.options import ReadOptions

from support import command, findings_of, floods_by_year, shared

CFS = 0.3048**3
TABULATED = """side_tables.xlsx hydstra_total_qual.csv mostly_zero.csv chmi_qd.csv months_of_31_days.csv
unit_bracket.csv station_as_location.csv source.res.csv monthly_maxima.csv years_across.csv""".split()
BY_YEAR = {
    **dict.fromkeys(["wml_average_prec.xml", "nc_bounds_end.nc"], (300, 120, 140)),
    **dict.fromkeys(["nc_valid_range.nc", "nc_unsigned.nc", "nc_default_fill_short.nc"], (100, 120, 140)),
    **dict.fromkeys(["nc_1970.nc", "nve_versions.json"], (100, 120, 140)),
}
REFUSED = {
    "hydat_peaks_levels_only.csv": "water level",
    "geomet_peaks_levels_only.csv": "water level",
    "hydat_peaks_flow_minima_only.csv": "minima",
    "nc_cell_methods_min.nc": "minima",
    "waterml1.xml": "no time series of WaterML 2",
}
# What a finding of each kind must mention.
CODED = {
    "hydat_DLY_FLOWS.csv": {"ice": "B (ice"},
    "wsc_service_symbol.csv": {"ice": "B (ice", "estimated": "E (estimated) is on 5"},
    "zrxp_status.zrx": {"quality_code": "255"},
    "hubeau_raw.csv": {"provisional": "Donnée brute"},
    "nve_rejected_16.json": {"not_recommended": "16 (from a rejected", "estimated": "14 (missing, and filled"},
}
TESTED_BELOW = """bare_maxima.txt peak_10000.rdb daily_1000.csv AMS_138001.csv hydat_ANNUAL_INSTANT_PEAKS.csv
geomet_peaks.csv bom_915011A.xml usgs_peaks_R.csv usgs_peaks_numpy.csv usgs_daily_two_series.csv""".split()


def sample(name):
    return shared(f"formats/further/{name}")


def flags_of(name):
    return shlex.split(pd.read_csv(sample("cases.csv"), index_col="file")["options"].fillna("")[name])


def details(tables, kind):
    return " ".join(findings_of(tables, kind)["detail"])


def test_every_case_is_covered():
    assert set(pd.read_csv(sample("cases.csv"))["file"]) == {*TABULATED, *BY_YEAR, *REFUSED, *CODED, *TESTED_BELOW}


@pytest.mark.parametrize("name", TABULATED)
def test_the_command_prints_the_expected_maxima(name):
    flags = [] if name == "mostly_zero.csv" else flags_of(name)
    printed = pd.read_csv(io.StringIO(command("maxima", sample(name), *flags).stdout), dtype={"station": str})
    expected = pd.read_csv(sample("expected_maxima.csv"), dtype={"station": str}).query("file == @name")
    expected, maxima = (t.set_index(["station", "year", "duration_h"])["discharge_m3s"] for t in (expected, printed))
    assert maxima.to_dict() == pytest.approx(expected.to_dict(), rel=1e-4)


@pytest.mark.parametrize("name", BY_YEAR)
def test_the_floods_of_each_year(name):
    expected = dict(zip((2001, 2002, 2003), BY_YEAR[name], strict=True))
    assert floods_by_year(floodfreq.maxima(sample(name))) == pytest.approx(expected)


@pytest.mark.parametrize("name", REFUSED)
def test_no_option_overrules_what_the_rows_say(name):
    for options in ({}, {"unit": "m3/s", "holds": "maxima"}):
        with pytest.raises(InputError, match=REFUSED[name]):
            floodfreq.maxima(sample(name), **options)


@pytest.mark.parametrize("name", CODED)
def test_codes_are_reported(name):
    tables = floodfreq.maxima(sample(name))
    assert [words for kind, words in CODED[name].items() if words not in details(tables, kind)] == []


def test_the_bureaus_estimates_are_counted():
    findings = read_discharge(sample("bom_915011A.xml"), ReadOptions()).findings
    assert [finding.fields["count"] for finding in findings if finding.kind == "estimated.on_values"] == [172]


def test_a_mostly_dry_river_gets_a_fit_or_a_plain_refusal():
    result = command("fit", sample("mostly_zero.csv"), *flags_of("mostly_zero.csv"))
    assert result.returncode == 0 or "too many years are dry" in result.stderr
    assert "Error" not in result.stderr.removeprefix("Error")


def test_bare_maxima_are_fitted_without_tests_of_trend():
    assert "--holds maxima" in command("fit", sample("bare_maxima.txt")).stderr
    tables = floodfreq.fit(sample("bare_maxima.txt"), holds="maxima")
    floods = tables["annual_maxima"]["discharge_m3s"]
    assert (len(floods), floods.max(), floods.median()) == (30, 855, 345)
    assert tables["change_tests"].empty
    in_memory = floodfreq.fit(floods.tolist(), station="bare_maxima")
    pd.testing.assert_frame_equal(tables["return_levels"], in_memory["return_levels"])


@pytest.mark.parametrize(("name", "flood"), [("peak_10000.rdb", 10_000 * CFS), ("daily_1000.csv", 1000)])
def test_a_round_record_flood_is_kept(name, flood):
    assert floods_by_year(floodfreq.maxima(sample(name)))[1995] == pytest.approx(flood)


def test_the_mary_river_is_one_station_in_water_years():
    maxima = floodfreq.maxima(sample("AMS_138001.csv"))["annual_maxima"]
    assert maxima["year"].tolist() == list(range(1911, 2024))
    assert maxima["discharge_m3s"].max() == pytest.approx(9235.86)


@pytest.mark.parametrize("name", ["hydat_ANNUAL_INSTANT_PEAKS.csv", "geomet_peaks.csv"])
def test_canadian_peaks_are_the_rows_of_maximum_discharge(name):
    rows = pd.read_csv(sample("hydat_ANNUAL_INSTANT_PEAKS.csv")).query("DATA_TYPE == 'Q' and PEAK_CODE == 'H'")
    tables = floodfreq.maxima(sample(name))
    assert floods_by_year(tables, 0) == dict(zip(rows["YEAR"], rows["PEAK"], strict=True))
    assert findings_of(tables, "unit_assumed").empty


@pytest.mark.parametrize("name", ["usgs_peaks_R.csv", "usgs_peaks_numpy.csv"])
def test_every_qualifier_counts(name):
    tables = floodfreq.fit(sample(name), model="bulletin17c")
    assert findings_of(tables, "regulated")["year"].tolist() == [1983, 1984, 1985, 1992, 1995]
    assert findings_of(tables, "estimated")["year"].tolist() == [1980, 1983]
    assert findings_of(tables, "historic_peak")["year"].tolist() == [1980]
    said = " ".join(tables["screening"]["detail"])
    assert [word for word in ("YEARUNKNOWN", "EVENT", "ICE", "BACKWATER", "BLWMIN") if word not in said] == []


def test_of_two_series_the_long_one_is_read_and_the_note_leads_to_the_other():
    path = sample("usgs_daily_two_series.csv")
    rows = pd.read_csv(path, parse_dates=["time"])
    for series, flags in (("a", []), ("b", ["--series", "b"])):
        result = command("maxima", path, "--min-days", 30, *flags)
        own = rows[rows["time_series_id"] == series]
        expected = own.groupby(own["time"].dt.year)["value"].max() * CFS
        assert pd.read_csv(io.StringIO(result.stdout))["discharge_m3s"].tolist() == pytest.approx(expected.tolist())
        assert ("--series b" in result.stderr) == (series == "a")


def test_another_version_of_nves_series_can_be_chosen():
    assert list(floods_by_year(floodfreq.maxima(sample("nve_versions.json"), series=2))) == [2001]
