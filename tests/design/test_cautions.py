"""The cautions that come from comparing a design flood with its record, and from the model behind it."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import floodfreq
from floodfreq.design.calibration import calibration_caution
from floodfreq.design.cautions import caution_table, with_cautions
from floodfreq.findings import Finding, findings_table

from support import gev_sample, write_region

KEYS = {"station": "a", "duration_h": 24.0, "return_period": [2.0, 10.0, 50.0, 100.0, 1000.0]}


def cautions(design, source="gev", findings=(), **evidence):
    floods = pd.DataFrame(KEYS | {"estimate_m3s": design, "source": source, "cautions": ""})
    floods = floods.assign(lower_m3s=floods["estimate_m3s"] / 2, upper_m3s=floods["estimate_m3s"] * 2)
    table = caution_table(floods, findings_table(findings), pd.DataFrame(columns=["station", "duration_h"]), **evidence)
    return list(with_cautions(floods, table)["cautions"])


@given(st.lists(st.sampled_from([5.0, 10.0, 15.0, 20.0, 25.0]), min_size=5, max_size=5))
def test_a_flood_outside_its_records_interval_is_cautioned_at_just_those_periods(design):
    record = pd.DataFrame(KEYS | {"lower_m3s": 10.0, "upper_m3s": 20.0})
    sides = {5: "below the interval of its own record", 25: "above the interval of its own record"}
    assert cautions(design, record_levels=record) == [sides.get(flood, "") for flood in design]


@pytest.mark.parametrize(
    "finding",
    [
        Finding("modelled_states", "a", states=["snow"]),
        Finding("simulation_limit.uncalibrated", "a"),
        Finding("poor_calibration", "a", efficiency=0.2),
    ],
)
def test_an_uncalibrated_simulation_is_a_caution_only_where_it_is_the_source(finding):
    findings = [finding, Finding("simulation_limit.no_temperature", "a")]
    (text,) = set(cautions(10.0, "stochastic_pqrut", findings))
    assert text.endswith("calibrated")
    assert ";" not in text
    assert set(cautions(10.0, "gev", findings)) == {""}


@pytest.mark.parametrize(
    ("coverage", "exceeded", "words"),
    [
        (0.9, 1.1, ""),
        (0.9, None, ""),
        (0.7, 1.1, "too narrow"),
        (0.9, 2.5, "too often"),
        (None, None, "not cross-validated"),
    ],
)
def test_an_uncalibrated_region_is_a_caution_only_where_it_is_used(coverage, exceeded, words):
    by_model = {"gam": calibration_caution(coverage, exceeded)}
    (text,) = set(cautions(10.0, "gev+gam", model_cautions=by_model))
    assert text.endswith(words)
    assert bool(text) == bool(words)
    assert set(cautions(10.0, "gev", model_cautions=by_model)) == {""}


def test_a_gauge_and_a_site_get_both_kinds_from_a_stored_region(tmp_path):
    write_region(tmp_path)
    region = floodfreq.fit_region(
        tmp_path / "maxima.csv", tmp_path / "catchments.csv", model="loglinear", predictors=["area_km2", "rainfall"]
    )
    site = pd.DataFrame({"site": ["a"], "area_km2": [150], "rainfall": [1500]})
    assert set(floodfreq.predict(region, site)["site_predictions"]["cautions"]) == {
        "no gauge; the regional model is not cross-validated"
    }
    # The region's law, but with a far heavier tail.
    floods = gev_sample(300, shape=0.45, seed=3) * 150**0.8 * 1500 / 1e5 / 1.24
    maxima = pd.DataFrame({"station": "a", "year": np.arange(1700, 2000), "duration_h": 24, "discharge_m3s": floods})
    tables = floodfreq.fit(maxima, regional=region, site=site)
    design = tables["design_floods"].query("duration_h == 24").reset_index()
    record = tables["return_levels"].query("model == 'gev'").reset_index()
    is_below = design["estimate_m3s"] < record["lower_m3s"]
    assert 0 < is_below.sum() < len(design)
    assert design["cautions"].str.contains("below the interval of its own record").equals(is_below)
    assert design["cautions"].str.contains("not cross-validated").all()
