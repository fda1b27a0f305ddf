"""Choosing years gives what a file of those years alone gives, and the others are still shown."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import floodfreq
from floodfreq import InputError
from floodfreq.samples.choices import YearChoice, spans_in

from support import command, findings_of, gev_sample, two_season_flow, write_history, write_maxima

FLOODS = pd.Series(gev_sample(50), range(1951, 2001))
KEPT = [year for year in FLOODS.index if (year <= 1967 or year >= 1970) and year not in (1976, 1983)]
CHOICE = {"years": "1950-1967,1970-", "exclude_years": [1976, 1983]}
_YEARS = st.integers(1900, 2020)


@given(st.lists(st.tuples(_YEARS, _YEARS).map(sorted), min_size=1, max_size=4), st.sets(_YEARS, min_size=1, max_size=4))
def test_the_text_of_a_choice_keeps_exactly_the_years_that_it_names(periods, excluded):
    choice = YearChoice(spans_in(", ".join(f"{a}-{b}" for a, b in periods)), spans_in(",".join(map(str, excluded))))
    years = np.arange(1890, 2030)
    assert set(years[choice.keeps(years)]) == {year for a, b in periods for year in range(a, b + 1)} - excluded


@pytest.mark.parametrize("text", ["1970-1950", "76", "1950-67", "19501960", "-", "1950,,1960", "last ten"])
def test_years_that_could_be_misread_are_refused(text):
    with pytest.raises(InputError, match=r"^years "):
        floodfreq.fit(FLOODS, years=text)


@pytest.mark.parametrize("model", ["gev", "gev_lmoments", "bulletin17c", "gev_trend_mle"])
def test_the_fit_is_that_of_the_chosen_years_alone(model):
    chosen = floodfreq.fit(FLOODS, model=model, years_reason="A dam {was} built", **CHOICE)
    pd.testing.assert_frame_equal(chosen["return_levels"], floodfreq.fit(FLOODS[KEPT], model=model)["return_levels"])
    assert set(chosen["design_floods"]["source"]) == {f"{model}+years"}
    excluded = chosen["excluded_years"].set_index("year")
    assert excluded["discharge_m3s"].to_dict() == pytest.approx(FLOODS.drop(KEPT).to_dict())
    assert set(excluded["reason"]) == {"A dam {was} built"}
    assert "The reason: A dam {was} built." in findings_of(chosen, "years_chosen")["detail"].item()


def test_peaks_over_a_threshold_come_from_the_chosen_years_and_count_only_those():
    flow = two_season_flow()
    chosen = floodfreq.fit(flow, model="pot", years="1971-", exclude_years=1980, threshold=40, separation=3)
    kept = flow[(flow.index.year >= 1971) & (flow.index.year != 1980)]
    assert list(chosen["threshold_peaks"]["discharge_m3s"]) == pytest.approx(list(kept[kept > 40]))
    assert chosen["threshold_choices"]["years"].item() == pytest.approx(29, abs=0.01)


def test_what_was_found_in_a_year_that_is_left_out_is_no_caution():
    flow = two_season_flow()
    flow["1975-04-10":"1975-04-20"] = 900.0
    assert "overtopped" in floodfreq.fit(flow)["design_floods"]["cautions"][0]
    assert "overtopped" not in floodfreq.fit(flow, exclude_years=1975)["design_floods"]["cautions"][0]
    assert "overtopped" not in floodfreq.fit(flow, season="June-September")["design_floods"]["cautions"][0]


def test_a_year_that_is_left_out_does_not_come_back_through_the_history(tmp_path):
    history = write_history(tmp_path / "history.csv", "1901,1980,,,200", "1920,1920,260,260,", "1976,1976,900,900,")
    chosen = floodfreq.fit(FLOODS, history=history, years="1961-", exclude_years=1976)
    assert set(chosen["plotting_positions"]["year"]) == {1920, *range(1961, 2001)} - {1976}
    assert chosen["perception_thresholds"][["first_year", "last_year"]].to_numpy().tolist() == [[1901, 1950]]
    assert "before the chosen years" in findings_of(chosen, "history_assumed")["detail"].item()
    without = floodfreq.fit(FLOODS, history=history, years="1961-", exclude_years="-1950,1976")
    pd.testing.assert_frame_equal(
        without["return_levels"], floodfreq.fit(FLOODS.loc[1961:].drop(1976))["return_levels"]
    )


def test_the_historic_peaks_of_the_file_itself_follow_the_choice():
    table = pd.DataFrame({"year": [1890, *FLOODS.index], "peak_m3s": [700, *FLOODS], "flag": ["historic"] + [""] * 50})
    assert set(floodfreq.fit(table)["design_floods"]["source"]) == {"gev+history"}
    assert set(floodfreq.fit(table, years="1960-")["design_floods"]["source"]) == {"gev+years"}


def test_a_step_names_the_option_that_fits_the_later_years(tmp_path):
    river = write_maxima(tmp_path / "river.csv", np.r_[FLOODS[:25], FLOODS[25:] / 3])
    assert "--years 1976-" in command("fit", river).stderr
    assert "change point" not in command("fit", river, "--years", "1976-").stderr
    assert command("maxima", river, "--years", "1999-").stdout.count("\n") == 3


def test_a_choice_that_matches_nothing_is_not_passed_over():
    assert "1876" in findings_of(floodfreq.fit(FLOODS, exclude_years=1876), "years_absent")["detail"].item()
    with pytest.raises(InputError, match="None of its years, 1951 to 2000"):
        floodfreq.fit(FLOODS, years="2010-")
    with pytest.raises(InputError, match="no years to choose"):
        floodfreq.fit(FLOODS.to_numpy(), years="1960-")
