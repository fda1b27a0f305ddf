"""One small study with gaps, peaks, trends and a climate allowance, down to its design floods."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from floodfreq import InputError
from floodfreq.study.planning.planner import make_plan

from support import assert_consistent, downloaded, floodfreq, hourly_flow, result_table, write_region

pytestmark = pytest.mark.whole_study

KEYS = """discharge: river.csv
climate: {factor: 1.2, stations: {"2.2": 1.4}, name: "The <b>2100</b> allowance"}
design: {stations: {"2.3": gev_trend, "2.4": region}}
"""


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("design")
    study = write_region(folder, 20, extra=KEYS)
    models = "models: [gev, pot, gev_trend, peak_from_daily], design_life: 50"
    study.write_text(
        study.read_text().replace("gam, loglinear", "ensemble, gam").replace("bootstrap_samples: 100", models)
    )
    hourly_flow(end="2012-12-31", freq="D").to_csv(folder / "river.csv")
    catchments, maxima = (
        pd.read_csv(folder / f"{name}.csv", dtype={"station": str}) for name in ("catchments", "maxima")
    )
    catchments.loc[catchments["station"] == "2.5", "rainfall"] = np.nan
    catchments.to_csv(folder / "catchments.csv", index=False)
    maxima.query("station != '2.6' or year < 1993").to_csv(folder / "maxima.csv", index=False)
    run = floodfreq("run", study, "--out", folder / "out")
    assert run.returncode == 0, run.stderr
    return folder / "out"


def test_every_station_gets_one_curve_from_the_right_source(results):
    design = result_table(results, "design_floods")
    assert (
        list(design.columns[:8])
        == "station duration_h return_period estimate_m3s lower_m3s upper_m3s source cautions".split()
    )
    assert_consistent(design.assign(model="design"))
    sources, regional = (
        design.groupby("station")["source"].agg("unique").str.join(" "),
        design.query("station == '2.4'")["source"].iloc[0],
    )
    assert regional in ("ensemble", "gam")
    assert len(sources) == 21
    assert list(sources[["2.1", "2.3", "2.6", "river"]]) == [
        f"gev+{regional}",
        "gev_trend",
        f"{regional}+record",
        "gev",
    ]
    factors = (design["climate_estimate_m3s"] / design["estimate_m3s"]).groupby(design["station"]).mean()
    assert list(factors[["2.1", "2.2"]]) == pytest.approx([1.2, 1.4])


def test_a_station_with_a_gap_serves_the_ensemble_but_not_the_comparison(results):
    medians = result_table(results, "cv_predictions").query("duration_h == 24")
    assert list(medians.query("station == '2.5'")["model"]) == ["ensemble"]
    scores = result_table(results, "cv_scores").set_index(["model", "duration_h", "metric"])["value"]
    assert scores["ensemble", 24, "crps"] == pytest.approx(
        medians.query("model == 'ensemble' and station != '2.5'")["crps"].mean()
    )
    assert result_table(results, "screening")["detail"].str.contains("other than ensemble: it has no rainfall").any()


def test_the_further_models_run_where_they_can(results):
    stations = result_table(results, "return_levels").groupby("model")["station"].nunique()
    assert stations.to_dict() == {"gev": 20, "gev_trend": 20, "peak_from_daily": 19, "pot": 1}
    assert set(result_table(results, "design_life").query("station == '2.1'")["last_year"]) == {2064}


def test_a_station_is_picked_linked_printed_and_downloaded(results, open_page):
    page, problems = open_page(results / "report.html")
    page.set_viewport_size({"width": 1280, "height": 900})
    assert page.locator("section").first.get_attribute("id") == "design-floods"
    page.locator("#map circle", has_text=re.compile(r"^2\.2$")).dispatch_event("click")
    address = page.locator("#station-link").evaluate("link => link.href")
    page.goto("about:blank")
    page.goto(address)
    assert page.inner_text("#station h3") == "Station 2.2"
    for selector in ("#station svg", "#design-table"):
        box = page.locator(selector).first.bounding_box()
        assert box["y"] + box["height"] <= 900
    expected = result_table(results, "design_floods").query("station == '2.2'")
    shown = [float(text.replace(",", "")) for text in page.locator("#design-table strong").all_inner_texts()]
    assert shown == [
        float(f"{flood:.3g}") for flood in expected.sort_values("return_period", kind="stable")["estimate_m3s"]
    ]
    assert "The <b>2100</b> allowance" in page.inner_text("#climate-table caption")
    _, table = downloaded(page, "design-table")
    pd.testing.assert_frame_equal(table[expected.columns[:8]], expected.iloc[:, :8].reset_index(drop=True), rtol=1e-6)
    assert 1 <= page.pdf(prefer_css_page_size=True).count(b"/Type /Page\n") <= 2
    page.fill("#station-search", "river")
    assert page.locator("#threshold-checks svg").count() == 5
    assert page.locator("#design-life tbody tr").count() == 9
    assert problems == []


def test_every_view_opens_by_keyboard_and_fits_a_phone(results, open_page):
    page, problems = open_page(results / "report.html")
    page.set_viewport_size({"width": 390, "height": 800})
    for link in page.locator("nav a").all():
        link.press("Enter")
        page.locator(link.get_attribute("href")).wait_for(state="visible")
        assert page.locator(".view:visible").count() == 1
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert problems == []


def test_the_floods_are_there_without_javascript_and_in_the_files(results, open_page):
    design = result_table(results, "design_floods")
    page, _ = open_page(results / "report.html", java_script_enabled=False)
    assert page.locator("#design-floods tbody tr:visible").count() == len(design.groupby(["station", "duration_h"]))
    book = pd.read_excel(results / "design_floods.xlsx", sheet_name=None, dtype={"station": str})
    assert list(book) == ["Design floods", "Units", "Sources", "Settings"]
    np.testing.assert_allclose(book["Design floods"]["upper_m3s"], design["upper_m3s"])
    first, *others = json.loads((results / "places.geojson").read_text(encoding="utf-8"))["features"]
    # 2.6 is too short for the regional models, and the catchments table lacks the river.
    assert [each["properties"]["name"] for each in others if "study_east" not in each["properties"]] == ["river"]
    catchment = result_table(results, "catchments").iloc[0]
    flood = design.set_index(["station", "duration_h", "return_period"])["estimate_m3s"][catchment["station"], 24, 100]
    assert first["geometry"] is None
    assert [first["properties"][f"study_{axis}"] for axis in ("east", "north")] == list(
        catchment[["easting", "northing"]]
    )
    assert first["properties"]["estimate_m3s_24h"] == pytest.approx(flood, rel=1e-5)


@pytest.mark.parametrize(
    ("keys", "message"), [("{source: gve}", "Did you mean 'gev'"), ("{stations: {x: gev}}", "no station")]
)
def test_a_wrong_choice_is_refused_before_any_job(keys, message, tmp_path):
    with pytest.raises(InputError, match=message):
        make_plan(write_region(tmp_path, extra=f"design: {keys}\n"), tmp_path / "out")
