import pandas as pd
import pytest

from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.stations import fit_stations
from floodfreq.findings import Finding, findings_table
from floodfreq.report.figures import draw_figure
from floodfreq.report.page import render_page
from floodfreq.report.results import PageContext
from floodfreq.report.style import three_digits
from floodfreq.report.summary import caveats
from floodfreq.series.maxima import COVERAGE_TYPES, typed_table

from support import gev_sample

MARKUP = "</script><img src=x onerror=window.ran=1><!--'\"&"


def write_page(path, samples, findings=(), **context):
    parts = [
        pd.DataFrame({"station": name, "year": range(1990, 1990 + len(x)), "duration_h": 24.0, "discharge_m3s": x})
        for name, x in samples.items()
    ]
    maxima = pd.concat(parts, ignore_index=True)
    fits = fit_stations(maxima, FitSettings(bootstrap_samples=100), {})
    tables = {
        "annual_maxima": maxima,
        "coverage": typed_table([], COVERAGE_TYPES),
        "screening": findings_table([*findings, *fits.findings]),
        "gev_parameters": fits.gev_parameters,
        "return_levels": fits.return_levels,
    }
    figures = {"growth_curves": draw_figure("growth_curves", tables, PageContext())}
    path.write_text(render_page(tables, figures, PageContext(**context)), encoding="utf-8")
    return path


def test_users_text_stays_text(tmp_path, open_page):
    path = write_page(
        tmp_path / "page.html",
        {MARKUP: gev_sample(20), "__proto__": gev_sample(20)},
        [Finding(MARKUP, 1999, "missing_values", MARKUP)],
        title=MARKUP,
        description=MARKUP,
        settings={"name": MARKUP},
        checksums=[{"file": MARKUP, "sha256": "0", "credit": ""}],
    )
    page, problems = open_page(path)
    assert page.inner_text("h1") == MARKUP
    for name in (MARKUP, "__proto__"):
        page.fill("#station-search", name)
        assert page.inner_text("#station h3") == f"Station {name}"
    assert page.evaluate("window.ran") is None
    assert page.locator("img[src=x]").count() == 0
    assert problems == []


def test_a_study_with_nothing_fitted_still_has_a_page_that_says_why(tmp_path, open_page):
    page, problems = open_page(write_page(tmp_path / "page.html", {"short": gev_sample(3)}))
    assert "only 3 years" in page.inner_text("#station")
    assert "Set aside" in page.inner_text("#findings")
    assert problems == []


def test_daily_means_at_short_durations_are_a_leading_caveat(tmp_path):
    filled = [Finding("a", year, "daily_fill", "") for year in (1990, 1991)]
    text = write_page(tmp_path / "page.html", {"a": gev_sample(20)}, filled).read_text()
    assert "daily means" in text.partition("<h3>Caveats</h3>")[2].partition("</section>")[0]


@pytest.mark.parametrize("rising", ["gev", "hierarchical"])
def test_a_model_whose_floods_rise_with_duration_is_a_caveat(rising):
    rows = [
        ("a", model, hours, 100, 50 + (hours if model == rising else -hours))
        for model in ("gev", "hierarchical")
        for hours in (1, 24)
    ]
    levels = pd.DataFrame(rows, columns=["station", "model", "duration_h", "return_period", "estimate_m3s"])
    texts = caveats({"return_levels": levels, "annual_maxima": levels, "screening": findings_table([])})
    assert [text.split()[0] for text in texts if "At 1 station a longer duration" in text] == [rising]


@pytest.mark.parametrize(
    ("value", "text"), [(1234.5, "1,230"), (99.96, "100"), (5.0, "5.00"), (0.012345, "0.0123"), (0, "0")]
)
def test_numbers_show_three_digits(value, text):
    assert three_digits(value) == text
