"""The two examples of docs/extending.md as they are written: one module and one registration each."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from support import ROOT, floodfreq, result_table

MODELS = ["example", "example_mle", "example_lmoments"]
# The generalised logistic distribution with location 100, scale 20 and shape 0.2 is this log-logistic one.
TRUTH = stats.fisk(1 / 0.2, 100 - 20 / 0.2, 20 / 0.2)
FLOODS = TRUTH.rvs(400, random_state=1)


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """A folder with the two modules, and the environment in which every process registers them."""
    folder = tmp_path_factory.mktemp("extended")
    manual = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")
    distribution, stage = re.findall(r"```python\n(.*?)```", manual, re.S)
    (folder / "logistic.py").write_text(distribution, encoding="utf-8")
    (folder / "largest.py").write_text(stage, encoding="utf-8")
    (folder / "sitecustomize.py").write_text(
        "from floodfreq.distributions.registry import DISTRIBUTIONS\n"
        "from floodfreq.study.stages.registry import STAGE_MODULES\n"
        "DISTRIBUTIONS['example'] = 'logistic:GeneralisedLogistic'\n"
        "STAGE_MODULES.append('largest')\n"
    )
    pd.DataFrame({"year": range(1601, 2001), "discharge_m3s": FLOODS}).to_csv(folder / "river.csv", index=False)
    return folder, {"PYTHONPATH": str(folder)}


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
