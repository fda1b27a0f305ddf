import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from benchmarks.design_floods import compare
from benchmarks.judging import summary
from floodfreq.atsite.settings import RETURN_PERIODS
from floodfreq.design.cautions import caution_table, with_cautions
from floodfreq.design.evidence import Evidence
from floodfreq.design.recommended import design_floods
from floodfreq.design.weighting import Source, weighted
from floodfreq.findings import Finding, findings_table

from support import assert_consistent, simulated_region

PERIODS = np.array(RETURN_PERIODS)


def curve(model, median, sd, station="a", duration=24.0, periods=PERIODS):
    levels = median * (periods / 2) ** 0.15
    bounds = {"lower_m3s": levels * np.exp(-1.645 * sd), "upper_m3s": levels * np.exp(1.645 * sd)}
    keys = {"station": station, "model": model, "duration_h": duration, "return_period": periods}
    return pd.DataFrame(keys | {"estimate_m3s": levels} | bounds)


def evidence(record, region, **fields):
    region = region.assign(predictive_m3s=region["estimate_m3s"])
    return Evidence(record, ["gev"], PERIODS, 0.9, regional=region, **fields)


def test_the_weighting_is_generalised_least_squares():
    periods = np.array([2.0, 100.0])
    record, region = (
        Source(np.array([1.0, 2.0]), np.array([0.1, 0.3])),
        Source(np.array([1.3, 2.6]), np.array([0.3, 0.35])),
    )
    precisions = [
        np.linalg.inv(np.outer(source.sds, source.sds) * [[1, correlation], [correlation, 1]])
        for source, correlation in ((record, 0.45), (region, 0.8))
    ]
    covariance = np.linalg.inv(sum(precisions))
    both = weighted(record, region, periods)
    assert both.logs[1] == pytest.approx((covariance @ (precisions[0] @ record.logs + precisions[1] @ region.logs))[1])
    assert both.sds[1] == pytest.approx(np.hypot(covariance[1, 1] ** 0.5, 0.17))
    assert both.logs[0] == pytest.approx(np.average([1.0, 1.3], weights=[1 / 0.01, 1 / 0.09]), abs=1e-3)


def test_the_source_names_what_was_used_and_a_key_overrides_it():
    record = pd.concat(
        [curve(model, median, 0.1, station) for station in "ab" for model, median in (("gev", 100), ("glo", 90))]
    )
    given = evidence(
        record,
        pd.concat(curve("ensemble", 120, 0.3, station) for station in "abc"),
        history=pd.DataFrame({"station": ["b"]}),
    )
    first = design_floods(given).groupby("station").first()
    assert list(first["source"]) == ["gev+ensemble", "gev+history+ensemble", "ensemble"]
    assert first["estimate_m3s"]["a"] == pytest.approx(100 * 1.2**0.1, rel=1e-3)
    first = design_floods(given, "glo", {"b": "region"}).groupby("station").first()
    assert list(first["source"]) == ["glo", "ensemble", "ensemble"]
    assert list(first["estimate_m3s"]) == pytest.approx([90, 120, 120])
    assert first["cautions"]["c"].startswith("glo is not available")


def test_a_region_that_contradicts_the_record_is_left_out_and_named():
    record = curve("gev", 100, 0.1)
    floods = design_floods(evidence(record, curve("ensemble", 1000, 0.3)))
    np.testing.assert_allclose(floods["estimate_m3s"], record["estimate_m3s"])
    trend = Finding("trend", "a", tested_h=24, before_m3s=1, after_m3s=2, p_value=0.01)
    screening = findings_table([trend, Finding("coverage", "a", 1990, days=3)])
    maxima = pd.DataFrame({"station": ["a"] * 40, "duration_h": 24.0})
    cautions = with_cautions(floods, caution_table(floods, screening, maxima))["cautions"]
    assert cautions.iloc[5] == "the region disagrees and is not used; the floods have a trend"
    assert cautions.iloc[6].endswith("over three times the record's length")


@given(seed=st.integers(0, 999))
def test_no_design_flood_falls_with_return_period_or_rises_with_duration(seed):
    rng = np.random.default_rng(seed)
    record, region = (
        pd.concat(curve(model, rng.uniform(80, 120), rng.uniform(0.02, 0.6, 9), duration=d) for d in (0.0, 6.0, 24.0))
        for model in ("gev", "ensemble")
    )
    assert_consistent(design_floods(evidence(record, region)).assign(model="design"))


@pytest.mark.long_simulation
def test_ten_years_with_the_region_score_better_than_either_on_the_other_years():
    region = simulated_region(90, years=80, durations=(24.0,))[0]
    areas = region.maxima["station"].map(region.descriptors["area_km2"])
    maxima = region.maxima.assign(discharge_m3s=region.maxima["discharge_lskm2"] * areas / 1000)
    catchments = region.descriptors.rename(columns={"east": "X_utm", "north": "Y_utm"})
    judged = summary(compare(maxima, catchments, 10), ["source"])
    assert judged["covers", 100]["design_floods"] >= 85
    scores = judged["score"]
    assert list(scores[[10, 100]].idxmin()) == ["design_floods"] * 2
    assert stats.gmean(scores.loc["design_floods"] / scores.loc["gev"]) < 0.97


@pytest.mark.parametrize("years", [1, 4])
def test_a_record_too_short_to_fit_corrects_the_median_as_two_normal_estimates_do(years):
    maxima = pd.DataFrame({"station": "a", "duration_h": 24.0, "year": range(years), "discharge_m3s": 150.0})
    floods = design_floods(evidence(curve("gev", 100, 0.1)[:0], curve("ensemble", 100, 0.3), maxima=maxima))
    sd = 1.25 * 0.15 * np.log(5) / stats.norm.ppf(0.9) / np.sqrt(years)
    expected = np.average(np.log([150, 100]), weights=[sd**-2, 0.3**-2])
    median = floods.iloc[0]
    assert np.log(median["estimate_m3s"]) == pytest.approx(expected, abs=0.002)
    assert np.log(median["upper_m3s"]) - expected == pytest.approx(1.645 / np.hypot(1 / sd, 1 / 0.3), rel=0.02)
    assert set(floods["source"]) == {"ensemble+record"}
