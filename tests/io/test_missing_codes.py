"""A large value is missing only if the file or the user says so, or if it is a known code and cannot be a flood."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from floodfreq.io.inputs.missing_codes import large_codes

from support import findings_of, floods_by_year, gev_sample, maxima_of_text, shared

FLOODS = gev_sample(30, location=1000, scale=300).round(-1)


def peaks(folder, changes, title="", **options):
    floods = pd.Series(FLOODS, pd.Index(range(1981, 2011), name="year"), name="peak_m3s")
    floods[list(changes)] = list(changes.values())
    return maxima_of_text(folder, title + floods.to_csv(), **options)


@given(st.integers(1, 99), st.integers(1, 6), st.floats(1e-3, 1), st.integers(1, 5), st.sampled_from([1, 0.3048**3]))
def test_a_round_flood_is_never_a_code(digits, zeros, others, repeats, factor):
    flood = round(digits * 10**zeros * factor, 3)
    codes = large_codes(np.r_[[flood] * repeats, others * flood * np.linspace(0.01, 0.3, 30)])
    assert codes.missing == []


@pytest.mark.parametrize("flood", [9999, 9999.9])
def test_a_code_that_could_be_a_flood_is_kept_and_flagged(tmp_path, flood):
    tables = peaks(tmp_path, {1995: flood})
    assert floods_by_year(tables)[1995] == flood
    assert findings_of(tables, "possible_code")["severity"].tolist() == ["serious"]
    assert 1995 not in floods_by_year(peaks(tmp_path, {1995: flood}, missing=flood))


@pytest.mark.parametrize(
    "changes", [{1995: 99999}, {1995: 1e20}, dict.fromkeys([1990, 1995, 1999], 9999), {1990: 99999, 1995: 999999}]
)
def test_a_code_that_cannot_be_a_flood_is_missing_unless_the_rule_is_switched_off(tmp_path, changes):
    tables = peaks(tmp_path, changes)
    assert changes.keys().isdisjoint(floods_by_year(tables))
    assert "missing_codes" in findings_of(tables, "missing_values")["detail"].iloc[0]
    assert changes.items() <= floods_by_year(peaks(tmp_path, changes, keep="missing_codes")).items()


def test_a_code_among_larger_floods_is_flagged_if_it_is_frequent(tmp_path):
    assert len(findings_of(peaks(tmp_path, dict.fromkeys(range(1990, 1995), 999)), "possible_code")) == 1
    assert findings_of(peaks(tmp_path, {1990: 999}), "possible_code").empty


@pytest.mark.parametrize(
    ("title", "is_missing"),
    [("Missing values are 9999", True), ("# no data: 9999.0", True), ("Missing years: 99990", False)],
)
def test_the_file_may_name_its_code(tmp_path, title, is_missing):
    assert (1995 not in floods_by_year(peaks(tmp_path, {1995: 9999}, f"{title}\n"))) == is_missing


@pytest.mark.parametrize("region", ["usa", "usa_peak_daily", "australia", "france", "ontario"])
def test_no_real_record_flood_would_be_lost_even_if_it_were_a_code(region):
    maxima = pd.read_csv(shared(f"regions/{region}/maxima.csv.gz"), dtype={"station": str})
    for _, floods in maxima.groupby(["station", "duration_h"])["discharge_m3s"]:
        scaled = (floods / floods.max() * 9999).to_numpy()
        assert large_codes(np.unique(scaled)).missing == []


@pytest.mark.parametrize("code", [999, 9999, 99999])
def test_a_monthly_flood_that_is_kept_is_not_judged_again_among_the_annual_ones(tmp_path, code):
    months = pd.MultiIndex.from_product([range(2000, 2015), range(1, 13)], names=["year", "month"])
    floods = pd.Series(np.linspace(0.02, 0.04, len(months)) * code, months, name="max discharge (m3/s)").round(1)
    floods[2005, 3], floods[2005, 4] = code, 0.3 * code
    tables = maxima_of_text(tmp_path, floods.to_csv())
    assert floods_by_year(tables)[2005] == code
    assert len(findings_of(tables, "possible_code")) == 1
    assert findings_of(tables, "missing_values").empty
