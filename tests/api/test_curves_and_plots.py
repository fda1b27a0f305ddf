import copy
import doctest
import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import floodfreq
from floodfreq import FloodfreqWarning, InputError
from floodfreq.api import curve, functions, regions, structures
from floodfreq.distributions.gumbel_scale import gumbel_variate

from support import RELEASES, assert_predicts_as_released, command, gev_sample, write_history, write_maxima

FLOODS = pd.Series(gev_sample(40, shape=0.3), range(1971, 2011), name="Glomma at Elverum")


@pytest.fixture(scope="module")
def sparse():
    return floodfreq.fit(FLOODS, return_periods=[2, 100, 200])


@pytest.fixture(scope="module")
def ten_year_flood():
    return floodfreq.fit(FLOODS, return_periods=[10])["return_levels"]["estimate_m3s"].item()


def plotted(results, **options):
    axes = results.plot(ax=Figure().subplots(), **options)
    return axes, {artist.get_label().split(",")[0]: artist for artist in [*axes.lines, *axes.collections]}


@pytest.mark.parametrize("module", [curve, functions, regions, structures])
def test_the_examples_in_the_docstrings_run(module):
    outcome = doctest.testmod(module)
    assert outcome.attempted > 0
    assert outcome.failed == 0


def test_a_curve_gives_return_periods_that_were_not_asked_for(sparse, ten_year_flood):
    assert sparse.curve().level(10) == pytest.approx(ten_year_flood, rel=1e-9)
    asked = floodfreq.fit(FLOODS, return_periods=[33])["return_levels"].iloc[0]
    assert sparse.curve().level(33) == pytest.approx(asked["estimate_m3s"], rel=1e-3)
    assert sparse.curve().bounds(33) == pytest.approx((asked["lower_m3s"], asked["upper_m3s"]), rel=0.01)
    assert sparse.curve().return_period(asked["estimate_m3s"]) == pytest.approx(33, rel=0.005)
    assert list(sparse.curve().return_period([0, 1e12])) == [pytest.approx(1), np.inf]
    pd.testing.assert_series_equal(sparse.curve().draws([33])[33], sparse.curve().draws([2, 33])[33])


@pytest.mark.parametrize("period", [1, 0.01, 1e9, np.nan, "rare"])
def test_a_return_period_off_the_curve_is_refused(sparse, period):
    with pytest.raises(InputError, match=r"reaches from|return_periods"):
        sparse.curve().level(period)


def test_the_choice_among_several_curves_is_never_silent():
    table = pd.DataFrame({"station": np.repeat(["a", "b"], 20), "year": np.tile(range(1990, 2010), 2)})
    results = floodfreq.fit(table.assign(discharge_m3s=FLOODS.to_numpy()))
    with pytest.warns(FloodfreqWarning, match="curve of a"):
        assert results.curve().station == "a"
    for wrong in ({"station": "c"}, {"duration": 5}, {"model": "glo"}):
        with pytest.raises(InputError, match=f"no {next(iter(wrong))}"):
            results.curve(**wrong)


def test_results_keep_their_curves_when_copied_or_pickled(sparse):
    for again in (copy.deepcopy(sparse), pickle.loads(pickle.dumps(sparse))):
        assert again.curve().level(33) == sparse.curve().level(33)


def test_a_plot_follows_the_curve_between_the_asked_periods_and_has_the_series_name(sparse, ten_year_flood):
    axes, _ = plotted(sparse)
    assert np.interp(gumbel_variate(0.1), *axes.lines[0].get_data()) == pytest.approx(ten_year_flood, rel=1e-3)
    assert axes.get_title(loc="left") == "Glomma at Elverum"
    assert [plotted(sparse, log=log)[0].get_yscale() for log in (None, True)] == ["linear", "log"]


def test_the_page_draws_the_same_line_whichever_periods_are_asked_for(tmp_path, open_page):
    lines = []
    for periods in ("2,100,200", "2,5,10,20,50,100,200"):
        path = write_maxima(tmp_path / "river.csv", FLOODS.to_numpy())
        command("fit", path, "--return-periods", periods, "--report", tmp_path / "page.html")
        page, problems = open_page(tmp_path / "page.html")
        points = " ".join(line.get_attribute("points") for line in page.locator("#station svg polyline").all())
        lines.append(np.array(points.replace(",", " ").split(), dtype=float))
        assert problems == []
    assert lines[0].size >= 14
    # In pixels. The page holds its tables' numbers rounded.
    np.testing.assert_allclose(*lines, atol=0.3)


def test_a_plot_has_the_historical_floods_with_their_bounds_and_the_threshold(tmp_path):
    history = write_history(tmp_path / "history.csv", "1850,1970,,,600", "1890,1890,700,900,")
    axes, by_label = plotted(floodfreq.fit(FLOODS, history=history))
    assert 700 <= by_label["Historical"].get_ydata().item() <= 900
    assert {y for segment in by_label["Perception threshold"].get_segments() for y in segment[:, 1]} == {600}
    segments = [each for lines in axes.collections if hasattr(lines, "get_segments") for each in lines.get_segments()]
    assert [700, 900] in [list(segment[:, 1]) for segment in segments]


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_the_models_of_a_release_open_and_predict(release):
    assert_predicts_as_released(release, release / "stored", opened=floodfreq.read_results(release / "stored"))


def test_tables_without_a_file_of_curves_give_the_curves_of_their_rows(tmp_path):
    """So the releases 0.1.0 and 0.2.0 stored their results."""
    fitted = floodfreq.fit(FLOODS)
    (tmp_path / "tables").mkdir()
    for name in ("annual_maxima", "return_levels"):
        fitted[name].to_csv(tmp_path / "tables" / f"{name}.csv", index=False)
    results = floodfreq.read_results(tmp_path)
    pd.testing.assert_frame_equal(results["return_levels"], fitted["return_levels"], check_dtype=False)
    stored = results.curve(model="gev")
    assert stored.level(33) == pytest.approx(fitted.curve().level(33), rel=1e-3)
    with pytest.raises(InputError, match="reaches from 2 to 1,000 years"):
        stored.level(5000)
    with pytest.raises(InputError, match="Run the study again"):
        stored.draws([100])


def test_a_folder_without_sound_results_is_refused(tmp_path):
    with pytest.raises(InputError, match="holds no results"):
        floodfreq.read_results(tmp_path)
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables" / "annual_maxima.csv").write_text("station,year,duration_h,discharge_m3s\na,2000,24,1\n")
    (tmp_path / "curves.npz").write_bytes(b"PK\x03\x04 cut short")
    with pytest.raises(InputError, match=r"curves\.npz"):
        floodfreq.read_results(tmp_path)
