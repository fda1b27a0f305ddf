"""The study of Thorarinsdottir et al. (2018) against their table 3."""

import re

import numpy as np
import pytest
import yaml

from support import ROOT, floodfreq, result_table, shared

# Per cent, for the descriptors in the order of the study file.
TABLE_3 = {
    "mu": [53, 84, 98, 6, 3, 2, 42, 100, 8, 45, 22, 13],
    "kappa": [99, 100, 100, 11, 22, 5, 75, 100, 16, 12, 8, 95],
    "xi": [6, 8, 2, 9, 58, 12, 5, 5, 4, 2, 2, 11],
}
STUDY = yaml.safe_load((ROOT / "config" / "norway-bayes.yaml").read_text())


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bayes")
    regional = STUDY["regional"] | {"folds": 4, "spatial_folds": 0, "hierarchical": {"priors": "paper"}}
    (folder / "s.yaml").write_text(
        yaml.safe_dump(STUDY | {"regional": regional, "atsite": {"models": []}, "batch_size": 256})
    )
    result = floodfreq("run", folder / "s.yaml", "--out", folder / "out", env={"FLOODFREQ_DATA": str(shared("data"))})
    assert result.returncode == 0, result.stderr
    return folder / "out"


def test_inclusion_probabilities_are_the_papers(results):
    inclusion = result_table(results, "inclusion")
    assert list(inclusion.columns[:3]) == ["parameter", "descriptor", "probability"]
    probabilities = inclusion.pivot(index="descriptor", columns="parameter", values="probability").loc[
        STUDY["regional"]["predictors"]
    ]
    for parameter, published in TABLE_3.items():
        np.testing.assert_allclose(100 * probabilities[parameter], published, atol=10)
    assert inclusion["mcse"].max() <= 0.02


def test_the_default_variant_predicts_better_than_the_papers(results):
    scores = result_table(results, "quantile_scores").query("forecast == 'predictive'")
    scores = scores.pivot(index="return_period", columns="model", values="score")
    assert (scores["hierarchical_scale_free"] < 0.97 * scores["hierarchical"]).all()


def test_the_report_has_the_stage(results, open_page):
    page, problems = open_page(results / "report.html")
    assert page.locator("#hierarchical img").count() == 4
    assert re.search("nearly collinear: .*area.total", page.inner_text("#findings"))
    assert "Local fit" in page.inner_text("#station-model")
    assert problems == []
