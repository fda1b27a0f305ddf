"""Further agencies' files and users' own layouts, against the answers that come with them."""

import gzip
import re
import shlex

import numpy as np
import pandas as pd
import pytest

import floodfreq
from floodfreq import InputError
from floodfreq.io.discharge import formats_read
from floodfreq.io.tables import source

from support import ROOT, findings_of, maxima_of_text, shared
from support import floodfreq as command

REFUSED = {
    "fr_flood_code_column.csv": r"line \d+: column 'debit_moyen_journalier.*more than any river",
    "winfap_37017.PT": r"peaks over a threshold.*\.AM file",
    "nrfa_pot_17002.csv": "peaks over a threshold.*daily record",
    "zrxp_stage.zrx": "water level",
    "ea_explorer_level.csv": "line 2: it holds water level",
}
READ = """camels_gb_12007.csv camels_de_DE110000.csv camels_us_model_output.txt ehyd_207373.csv hzb_207373.txt
gkd_15325004.csv ana_87170000.csv watstore_04040000.txt peakfqsa.spc headerless_ymd.dat two_units.csv foen.csv
headerless_station_year_peak.txt jp_mlit_2004.dat usgs_peaks.xls usgs_peaks_date_and_year.xlsx month_by_day.xlsx
sheet_per_year.xlsx usgs_waterdata_daily.csv dataretrieval_py.csv dataretrieval_renamed.csv zrxp_litres.zrx
zrxp_rinval.zrx lamah_ID_1.csv hubeau_obs_elab.csv camels_fr.csv usgs_two_series.rdb converted_missing_code.csv
usgs_waterdata_peaks.csv hydat_annual_stats.csv waterml2.xml caravan_like.nc""".split()
STATE_NO_UNIT = ["headerless_ymd.dat", "month_by_day.xlsx", "sheet_per_year.xlsx", "zrxp_rinval.zrx"]


def sample(name):
    return shared(f"formats/more/{name}")


def options_of(name):
    words = shlex.split(pd.read_csv(sample("cases.csv"), index_col="file")["options"].fillna("")[name])
    options = {flag[2:].replace("-", "_"): value for flag, value in zip(words[::2], words[1::2], strict=True)}
    return options | ({"area": float(options["area"])} if "area" in options else {})


def read(name, **options):
    return floodfreq.maxima(sample(name), **options_of(name) | options)


def test_every_case_is_covered():
    assert set(pd.read_csv(sample("cases.csv"))["file"]) == {*READ, *REFUSED, "unit_switch.csv"}


@pytest.mark.parametrize("name", READ)
def test_maxima_are_as_expected(name):
    tables, key = read(name), ["station", "year", "duration_h"]
    expected = pd.read_csv(sample("expected_maxima.csv"), dtype={"station": str}).query("file == @name")
    expected, maxima = (table.set_index(key)["discharge_m3s"] for table in (expected, tables["annual_maxima"]))
    assert maxima.to_dict() == pytest.approx(expected.to_dict(), rel=1e-4)
    assert findings_of(tables, "unit_assumed").empty == (name not in STATE_NO_UNIT)


@pytest.mark.parametrize("name", REFUSED)
def test_refusals_name_the_cause_and_no_unit_overrules_them(name):
    for options in ({}, {"unit": "m3/s"}):
        with pytest.raises(InputError, match=REFUSED[name]):
            read(name, **options)


def test_a_year_in_another_unit_is_kept_and_flagged():
    tables = read("unit_switch.csv")
    assert tables["annual_maxima"].set_index("year").loc[2003, "discharge_m3s"] == pytest.approx(0.172)
    assert findings_of(tables, "unit_change")["year"].tolist() == [2003]


@pytest.mark.parametrize("name", [name for name in READ if name.endswith(".csv")])
def test_no_choice_of_column_gives_a_wrong_multiple(name):
    """A user who follows any advice on --column gets the same floods, a daily peak, or a refusal."""
    right = read(name)["annual_maxima"]["discharge_m3s"].median()
    lines = sample(name).read_text(encoding="latin-1").splitlines()[:15]
    for column in set(re.findall(r"\w*(?:discharge_vol|resultat|00060|Flow|tsd_q|Wert|value)\w*", " ".join(lines))):
        try:
            flood = read(name, column=column)["annual_maxima"]["discharge_m3s"].median()
        except InputError:
            continue
        assert 0.5 < flood / right < 2, column


@pytest.mark.parametrize(
    "name", ["usgs_waterdata_daily.csv", "dataretrieval_py.csv", "foen.csv", "zrxp_litres.zrx", "hubeau_obs_elab.csv"]
)
def test_a_unit_that_contradicts_the_file_is_refused(name):
    with pytest.raises(InputError, match=r"the file states .*, but m³/s was given"):
        read(name, unit="m3/s")


@pytest.mark.parametrize("name", [*READ, *REFUSED])
def test_a_cut_or_garbled_file_gives_data_or_our_own_error(tmp_path, name):
    data, rng, options = sample(name).read_bytes(), np.random.default_rng(1), options_of(name)
    options |= {"min_days": 1}
    if not name.endswith((".xls", ".xlsx", ".nc", ".xml")):
        data = data[: data.find(b"\n", 6000) + 1 or None]
    outcomes = set()
    for attempt in range(12):
        damaged = bytearray(data[: rng.integers(len(data))] if attempt % 3 == 0 else data)
        for _ in range(attempt % 4 * 2 if damaged else 0):
            at = rng.integers(min(len(damaged), rng.choice([300, 1500, 10**6])))
            junk = rng.choice(
                [b"", b"\n", b'"', b";", b",", b" ", b"-", b"9" * 25, b"x", b"\xff", b"<", b"1e999", b"#"]
            )
            damaged[at : at + rng.integers(4)] = junk
        try:
            floods = maxima_of_text(tmp_path, bytes(damaged), name, **options)["annual_maxima"]["discharge_m3s"]
            outcomes.add(bool(np.isfinite(floods).all()))
        except InputError as error:
            outcomes.add(name in str(error))
    assert outcomes == {True}


@pytest.mark.parametrize("name", READ)
@pytest.mark.parametrize("limit", ["MAX_ROWS", "MAX_UNPACKED_BYTES"])
def test_the_limits_hold_for_each_format(tmp_path, monkeypatch, name, limit):
    monkeypatch.setattr(source, limit, 5)
    with pytest.raises(InputError, match="the limit of"):
        maxima_of_text(tmp_path, gzip.compress(sample(name).read_bytes()), name, **options_of(name))


def test_the_command_and_the_manual_list_every_format():
    listed, manual = command("formats").stdout, (ROOT / "docs/formats.md").read_text(encoding="utf-8")
    assert len(formats_read()) > 20
    assert [name for name in formats_read() if name not in listed or name not in manual] == []
