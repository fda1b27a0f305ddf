"""The tutorial's commands as they are written, and `predict` on its results."""

import io
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import floodfreq as api
from floodfreq import InputError

from support import ROOT, floodfreq, gev_sample, result_table, write_region

pytestmark = pytest.mark.whole_study

HEAD = "site,area_km2,rainfall,easting,northing\n"
COLUMNS = "site model duration_h return_period estimate_lskm2 lower_lskm2 upper_lskm2 "
COLUMNS += "estimate_m3s lower_m3s upper_m3s outside_range site_label cautions "
COLUMNS += "volume_m3 lower_volume_m3 upper_volume_m3 design_volume_m3 design_lskm2 design_m3s"
# The law of `write_region`, at 24 h for the site "bridge".
FACTOR = 150**0.8 * 1500 / 1e5 / 1.24


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, text = tmp_path_factory.mktemp("tutorial"), (ROOT / "docs" / "tutorials" / "own-region.md").read_text()
    write_region(folder, 26).write_text(re.search(r"```yaml\n(.*?)```", text, re.S)[1])
    (folder / "sites.csv").write_text(f"{HEAD}bridge,150,1500,50,50\n007,30,9000,20,70\n")
    floods = {"year": range(2010, 2018), "duration_h": 24, "discharge_m3s": FACTOR * gev_sample(8, seed=99)}
    pd.DataFrame(floods).to_csv(folder / "bridge.csv", index=False)
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for command in re.findall(r"```sh\n(.*?)```", text, re.S):
        result = subprocess.run(command, shell=True, cwd=folder, env=environment, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
    return folder


@pytest.fixture
def predict(folder, tmp_path):
    def run(text, **options):
        (tmp_path / "sites.csv").write_text(text)
        tables = api.predict(folder / "results/my-region", tmp_path / "sites.csv", **options)
        return tables["site_predictions"], " ".join(tables["site_notes"]["note"])

    return run


def test_the_tutorial_finds_the_true_flood_and_flags_the_odd_site(folder):
    design = pd.read_csv(folder / "design.csv", dtype={"site": str}).set_index(["site", "duration_h"])
    bridge, true = design.loc["bridge", 24], FACTOR * stats.genextreme.isf(1 / 200, -0.1, 100, 30)
    assert bridge["lower_m3s"] < true < bridge["upper_m3s"]
    assert bridge["estimate_m3s"] == pytest.approx(true, rel=0.15)
    assert bridge["estimate_m3s"] == pytest.approx(bridge["estimate_lskm2"] * 0.15) != bridge["design_m3s"]
    assert design["outside_range"].dropna().to_dict() == {("007", 1): "rainfall", ("007", 24): "rainfall"}
    both = pd.read_csv(folder / "combined.csv").query("duration_h == 24").set_index("model")
    widths = both["upper_m3s"] / both["lower_m3s"]
    assert len(widths) == 3
    assert widths["combined"] < 0.8 * widths["gev"]
    assert both.loc["combined", "lower_m3s"] < true < both.loc["combined", "upper_m3s"]


def test_the_command_prints_the_promised_table_which_is_the_studys_own(folder, tmp_path):
    shutil.copytree(folder / "results/my-region/models", tmp_path / "models")
    result = floodfreq("predict", tmp_path, folder / "sites.csv")
    assert result.stdout.partition("\n")[0] == COLUMNS.replace(" ", ",")
    assert result.stdout == (folder / "results/my-region/tables/site_predictions.csv").read_text()
    crps = (
        result_table(folder / "results/my-region", "cv_scores")
        .query("metric == 'crps'")
        .groupby("model")["value"]
        .mean()
    )
    rare = result_table(folder / "results/my-region", "quantile_scores").query("forecast == 'predictive'")
    best = crps * (rare["score"] * rare["return_period"] ** 0.5).groupby(rare["model"]).mean()
    assert "design_m3s and design_lskm2, is the predictive level" in result.stderr
    assert set(pd.read_csv(io.StringIO(result.stdout))["model"]) == {best.idxmin()}
    assert f"The model is {best.idxmin()}, the best in cross-validation" in result.stderr


def test_the_report_maps_the_sites_and_has_spatial_folds(folder, open_page):
    page, problems = open_page(folder / "results/my-region/report.html")
    assert page.locator("#ungauged img").count() == 1
    assert "bridge" in page.inner_text("#ungauged-table")
    assert "Ensemble" in page.inner_text("#spatial-table")
    assert problems == []


def test_bad_rows_are_named_and_the_others_predicted_as_if_alone(predict):
    rows = "b,150,1500,50,50\ngap,20,,1,1\nbare,,,,\nb,40,900,,\n"
    table, notes = predict(HEAD + rows, model="ensemble", return_periods=[100])
    assert list(table["site"]) == ["b", "b", "gap", "gap", "b", "b"]
    assert re.search(r"1 site \(gap\), 1 of the 2 descriptors .* Knowing rainfall would help most", notes)
    assert "line 3: gap is not predicted, as rainfall is missing" in predict(HEAD + rows, model="index_flood")[1]
    assert "line 4: bare is not predicted" in notes
    assert "nearby gauges cannot help at 1 site" in notes
    assert "a longer duration" not in notes
    alone, _ = predict("Rainfall;Station;Area_km2\n900;b;40\n", model="ensemble", return_periods=[100])
    np.testing.assert_allclose(alone["upper_m3s"], table["upper_m3s"][4:], rtol=1e-9)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("site,area_km2\na,5\n", {"model": "index_flood"}, "needs 1 more column: rainfall"),
        ("site,height\na,5\n", {}, "needs 2 more columns"),
        (f"{HEAD}a,5,wet,1,1\n", {}, "column 'rainfall' holds text"),
        (
            f"{HEAD}a,5,,1,1\n",
            {"model": "index_flood"},
            "no site can be predicted. sites.csv, line 2: a is not predicted, as rainfall",
        ),
        (f"{HEAD}a,5,900,1,1\n", {"model": "index_flood", "explain": True}, "^explain=True needs an ensemble"),
        (f"{HEAD}a,-5,900,1,1\n", {}, "line 2: the area"),
        (HEAD, {}, "sites.csv"),
        (f"{HEAD}a,5,900,1,1\n", {"model": "ensembel"}, "Did you mean 'ensemble'"),
        (f"{HEAD}a,5,900,1,1\n", {"return_periods": "1"}, "^return_periods is"),
    ],
)
def test_bad_sites_and_options_get_a_message(predict, text, options, message):
    with pytest.raises(InputError, match=message):
        predict(text, **options)


def test_a_folder_without_models_gets_a_message(folder):
    with pytest.raises(InputError, match="holds no fitted models"):
        api.predict(folder, folder / "sites.csv")


def test_two_years_can_be_combined_and_a_wrong_unit_is_noticed(folder, tmp_path):
    regional = {"regional": folder / "results/my-region", "site": folder / "sites.csv"}
    for factor, findings in ((1, set()), (1000, {"sources_disagree"})):
        pd.read_csv(folder / "bridge.csv")[:2].eval(f"discharge_m3s = discharge_m3s * {factor}").to_csv(
            tmp_path / "bridge.csv", index=False
        )
        tables = api.fit(tmp_path / "bridge.csv", **regional)
        assert "combined" in set(tables["return_levels"]["model"])
        assert set(tables["screening"]["finding"]) & {"sources_disagree"} == findings
    with pytest.raises(InputError, match="0 rows are for station other"):
        api.fit(shutil.copy(tmp_path / "bridge.csv", tmp_path / "other.csv"), **regional)
    with pytest.raises(InputError, match="go together"):
        api.fit(tmp_path / "bridge.csv", regional=regional["regional"])
