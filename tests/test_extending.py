"""The examples of docs/extending.md, applied as they are written to a copy of the checkout."""

import io
import os
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from support import ROOT, UNTIL_TABLES, copy_of_source, floodfreq, result_table, write_region

pytestmark = pytest.mark.whole_study

MODELS = ["example", "example_mle", "example_lmoments"]
# The generalised logistic distribution with location 100, scale 20 and shape 0.2 is this log-logistic one.
TRUTH = stats.fisk(1 / 0.2, 100 - 20 / 0.2, 20 / 0.2)
FLOODS = TRUTH.rvs(400, random_state=1)


EXAMPLE = re.compile(r'```(python|diff) title="(.*?)"\n(.*?)```', re.S)
MANUAL = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")


def apply_diff(path, diff):
    lines = diff.splitlines(keepends=True)
    before = "".join(line[1:] for line in lines if line[0] == " ")
    text = path.read_text(encoding="utf-8")
    assert text.count(before) == 1, f"{path.name} has changed around: {before}"
    path.write_text(text.replace(before, "".join(line[1:] for line in lines)), encoding="utf-8")


def files_of(heading):
    section = MANUAL.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    return [name.removeprefix("src/floodfreq/") for _, name, _ in EXAMPLE.findall(section)]


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """A folder with a record, and the environment in which floodfreq runs from the extended copy."""
    folder = tmp_path_factory.mktemp("extended")
    environment = copy_of_source(folder / "checkout")
    for language, name, text in EXAMPLE.findall(MANUAL):
        if language == "diff":
            apply_diff(folder / "checkout" / name, text)
        else:
            (folder / "checkout" / name).write_text(text, encoding="utf-8")
    pd.DataFrame({"year": range(1601, 2001), "discharge_m3s": FLOODS}).to_csv(folder / "river.csv", index=False)
    return folder, environment


@pytest.fixture(scope="module")
def printed(extended):
    folder, environment = extended
    result = floodfreq("fit", folder / "river.csv", "--model", ",".join(MODELS), env=environment)
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def results(extended, printed):
    folder, environment = extended
    (folder / "study.yaml").write_text(f"maxima: river.csv\natsite: {{models: {MODELS}}}\nlargest: {{count: 2}}\n")
    result = floodfreq("run", folder / "study.yaml", "--out", folder / "out", env=environment)
    assert result.returncode == 0, result.stderr
    return folder / "out"


@pytest.mark.parametrize("model", MODELS)
def test_each_fit_of_a_new_distribution_finds_the_true_floods(printed, model):
    levels = pd.read_csv(io.StringIO(printed)).query("model == @model and return_period in (10, 100)")
    true = TRUTH.isf(1 / levels["return_period"])
    assert ((levels["lower_m3s"] < true) & (true < levels["upper_m3s"])).all()
    assert (levels["upper_m3s"] / levels["lower_m3s"]).between(1.05, 1.4).all()


def test_a_study_gives_the_commands_floods_and_the_parameters_of_scipy(results, printed):
    assert (results / "tables/return_levels.csv").read_text() == printed
    estimates = result_table(results, "fitted_parameters").pivot(index="model", columns="parameter", values="estimate")
    power, lowest, width = stats.fisk.fit(FLOODS, 5, loc=0, scale=100)
    np.testing.assert_allclose(estimates.loc["example_mle"], [lowest + width, width / power, 1 / power], rtol=1e-3)
    np.testing.assert_allclose(estimates.loc["example"], estimates.loc["example_mle"], rtol=0.05)
    assert estimates.loc["example_lmoments", "shape"] == pytest.approx(stats.lmoment(FLOODS, 3))


def test_the_report_draws_the_new_models_and_has_the_new_stage(results, open_page):
    assert list(result_table(results, "largest_floods")["discharge_m3s"]) == pytest.approx(np.sort(FLOODS)[:-3:-1])
    page, problems = open_page(results / "report.html")
    assert [option.get_attribute("value") for option in page.locator("#station-model option").all()] == MODELS
    assert page.locator("#station svg polyline").count() >= 3
    assert page.locator("#largest tbody tr").count() == 2
    assert "Largest floods" in page.inner_text("nav")
    assert problems == []


def test_a_new_option_is_a_flag_a_keyword_and_a_key_from_its_definition_the_science_and_one_file(extended):
    assert [name for name in files_of("An at-site option") if not name.startswith("atsite/")] == [
        "options/atsite_keys.py",
        "api/functions.py",
    ]
    folder, environment = extended
    pd.read_csv(folder / "river.csv").tail(50).to_csv(folder / "late.csv", index=False)
    expected = pd.read_csv(io.StringIO(floodfreq("fit", folder / "late.csv", env=environment).stdout))

    by_flag = floodfreq("fit", folder / "river.csv", "--latest-years", "50", env=environment).stdout
    code = "import floodfreq; print(floodfreq.fit('river.csv', latest_years=50)['return_levels'].to_csv(index=False))"
    by_keyword = subprocess.check_output(
        [sys.executable, "-c", code], cwd=folder, env=os.environ | environment, text=True
    )
    (folder / "late.yaml").write_text("maxima: river.csv\natsite: {models: [gev], latest_years: 50}\n")
    floodfreq("run", folder / "late.yaml", "--out", folder / "late", *UNTIL_TABLES, env=environment)
    for text in (by_flag, by_keyword, (folder / "late/tables/return_levels.csv").read_text()):
        np.testing.assert_allclose(pd.read_csv(io.StringIO(text))["estimate_m3s"], expected["estimate_m3s"])
    assert "Fit only this many of the latest years." in floodfreq("fit", "--help", env=environment).stdout
    assert "--latest-years" in floodfreq("fit", folder / "river.csv", "--latest-years", "2", env=environment).stderr


def test_a_new_regional_model_is_validated_stored_and_used_from_its_module_and_one_list(extended):
    assert files_of("A regional model") == ["regional/models/nearest.py", "regional/models/registry.py"]
    folder, environment = extended
    study = write_region(folder / "region")
    study.write_text(study.read_text().replace("[gam, loglinear]", "[nearest]\n  nearest: {count: 14}"))
    result = floodfreq("run", study, "--out", folder / "region/out", env=environment)
    assert result.returncode == 0, result.stderr
    assert set(result_table(folder / "region/out", "cv_scores")["model"]) == {"nearest"}

    (folder / "sites.csv").write_text("site,area_km2,rainfall\nbridge,100,1500\n")
    printed = floodfreq(
        "predict", folder / "region/out", folder / "sites.csv", "--return-periods", "2", env=environment
    )
    predicted = pd.read_csv(io.StringIO(printed.stdout)).set_index("duration_h")["estimate_lskm2"]
    floods = pd.read_csv(study.parent / "maxima.csv", dtype={"station": str}).query("duration_h == 24")
    areas = pd.read_csv(study.parent / "catchments.csv", dtype={"station": str}).set_index("station")["area_km2"]
    medians = 1000 * floods.groupby("station")["discharge_m3s"].median() / areas
    assert predicted[24] == pytest.approx(stats.gmean(medians), rel=1e-4)
