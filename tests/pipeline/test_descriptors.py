"""Awkward catchments tables, and the selection within whole studies."""

import re

import numpy as np
import pandas as pd
import pytest

from floodfreq.errors import InputError
from floodfreq.io.options import ReadOptions
from floodfreq.options.regional_keys import RegionalSection
from floodfreq.pipeline.regions.descriptors import Descriptors
from floodfreq.regional.evaluation.folds import held_out_folds
from floodfreq.study.planning.planner import make_plan

from support import UNTIL_TABLES, floodfreq, result_table, write_region


def catchments(folder, stations=20, **columns):
    write_region(folder, stations)
    table = pd.read_csv(folder / "catchments.csv", dtype={"station": str}).assign(**columns)
    table.to_csv(folder / "catchments.csv", index=False)
    return table


def settle(folder, **keys):
    descriptors = Descriptors.read(folder / "catchments.csv", ReadOptions())
    regional = RegionalSection(**{"coordinates": ["easting", "northing"], "auto_log": False} | keys)
    return descriptors.regional_inputs(regional, 1, list(descriptors.areas_km2), None)


@pytest.mark.parametrize("listed", [None, ["all"], ["area_km2", "rainfall", "odd"]])
@pytest.mark.parametrize(
    ("odd", "reason"), [(7, "constant"), (lambda table: 3 - table["rainfall"] / 25.4, "a repeat.*of rainfall")]
)
def test_a_descriptor_that_adds_nothing_is_left_out_and_named(tmp_path, listed, odd, reason):
    catchments(tmp_path, odd=odd)
    predictors = settle(tmp_path, predictors=listed).predictors
    assert {predictor.descriptor for predictor in predictors.everything()} == {"area_km2", "rainfall"}
    assert len(predictors.notes) == 1
    assert re.search(reason, predictors.notes[0])
    assert "odd" in predictors.notes[0]


@pytest.mark.parametrize("further", ["", "catchments: catchments.csv\n"])
def test_the_regional_stage_can_be_switched_off(tmp_path, further):
    catchments(tmp_path)
    (tmp_path / "s.yaml").write_text(f"maxima: maxima.csv\nregional: {{models: [], sites: catchments.csv}}\n{further}")
    plan = make_plan(tmp_path / "s.yaml", tmp_path / "out")
    assert set(plan.stages) == {"maxima", "atsite", "design"}
    assert (plan.study.regional, plan.sites, plan.notes) == (None, None, [])


def test_text_is_skipped_unless_it_is_asked_for(tmp_path):
    catchments(tmp_path, rock=["granite", "chalk"] * 10)
    assert "rock" in settle(tmp_path).predictors.notes[0]
    with pytest.raises(InputError, match="column 'rock' holds text"):
        settle(tmp_path, predictors=["rock"])


def test_a_gap_costs_the_column_unless_it_is_asked_for_and_then_the_station(tmp_path):
    catchments(tmp_path, lakes=[np.nan, *range(19)])
    unasked, asked = settle(tmp_path), settle(tmp_path, predictors=["lakes"])
    assert (len(unasked.stations), len(asked.stations)) == (20, 19)
    assert "lakes (at 1 station)" in unasked.predictors.notes[0]
    assert [(finding.station, "no lakes" in finding.detail) for finding in asked.findings] == [("2.1", True)]


def test_one_bare_station_does_not_cost_every_descriptor(tmp_path):
    rng = np.random.default_rng(0)
    catchments(tmp_path, **{f"d{number}": [np.nan, *rng.random(19)] for number in range(30)})
    inputs = settle(tmp_path)
    assert (len(inputs.stations), len(inputs.predictors.candidates)) == (19, 32)
    assert inputs.predictors.described()["gam"] == ["those selected in each fold"]
    with pytest.raises(InputError, match=r"gam has 32 predictors \(area_km2, .*set that to auto"):
        settle(tmp_path, predictors="all")


def test_regions_come_from_values_or_groups_of_them(tmp_path):
    catchments(tmp_path, basin=range(1, 21), coast=["yes", "no", "", "no"] * 5)
    assert settle(tmp_path, regions="Coast").stations["subregion"].value_counts().to_dict() == {
        "no": 10,
        "yes": 5,
        "other": 5,
    }
    grouped = settle(tmp_path, regions={"column": "basin", "groups": {"west": ["3-9", "20"]}, "rest": "east"})
    assert grouped.stations["subregion"].value_counts().to_dict() == {"east": 12, "west": 8}
    assert "basin" not in grouped.stations
    for groups, message in (({"a": "1-9", "b": "9-12"}, "in both 'a' and 'b'"), ({"a": "40"}, "region 'a'")):
        with pytest.raises(InputError, match=message):
            settle(tmp_path, regions={"column": "basin", "groups": groups})


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("seasons: {spring: April-July}", "the season 'spring' needs discharge records"),
        ("seasons: {spring: Aprol-July}", "regional.seasons.spring.months' is 'Aprol'"),
        ("seasons: {spring: {maxima: spring.csv}}", "no such file"),
        ("regions: basin", "no column 'basin'"),
        ("gam: {predictors: auto}\n  selection: {run: false}", "'auto' needs the selection"),
    ],
)
def test_faults_in_the_regional_keys_are_named(tmp_path, keys, message):
    study = write_region(tmp_path)
    study.write_text(f"{study.read_text()}  {keys}\n")
    with pytest.raises(InputError, match=message):
        make_plan(study, tmp_path / "out")


@pytest.mark.whole_study
def test_auto_selects_within_each_fold(tmp_path):
    """Fold 1's floods are made to follow a decoy. Only the other folds may notice."""
    rng = np.random.default_rng(0)
    table = catchments(tmp_path, 36, decoy=[50.0, 0, 0] * 12 + rng.random(36), cv=[1, 2, 3] * 12, noise=rng.random(36))
    table[["station", "cv"]].rename(columns={"cv": "fold"}).to_csv(tmp_path / "folds.csv", index=False)
    (tmp_path / "study.yaml").write_text(
        "maxima: maxima.csv\ncatchments: catchments.csv\natsite: {models: []}\nbatch_size: 64\n"
        "regional: {predictors: auto, models: gam, folds: folds.csv, exclude: [cv, easting, northing]}\n"
    )
    runs = []
    for factor in (1, 20):
        maxima = pd.read_csv(tmp_path / "maxima.csv", dtype={"station": str})
        maxima.loc[maxima["station"].isin(table["station"][::3]), "discharge_m3s"] *= factor
        maxima.to_csv(tmp_path / "maxima.csv", index=False)
        result = floodfreq("run", tmp_path / "study.yaml", "--out", tmp_path / "out", *UNTIL_TABLES)
        assert result.returncode == 0, result.stderr
        runs.append(
            [result_table(tmp_path / "out", name).set_index("fold") for name in ("cv_predictions", "iis_selection")]
        )
    (before, honest), (after, misled) = runs
    assert {"area_km2", "rainfall"} <= set(honest.loc[1, "descriptor"])
    assert set(misled.query("order == 1").loc[[2, 3], "descriptor"]) == {"decoy"}
    pd.testing.assert_series_equal(before.loc[1, "predicted"], after.loc[1, "predicted"])


def test_listed_stations_are_left_out_one_at_a_time(tmp_path):
    catchments(tmp_path)
    folds = settle(tmp_path, leave_one_out=["2.10", "2.3"]).folds
    assert folds[folds > 0].to_dict() == {"2.10": 1, "2.3": 2}
    assert held_out_folds(folds) == [1, 2]
    with pytest.raises(InputError, match=r"lists '2\.99', which is no usable station"):
        settle(tmp_path, leave_one_out="2.99")


@pytest.mark.parametrize("listed", [None, ["all"], ["lakes"], ["sqrt(Lakes)", "rainfall"], ["rainfall"]])
@pytest.mark.parametrize("model", ["gam", "xgboost"])
def test_the_shared_stations_are_those_that_every_models_predictors_allow(tmp_path, listed, model):
    rng = np.random.default_rng(0)
    bare_at_first = {f"d{number}": [np.nan, *rng.random(19)] for number in range(5)}
    catchments(tmp_path, lakes=[*range(19), np.nan], **bare_at_first)
    descriptors = Descriptors.read(tmp_path / "catchments.csv", ReadOptions())
    regional = RegionalSection(
        models=["loglinear", model], loglinear={"predictors": "rainfall"}, **{model: {"predictors": listed}}
    )
    gauged, needed = list(descriptors.areas_km2), descriptors.with_gaps(regional.predictors_in_use())
    stations, folds = descriptors.shared_stations(regional, 1, gauged, None, needed)
    together = descriptors.regional_inputs(regional, 1, gauged, None)
    assert list(stations.index) == list(together.stations.index)
    assert folds.equals(together.folds)
    # A named predictor with a gap costs a station; among all descriptors, it is left out itself.
    assert len(stations) == (19 if "lakes" in str(listed).lower() else 20)
    assert bool(needed) == (listed != ["rainfall"])
