"""The page's sentences against the tables that they speak of."""

import inspect
import itertools
import re

import pandas as pd
import pytest

from floodfreq.findings import Finding, findings_table
from floodfreq.findings.omissions import OMISSIONS, omission_of, omissions_in
from floodfreq.findings.wording import MESSAGES
from floodfreq.report import references
from floodfreq.report.comparison import score_cells
from floodfreq.report.methods import methods_text
from floodfreq.report.model_descriptions import DESCRIPTIONS
from floodfreq.report.names import NAMES
from floodfreq.report.results import PageContext
from floodfreq.report.sections.hierarchical import text as hierarchical
from floodfreq.report.sections.regional import text as regional
from floodfreq.report.sections.stations import text as stations
from floodfreq.report.sections.ungauged import text as ungauged

MODELS = ["ensemble", "gam", "prt"]


def said(section, tables, **context):
    return " ".join(section.findings(tables, PageContext(**context))).replace("\xa0", " ")


def scores(crps):
    rows = [
        (model, 24.0, metric, value)
        for model, score in zip(MODELS, crps, strict=True)
        for metric, value in (("crps", score), ("mape", 20), ("coverage90", 0.895))
    ]
    return pd.DataFrame(rows, columns=["model", "duration_h", "metric", "value"])


def pair_tests(*p_values):
    pairs = pd.DataFrame(itertools.combinations(MODELS, 2), columns=["model_a", "model_b"])
    return pairs.assign(duration_h=24.0, metric="crps", p_value=p_values)


def test_each_comparison_of_the_regional_models_has_its_own_verdict():
    rare = {"duration_h": 24.0, "return_period": 100, "forecast": "predictive"}
    tables = {
        "cv_scores": scores([1, 2, 3]),
        "permutation_tests": pair_tests(0.01, 0.001, 0.5),
        "spatial_scores": scores([2, 1, 3]),
        "spatial_tests": pair_tests(0.3, 0.001, 0.01),
        "quantile_scores": pd.DataFrame({"model": MODELS, "score": [1, 2, 3]} | rare),
        "quantile_tests": pair_tests(0.05, 0.2, 0.01).drop(columns="metric").assign(**rare),
    }
    text = said(regional, tables)
    assert "hold 89.5% of them" in text
    assert "By the CRPS of the median 24 h flood in random folds, the ensemble beats every other significantly." in text
    assert "In spatial folds, the additive model is best, but not significantly better than the ensemble." in text
    assert text.endswith(
        "100-year 24 h design flood in random folds, the ensemble is best, but not significantly better than the "
        "additive model or the parameter regression."
    )


def test_a_score_shows_its_p_value_on_the_right_side_of_the_limit():
    cells = score_cells(pd.DataFrame({"crps": [1, 2, 3]}, MODELS), pair_tests(0.0496, 0.0504, 1))
    assert [(cell.test, cell.is_worse) for (cell,) in cells.values()] == [
        ("", False),
        ("p = 0.0496", True),
        ("p = 0.05", False),
    ]


def test_the_hierarchical_finding_is_that_of_the_figures_duration_and_uses_the_labels():
    terms = pd.DataFrame(
        {"duration_h": [1, 1, 24, 24], "descriptor": ["Q_N", "A_LE"] * 2, "probability": [1, 1, 0.95, 0.85]}
    )
    tables = {"hierarchical_coefficients": terms.assign(model="hierarchical", parameter="mu")}
    text = said(hierarchical, tables, descriptors={"Q_N": {"meaning": "mean runoff", "unit": "l/s/km²"}})
    assert text.startswith("For the 24 h floods")
    assert text.endswith("from mean runoff (Q_N).")


def test_the_gauges_finding_quotes_the_design_floods_and_not_a_models():
    keys = {"station": ["a"], "duration_h": 24.0, "return_period": 100.0}
    tables = {
        "annual_maxima": pd.DataFrame(keys | {"year": 1990, "discharge_m3s": 50.0}),
        "screening": pd.DataFrame({"station": []}),
        "return_levels": pd.DataFrame(keys | {"model": "gev", "estimate_m3s": 200, "lower_m3s": 100, "upper_m3s": 400}),
        "design_floods": pd.DataFrame(keys | {"estimate_m3s": 100.0, "lower_m3s": 90.0, "upper_m3s": 120.0}),
    }
    assert "is 2.00 times the median annual maximum. Its 90% interval reaches from 10% below it to 20% above" in said(
        stations, tables
    )


SITES = pd.DataFrame({"site_label": "a", "model": "gam", "duration_h": [1.0, 24.0], "return_period": 100.0})


def test_the_sites_finding_names_each_duration():
    floods = SITES.assign(estimate_lskm2=100, design_lskm2=[120, 110], lower_lskm2=50, upper_lskm2=200)
    text = said(ungauged, {"site_predictions": floods})
    assert re.findall(r"(\d+) h design flood is (\d+)% above", text) == [("1", "20"), ("24", "10")]


@pytest.mark.parametrize("model", NAMES)
def test_the_methods_explain_each_model_that_they_name(model):
    paragraphs, cited = methods_text({"return_levels": pd.DataFrame({"model": [model]})}, PageContext())
    assert re.search(rf"by the {re.escape(NAMES[model])}\. The {re.escape(NAMES[model])} (\S+ ){{6}}", paragraphs[1])
    assert len(cited) == paragraphs[1].count("[1]")


def test_the_methods_say_what_ungauged_design_floods_are():
    paragraphs, _ = methods_text({"site_predictions": SITES}, PageContext())
    assert "At 1 ungauged site, the design floods are the predictive levels of the additive model" in paragraphs[-1]


def test_every_reference_is_used_and_has_all_its_authors_and_a_year():
    listed = {text for name, text in vars(references).items() if name.isupper()}
    assert listed == {description.reference for description in DESCRIPTIONS.values()} - {None}
    assert all(re.search(r"\. \(\d{4}\)\. ", text) and not re.search("and others|et al", text) for text in listed)


def test_a_finding_whose_words_leave_something_out_is_listed_as_left_out():
    assert set(OMISSIONS) <= {*MESSAGES, *(kind.partition(".")[0] for kind in MESSAGES)}
    words = {kind: text if isinstance(text, str) else inspect.getsource(text) for kind, text in MESSAGES.items()}
    leaving = {
        kind for kind, text in words.items() if re.search("left out|leaves (it )?out|no fit|not used", text, re.I)
    }
    assert len(leaving) > 20
    assert {kind for kind in leaving if omission_of(kind) is None} == set()
    assert omission_of("missing_values.marks") is None


def test_a_coded_peak_that_the_user_keeps_is_not_left_out():
    fields = {"rule": "dam_failure", "flood_m3s": 9.0}
    findings = [
        Finding("dam_failure.coded_peak", "a", 1990, is_obeyed=is_obeyed, **fields) for is_obeyed in (True, False)
    ]
    assert list(omissions_in(findings_table(findings)).notna()) == [True, False]
