"""The README's and the tutorials' examples as they are written, and `fit_region` against their study."""

import contextlib
import io

import pandas as pd
import pytest
from following import follow

import floodfreq as api
from floodfreq import InputError

from support import ROOT, floodfreq, result_table

pytestmark = pytest.mark.whole_study

TUTORIALS = ["gauge.md", "ungauged.md", "rerun.md"]
REGION = {"predictors": ["area_km2", "rainfall_mm", "lakes_pct"], "coordinates": ["easting_km", "northing_km"]}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tutorials")
    for name in TUTORIALS[:2]:
        follow(ROOT / "docs" / "tutorials" / name, folder)
    return folder


def test_the_gauge_has_the_flood_that_the_tutorial_quotes(folder):
    follow(ROOT / "README.md", folder)
    flood = result_table(folder / "results/elverum", "design_floods").set_index("return_period").loc[100]
    # Johansen (2004) has 3,104 m³/s by L-moments.
    assert flood["lower_m3s"] < 3104 < flood["upper_m3s"]
    assert f"{round(flood['estimate_m3s'], -1):,.0f} m³/s" in (ROOT / "docs/tutorials/gauge.md").read_text(
        encoding="utf-8"
    )
    assert "exists already" in floodfreq("init", folder / "example", "--example").stderr


@pytest.mark.parametrize("model", ["ensemble", "index_flood"])
def test_a_region_in_memory_has_the_numbers_of_the_study(folder, model, tmp_path):
    maxima, catchments, sites = (
        pd.read_csv(folder / f"example/region/{name}.csv") for name in ("maxima", "catchments", "sites")
    )
    region = api.fit_region(maxima, catchments.set_index("station"), model=model, cross_validate=True, **REGION)
    held_out = result_table(folder / "results/region", "cv_predictions").query("model == @model")
    pd.testing.assert_frame_equal(region["cv_predictions"], held_out.reset_index(drop=True), check_dtype=False)
    expected = api.predict(folder / "results/region", folder / "example/region/sites.csv", model=model)[
        "site_predictions"
    ]
    pd.testing.assert_frame_equal(api.predict(region, sites)["site_predictions"], expected)
    printed = floodfreq("predict", region.save(tmp_path / "saved"), folder / "example/region/sites.csv").stdout
    pd.testing.assert_series_equal(pd.read_csv(io.StringIO(printed))["upper_m3s"], expected["upper_m3s"])
    with pytest.raises(InputError, match="holds the results of a study"):
        region.save(folder / "results/region")


def test_a_regression_selects_its_descriptors_without_a_study(folder):
    with contextlib.chdir(folder / "example/region"):
        region = api.fit_region("maxima.csv", "catchments.csv", model="loglinear", predictors="auto")
        bare = pd.read_csv("sites.csv")[["site", "forest_pct"]]
    with pytest.raises(InputError, match=r"^sites: loglinear needs .*rainfall_mm"):
        api.predict(region, bare)


def test_the_example_for_users_of_pyextremes_runs(tmp_path):
    follow(ROOT / "docs/pyextremes.md", tmp_path)


def test_the_transfers_on_the_page_of_the_own_site_run(folder, tmp_path):
    text = (ROOT / "docs/own-site.md").read_text(encoding="utf-8").partition("## Ready-made regions")[0]
    (tmp_path / "page.md").write_text(text, encoding="utf-8")
    follow(tmp_path / "page.md", folder)
    assert "<title>Site Mill bridge" in (folder / "bridge.html").read_text(encoding="utf-8")


def test_the_pages_on_hydrographs_and_reservoirs_run(folder):
    for page in ("hydrographs.md", "reservoirs.md"):
        follow(ROOT / "docs" / page, folder)
    assert len(list((folder / "floods").iterdir())) == 3
    assert pd.read_csv(folder / "routed.csv")["level_m"][0] == 210.5
    start = (folder / "example/dam/lake.csv").read_text(encoding="utf-8").splitlines()[:4]
    assert "\n".join(start) in (ROOT / "docs/reservoirs.md").read_text(encoding="utf-8")


def test_a_rerun_after_a_new_flood_reports_the_move(folder):
    follow(ROOT / "docs/tutorials/rerun.md", folder)
    changes = pd.read_csv(folder / "results/region/changes.csv")
    largest, *others = changes.query("return_period == 100").sort_values("change_pct", ascending=False).itertuples()
    assert (largest.station, largest.changed_inputs) == ("synthetic-01", "its maxima")
    assert {(row.place, row.changed_inputs) for row in others} == {
        ("station", "other stations"),
        ("site", "other stations"),
    }
