"""Each choice by station in one study: the same numbers as `fit`, and on the sheet."""

import numpy as np
import pandas as pd
import pytest

import floodfreq
from floodfreq import InputError
from floodfreq.study.planning.planner import make_plan

from support import command, result_table, two_season_flow, write_region
from support import floodfreq as run_floodfreq

SEASONS = "snow=March-May,rain=June-February"
STUDY = """\
discharge: data/*.csv
ratings: ratings.csv
record_draws: {drawn: draws.csv}
atsite: {models: [gev, pot]}
record:
  stations:
    dammed: {years: 1971-, exclude_years: [1976, 1983], years_reason: A dam was built in 1970}
    summer: {season: June-September}
    kinds: {populations: {snow: March-May, rain: June-February}}
    short: {extend_from: best}
    apart: {extend_from: long}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("record")
    (folder / "data").mkdir()
    flows = {
        name: two_season_flow(seed=seed) for seed, name in enumerate("long dammed summer kinds rated drawn".split())
    }
    noise = np.random.default_rng(0).lognormal(0, 0.05, flows["long"].size)
    flows |= {"short": (flows["long"] * noise / 3)["1987":], "apart": two_season_flow(seed=9)["1987":]}
    for name, flow in flows.items():
        flow.to_csv(folder / "data" / f"{name}.csv")
    (folder / "ratings.csv").write_text("station,first_year,last_year,error,above_m3s\nrated,,1980,0.3,110\n")
    maxima = flows["drawn"].groupby(flows["drawn"].index.year.rename("year")).max()
    pd.DataFrame({f"draw{number}_m3s": maxima * (0.8 + number / 30) for number in range(12)}).to_csv(
        folder / "draws.csv"
    )
    (folder / "study.yaml").write_text(STUDY)
    return folder


@pytest.fixture(scope="module")
def results(folder):
    run = run_floodfreq("run", folder / "study.yaml", "--out", folder / "out", "--cores", 2)
    assert run.returncode == 0, run.stderr
    return folder / "out"


@pytest.mark.whole_study
def test_each_station_gets_the_floods_that_the_command_gives(folder, results):
    cases = {
        "long": ("gev", []),
        "dammed": ("gev+years", ["--years", "1971-", "--exclude-years", "1976,1983"]),
        "summer": ("gev+season", ["--season", "June-September"]),
        "kinds": ("mixed", ["--populations", SEASONS]),
        "rated": ("gev+rating", ["--ratings", folder / "ratings.csv"]),
        "drawn": ("gev+rating", ["--record-draws", folder / "draws.csv"]),
        "short": ("gev+extension", ["--extend-from", folder / "data/long.csv"]),
        "apart": ("gev", []),
    }
    for station, (source, options) in cases.items():
        for table in ("return_levels", "design_floods"):
            printed = command(
                "fit", folder / f"data/{station}.csv", "--model", "gev,pot", "--table", table, *options
            ).stdout
            stored = [
                line for line in (results / f"tables/{table}.csv").read_text().splitlines() if line.startswith(station)
            ]
            if station != "apart" or table == "return_levels":
                assert printed.splitlines()[1:] == stored
        assert set(result_table(results, "design_floods").query("station == @station")["source"]) == {source}
    cautions = result_table(results, "design_floods").groupby("station")["cautions"].first()
    assert "could not be extended" in cautions["apart"]
    best = result_table(results, "neighbours").query("rank == 1").set_index("station")
    assert best["is_usable"].to_dict() == {"apart": False, "dammed": False, "short": True}
    assert floodfreq.read_results(results).curve(station="kinds", model="mixed").level(100) > 0


@pytest.mark.whole_study
def test_each_sheet_and_the_methods_say_what_was_done(results, open_page):
    page, problems = open_page(results / "report.html")
    for station, place, words in (
        ("long", "#treatments", "The rating curve is taken as exact"),
        ("dammed", "#treatments", "Left out: 1961–1970, 1976, 1983. The reason: A dam was built in 1970."),
        ("dammed", "#excluded-years", "12 years that are left out"),
        ("summer", ".headline", "of June-September alone"),
        ("kinds", "#population-floods", "snow"),
        ("rated", "#interval-sources", "The rating alone"),
        ("rated", "#rating-factors", "years –1980 above 110"),
        ("drawn", "#treatments", "12 draws of the whole record"),
        ("short", "#treatments", "station long extends the record"),
        ("short", "#station-neighbours", "long"),
    ):
        page.goto(f"{(results / 'report.html').as_uri()}#station={station}")
        page.get_by_role("heading", name=f"Station {station}").wait_for()
        assert words in page.locator(place).first.text_content()
        assert ("curve is taken as exact" in page.locator("#treatments").text_content()) == (
            station not in ("rated", "drawn")
        )
    text = page.locator("body").text_content()
    for words in (
        "only chosen years",
        "those of one season",
        "each kind of flood is fitted apart",
        "does not average out",
        "posteriors of those records",
    ):
        assert words in text
    assert problems == []


@pytest.mark.parametrize(
    ("keys", "problem"),
    [
        ("record: {stations: {2.111: {years: 1995-}}}", r"'record\.stations' has 2\.111, which is no station"),
        ("record: {stations: {2.1: {extend_from: 2.100}}}", r"'record\.extend_from' has 2\.100, which is no station"),
        ("record: {season: June-August}", "the regional models describe whole years"),
        ("ratings: catchments.csv", "a table of ratings has the columns|is unknown"),
    ],
)
def test_a_slip_in_the_study_is_found_before_any_job(tmp_path, keys, problem):
    with pytest.raises(InputError, match=problem):
        make_plan(write_region(tmp_path, extra=keys + "\n"), tmp_path / "out")
