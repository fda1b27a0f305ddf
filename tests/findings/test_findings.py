"""Findings as data, their wording, the cautions that they give, and fits that fail."""

import ast
import json
import re

import numpy as np
import pandas as pd
import pytest

import floodfreq
from floodfreq import InputError
from floodfreq.atsite import sample_fits
from floodfreq.design.cautions import CAUTIONS
from floodfreq.findings import Finding, findings_in, findings_table
from floodfreq.findings.wording import MESSAGES

from support import ROOT, command, gev_sample, hourly_flow

SOURCE = [ast.parse(path.read_text(encoding="utf-8")) for path in (ROOT / "src").rglob("*.py")]


def two_stations():
    table = pd.DataFrame({"station": np.repeat(["good", "odd"], 30), "year": np.tile(range(1981, 2011), 2)})
    floods = np.r_[gev_sample(30), 1000 * gev_sample(30, seed=1)]
    return pd.concat(table.assign(duration_h=hours, discharge_m3s=floods / (1 + hours / 70)) for hours in (1, 24, 72))


def test_every_kind_that_the_source_names_has_its_words():
    calls = [node for tree in SOURCE for node in ast.walk(tree) if isinstance(node, ast.Call)]
    firsts = [call.args[0] for call in calls if getattr(call.func, "id", "") == "Finding"]
    kinds = {first.value for first in firsts if isinstance(first, ast.Constant)}
    assert len(kinds) > 80
    assert kinds - set(MESSAGES) == set()
    assert set(CAUTIONS) <= {*MESSAGES, *(kind.partition(".")[0] for kind in MESSAGES)}


def test_no_sentence_starts_with_an_option_whose_plain_words_are_in_lower_case():
    templates = {kind: words for kind, words in MESSAGES.items() if isinstance(words, str)}
    assert sum("{--" in words for words in templates.values()) > 10
    assert [kind for kind, words in templates.items() if re.search(r"(^|\. )\{--", words)] == []


def test_no_logic_reads_the_words_of_a_finding():
    comparisons = [ast.unparse(node) for tree in SOURCE for node in ast.walk(tree) if isinstance(node, ast.Compare)]
    assert [text for text in comparisons if ".detail" in text or "['detail']" in text] == []


def test_a_finding_comes_back_whole_from_its_table():
    finding = Finding("zero_flow_years.in_sample", "007", duration_h=24, dry_years=np.int64(3), years=40)
    table = findings_table([finding, finding])
    assert findings_in(table) == [finding]
    assert list(table.iloc[0][["finding", "severity", "duration_h"]]) == ["zero_flow_years", "serious", 24]
    assert json.loads(table["fields"].item()) == {"case": "in_sample", "dry_years": 3, "years": 40}


def test_a_caution_belongs_to_its_duration():
    daily = pd.DataFrame({"year": range(1925, 2011), "duration_h": 24, "discharge_m3s": gev_sample(86)})
    hourly = daily.tail(9).assign(duration_h=1, discharge_m3s=1.3 * daily["discharge_m3s"])
    results = floodfreq.fit(pd.concat([daily, hourly]), return_periods=[10])
    cautions = results["design_floods"].set_index("duration_h")["cautions"]
    assert "short record" in cautions[1]
    assert "short record" not in cautions[24]
    assert list(results["design_cautions"].query("caution == 'short_record'")["duration_h"]) == [1]


def test_a_command_says_first_what_changes_the_answer_and_counts_the_routine_in_one_line(tmp_path):
    flow = hourly_flow(end="2012-12-31", freq="D")
    flow = flow.drop(flow["2005-02":"2005-11"].index)
    pd.concat([flow[100:], flow[:105]]).to_csv(tmp_path / "river.csv")
    lines = command("fit", tmp_path / "river.csv").stderr.splitlines()
    assert lines[0].startswith("Warning: river: year dropped in 2005")
    headings = [line.split(":")[0] for line in lines]
    assert headings == sorted(headings, reverse=True)
    assert [line for line in lines if "duplicate times" in line or "out of order" in line] == lines[-1:]
    assert "routine notes" in lines[-1]


@pytest.mark.parametrize("error", [np.linalg.LinAlgError("singular"), ZeroDivisionError(), ValueError("a\nb")])
def test_a_fit_that_raises_is_set_aside_with_its_station_and_the_others_go_on(monkeypatch, error):
    sound_fit = sample_fits.SampleFitter.fit

    def failing_fit(fitter, model):
        if model == "glo" and fitter.years.upper.max() > 10_000:
            raise error
        return sound_fit(fitter, model)

    maxima = two_stations().query("duration_h == 24")
    expected = floodfreq.fit(maxima, model="gev,glo")["return_levels"].query("station != 'odd' or model != 'glo'")
    monkeypatch.setattr(sample_fits.SampleFitter, "fit", failing_fit)
    results = floodfreq.fit(maxima, model="gev,glo")
    pd.testing.assert_frame_equal(results["return_levels"], expected.reset_index(drop=True))
    (finding,) = results["screening"].query("finding == 'set_aside'").itertuples()
    assert (finding.station, finding.duration_h) == ("odd", 24)
    assert "glo" in finding.detail
    assert type(error).__name__ in finding.detail


@pytest.mark.parametrize("model", ["gev_mle", "bulletin17c", "gev_trend", "gev_isotonic", "double_delta"])
def test_each_kind_of_fit_is_guarded(monkeypatch, model):
    from floodfreq.atsite.fit_rows import FitRows

    sound = FitRows.add_tabulated

    def failing(rows, key, *arguments, **keywords):
        if key[:2] == ("odd", model):
            raise FloatingPointError("overflow")
        return sound(rows, key, *arguments, **keywords)

    monkeypatch.setattr(FitRows, "add_tabulated", failing)
    results = floodfreq.fit(two_stations(), model=["gev", model])
    assert set(results["return_levels"].query("model == @model")["station"]) == {"good"}
    assert set(results["design_floods"]["station"]) == {"good", "odd"}
    assert set(results["screening"].query("finding == 'set_aside'")["station"]) == {"odd"}


def test_a_fit_that_fails_everywhere_ends_in_an_error_that_says_why(monkeypatch):
    monkeypatch.setattr(sample_fits.SampleFitter, "fit", lambda fitter, model: 1 / 0)
    with pytest.raises(InputError, match="ZeroDivisionError"):
        floodfreq.fit(gev_sample(30))
