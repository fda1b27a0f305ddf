"""The demo, run from the wheel by an interpreter whose path has a space, against its known truth."""

import compileall
import re
import subprocess
import sys
import sysconfig
import venv
import zipfile

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from floodfreq import read_results

from support import ROOT, assert_consistent, assert_draws_give_the_intervals, copied, result_table


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel") / "a folder"
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True)
    venv.create(folder / "env", symlinks=True)
    packages = next((folder / "env").glob("lib/*/site-packages"))
    zipfile.ZipFile(next(folder.glob("*.whl"))).extractall(packages)
    compileall.compile_dir(packages, quiet=2)  # as pip does
    # The libraries come from this environment; its editable floodfreq does not, since .pth files do not nest.
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    python = folder / "env" / "bin" / "python"
    result = subprocess.run([python, "-m", "floodfreq", "run", "demo"], cwd=folder, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert "synthetic" in result.stderr
    assert str(ROOT / "Snakefile") not in (folder / "results/demo/logs/snakemake.log").read_text()
    return folder / "results" / "demo"


@pytest.fixture(scope="module")
def truth(results):
    return pd.read_csv(results / "work" / "data" / "truth.csv")


def test_a_sites_hydrograph_holds_its_design_floods_and_the_lake_agrees_with_its_record(results):
    floods = result_table(results, "site_predictions").query("site == 'ungauged-01' and return_period == 100")
    flows = result_table(results, "design_hydrographs").query("station == 'ungauged-01' and return_period == 100")
    means = [flows["discharge_m3s"].rolling(int(hours)).mean().max() for hours in floods["duration_h"]]
    np.testing.assert_allclose(means, floods["design_m3s"], rtol=0.01)
    assert result_table(results, "reservoir_checks")["agrees"].all()


def test_maxima_follow_the_true_distribution(results, truth):
    maxima = result_table(results, "annual_maxima").merge(truth, on=["station", "duration_h"])
    scale = maxima["median_m3s"] * np.exp(maxima["beta"])
    location = maxima["median_m3s"] - scale * stats.genextreme.median(-maxima["xi"])
    maxima["pit"] = stats.genextreme.cdf(maxima["discharge_m3s"], -maxima["xi"], location, scale)
    assert maxima["station"].nunique() == 40
    for _, pit in maxima.groupby("duration_h")["pit"]:
        assert stats.kstest(pit, "uniform").pvalue > 0.01


def test_durations_scale_as_they_were_made_to(results, truth):
    floods = result_table(results, "annual_maxima").pivot(
        index=["station", "year"], columns="duration_h", values="discharge_m3s"
    )
    delta = truth.groupby("station")["delta"].first()
    ratios = (floods[1] / floods[48]).groupby("station").median()
    np.testing.assert_allclose(ratios, (1 + 48 * delta) / (1 + delta), rtol=0.01)


def test_intervals_cover_the_true_parameters(results, truth):
    long = truth.melt(["station", "duration_h"], var_name="parameter")
    fits = result_table(results, "gev_parameters").merge(long, on=["station", "duration_h", "parameter"])
    assert fits["ess"].min() >= 1000
    assert fits["value"].between(fits["lower"], fits["upper"]).groupby(fits["parameter"]).mean().min() >= 0.8


def test_qdf_models_recover_the_true_delta_and_keep_durations_in_order(results, truth):
    fits = result_table(results, "qdf_parameters").query("model == 'javelle' and parameter == 'delta1'")
    both = fits.merge(truth.query("duration_h == 1"), on="station")
    assert len(both) == 80
    assert (both["mean"] / both["delta"] - 1).abs().median() < 0.03
    assert result_table(results, "qdf_parameters")["converged"].all()
    assert_consistent(result_table(results, "return_levels"))


def test_the_gam_finds_the_curved_effect_of_lakes(results):
    scores = (
        result_table(results, "cv_scores").query("metric == 'crps' and duration_h == 1").set_index("model")["value"]
    )
    assert scores["gam"] < 0.85 * scores["loglinear"]


def test_the_selection_finds_the_true_predictors(results):
    """The area's effect on the specific flood fades with the duration, so only the shorter ones can show it."""
    runs = result_table(results, "iis_selection").query("duration_h <= 24")
    counts = runs["descriptor"].value_counts()
    # With the 30 stations that a fold leaves, about one run in ten misses the area or the lakes.
    is_usual = counts >= 0.75 * len(runs.drop_duplicates(["duration_h", "fold"]))
    assert set(counts.index[is_usual]) == {"area_km2", "rainfall_mm", "lakes_pct"}


def test_the_larger_season_gives_the_annual_maximum(results):
    seasonal = result_table(results, "seasonal_maxima").query("duration_h == 24 and season == 'spring'")
    annual = result_table(results, "annual_maxima").query("duration_h == 24")
    both = annual.merge(seasonal, on=["station", "year"], suffixes=("", "_spring"))
    in_spring = pd.to_datetime(both["time"]).dt.month.between(3, 6)
    assert 0.3 < in_spring.mean() < 0.7
    assert (both["discharge_m3s_spring"] == both["discharge_m3s"]).equals(in_spring)


def test_every_stage_ran_within_its_threads(results):
    assert {"stochastic_pqrut", "hierarchical"} <= set(result_table(results, "return_levels")["model"])
    assert len(result_table(results, "bivariate_fits"))
    for log in (results / "logs").rglob("*.log"):
        for seconds, busy, cores in re.findall(r"finished in (\S+) s, using (\S+) s of (\d+)", log.read_text()):
            assert float(busy) <= 1.15 * float(seconds) * int(cores) + 0.1, log


def test_a_station_can_be_looked_up_in_the_report(results, open_page):
    page, problems = open_page(results / "report.html")
    assert "Synthetic data" in page.inner_text("header")
    assert page.locator("h2").first.inner_text() == "Design floods"
    assert page.evaluate("[...document.images].filter(image => image.naturalWidth > 0).length") >= 6
    page.fill("#station-search", "synthetic-17")
    page.select_option("#station-model", "gumbel")
    levels = result_table(results, "return_levels").set_index(["station", "model", "duration_h", "return_period"])
    shown = page.locator("#model-floods tr", has_text="100 years").locator("strong").first.inner_text()
    assert float(shown.replace(",", "")) == float(
        f"{levels.loc[('synthetic-17', 'gumbel', 1, 100), 'estimate_m3s']:.3g}"
    )
    assert page.locator("#station svg polyline").count() >= 8
    page.select_option("#station-model", "double_delta")
    assert "peak" in page.inner_text("#model-floods thead")
    assert page.locator("#peak-ratios td").count() == 9
    assert page.locator("#qdf-scores tbody tr").count() == 9
    page.fill("#station-search", "ungauged-02")
    predictive = result_table(results, "site_predictive_levels").query("site == 'ungauged-02'")["predictive_m3s"]
    assert float(page.locator("#design-table strong").first.inner_text()) == float(f"{predictive.iloc[0]:.3g}")
    assert "This gauge has a weight" in page.inner_text("#site-explanation")
    for link in page.locator("nav a").all()[::-1]:
        link.click()
        page.locator(link.get_attribute("href")).wait_for(state="visible")
        assert page.evaluate("document.documentElement.scrollHeight") <= 6000
    page.fill("#station-search", "nowhere")
    assert page.inner_text("#matches") == "No station or site matches."
    assert problems == []


def test_the_simulated_basin_is_cautioned_and_has_the_same_floods_in_its_view(results, open_page):
    design = result_table(results, "design_floods").query("station == 'synthetic-basin'")
    assert set(design["cautions"]) == {"the snow and soil model is not calibrated"}
    page, _ = open_page(results / "report.html")
    page.get_by_role("link", name="Simulation").click()
    both = design.merge(copied(page, "simulated-table"), on=["station", "duration_h", "return_period"])
    assert len(both) == len(design)
    np.testing.assert_allclose(both["estimate"], both["estimate_m3s"], rtol=1e-6)
    assert both["cautions_y"].str.startswith("synthetic data; ").all()


def test_the_stored_draws_of_every_model_reproduce_its_intervals(results):
    study = read_results(results)
    sites = study["site_predictions"].rename(columns={"site": "station"})
    levels = pd.concat([study["return_levels"], study["design_floods"].assign(model="recommended"), sites])
    levels = levels.dropna(subset="lower_m3s")
    assert {"hierarchical", "local", "stochastic_pqrut", "qdf_mixture", "ensemble"} <= set(levels["model"])
    for model, of_model in levels.groupby("model"):
        curves = list(of_model.groupby(["station", "duration_h"]))
        for (station, duration), rows in curves[:: 1 + len(curves) // 10]:
            assert_draws_give_the_intervals(study.curve(station, duration, model), rows, 0.9)
