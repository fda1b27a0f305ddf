import openpyxl
import pandas as pd
import pytest

from floodfreq.atsite.settings import RETURN_PERIODS, FitSettings
from floodfreq.atsite.stations import fit_stations
from floodfreq.design.cautions import caution_table, with_cautions
from floodfreq.design.recommended import Evidence, design_floods
from floodfreq.findings import Finding, findings_table
from floodfreq.frames import typed_table
from floodfreq.report.exports import exports
from floodfreq.report.figures import draw_figure
from floodfreq.report.names import the
from floodfreq.report.page import render_page
from floodfreq.report.results import PageContext
from floodfreq.report.sections.registry import all_sections
from floodfreq.report.sections.stations.text import caveats
from floodfreq.report.style import three_digits
from floodfreq.series.maxima import COVERAGE_TYPES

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
    floods = design_floods(Evidence(fits.return_levels, ["gev"], RETURN_PERIODS, 0.9))
    tables["design_cautions"] = caution_table(floods, tables["screening"], maxima)
    tables["design_floods"] = with_cautions(floods.drop(columns="model"), tables["design_cautions"])
    files = exports(tables, PageContext(**context))
    figures = {"growth_curves": draw_figure("growth_curves", tables, PageContext(), all_sections())}
    path.write_text(
        render_page(tables, figures, PageContext(**context), all_sections(), lambda: files or {}), encoding="utf-8"
    )
    return path


def test_users_text_stays_text(tmp_path, open_page):
    path = write_page(
        tmp_path / "page.html",
        {MARKUP: gev_sample(20), "__proto__": gev_sample(20)},
        [Finding("missing_values.marks", MARKUP, 1999, marks=[MARKUP])],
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


@pytest.mark.parametrize("name", [MARKUP, "=1+1", "a b%20#c&d=é+"])
def test_any_name_survives_its_link_and_stays_text_in_the_downloads(name, tmp_path, open_page):
    page, problems = open_page(write_page(tmp_path / "page.html", {"0": gev_sample(20), name: gev_sample(20)}))
    page.select_option("#station-list", index=1)
    page.reload()
    assert page.inner_text("#station h3") == f"Station {name}"
    with page.expect_download() as table:
        page.locator("#design-table + .tools").get_by_text("Download CSV").click()
    assert set(pd.read_csv(table.value.path())["station"]) == {f"'{name}" if name[0] == "=" else name}
    with page.expect_download() as book:
        page.get_by_text("Workbook").click()
    book.value.save_as(tmp_path / "book.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "book.xlsx")["Design floods"]["A19"]
    assert (cell.value, cell.data_type) == (name, "s")
    assert problems == []


def test_a_study_with_nothing_fitted_still_has_a_page_that_says_why(tmp_path, open_page):
    page, problems = open_page(write_page(tmp_path / "page.html", {"short": gev_sample(3)}))
    assert "only 3 years" in page.inner_text("#station")
    assert "Set aside" in page.inner_text("#findings")
    assert problems == []


def test_a_design_storm_without_an_interval_is_on_the_sheet(tmp_path, open_page):
    keys = {"station": "a", "duration_h": 0.0, "return_period": [100.0, 1000.0], "estimate_m3s": [321.0, 445.0]}
    floods = pd.DataFrame(keys).assign(lower_m3s=float("nan"), upper_m3s=float("nan"))
    tables = {
        "screening": findings_table([]),
        "return_levels": floods.assign(model="design_event"),
        "design_floods": floods.assign(source="design_event", cautions=""),
    }
    (tmp_path / "page.html").write_text(render_page(tables, {}, PageContext(), all_sections()), encoding="utf-8")
    page, problems = open_page(tmp_path / "page.html")
    assert page.locator("#design-table strong").all_inner_texts() == ["321", "445"]
    assert "interval" not in page.inner_text("#station")
    assert problems == []


def test_daily_means_at_short_durations_are_a_leading_caveat(tmp_path):
    filled = [Finding("daily_fill.filled", "a", year, durations_h=[24]) for year in (1990, 1991)]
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
    texts = caveats({"return_levels": levels, "annual_maxima": levels, "screening": findings_table([])}, PageContext())
    assert [the(rising) in text for text in texts if "At 1 station a longer duration" in text] == [True]


@pytest.mark.parametrize(
    ("value", "text"), [(1234.5, "1,230"), (99.96, "100"), (5.0, "5.00"), (0.012345, "0.0123"), (0, "0")]
)
def test_numbers_show_three_digits(value, text):
    assert three_digits(value) == text
