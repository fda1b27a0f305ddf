"""The frequency of a reservoir's level: against RMC-RFA, closed forms, Monte Carlo and routed records."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import floodfreq
from floodfreq import FloodfreqWarning, InputError

from support import command, findings_of, hourly_flow, shared, storm_flow

pytestmark = pytest.mark.filterwarnings("ignore::floodfreq.FloodfreqWarning")

FLOW = storm_flow(30)
QUICK = {
    "durations": "1d,3d,10d,30d",
    "return_periods": [2, 10, 100],
    "model": "gev_lmoments",
    "bootstrap_samples": 100,
}
# With no outflow, this day's flood of V m³/s lifts this basin by 0.00864·V m.
BASIN = pd.DataFrame({"level_m": [50, 60], "area_km2": 10, "outflow_m3s": 0})
DAY = pd.DataFrame({"hour": range(25), "discharge_m3s": 12 - np.abs(np.arange(25) - 12)})
LOGNORMAL = {"mean_log10_m3s": 2.0, "sd_log10": 0.2, "skew_log10": 0.0, "duration_days": 1}


def reference(name):
    return shared(f"reference/design/reservoir/{name}.csv")


def lake(held_days, top_m=8):
    heads = np.linspace(0, top_m, 33)
    return pd.DataFrame(
        {"level_m": 200 + heads, "storage_m3": held_days * 86400e2 * heads, "outflow_m3s": 100 * heads**1.5}
    )


def example_dam(parameters, aeps):
    files = {"shapes": "jmd_shapes", "levels": "jmd_daily_stage", "seasonality": "jmd_seasonality"}
    levels = floodfreq.reservoir(
        reservoir=reference("jmd_table"),
        parameters=parameters,
        critical_duration="2d",
        return_periods=1 / aeps,
        output_unit="cfs",
        **{name: reference(file) for name, file in files.items()},
    )["reservoir_levels"]
    # The references hold a level above the table at its last row.
    return levels.filter(like="_ft").fillna(3899.8)


def parameters_of(uncertainty):
    if uncertainty == "posterior":
        return reference("jmd_volume_posterior")
    parameters = pd.read_csv(reference("jmd_volume_parameters"))
    return parameters if uncertainty == "bootstrap" else parameters.drop(columns="effective_record_years")


SLOW = pytest.mark.long_simulation
COLUMNS = {
    "expected_ft": "predictive_ft",
    "median_ft": "median_ft",
    "lower_5_ft": "lower_ft",
    "upper_95_ft": "upper_ft",
}


@pytest.mark.parametrize("uncertainty", ["none", pytest.param("bootstrap", marks=SLOW), "posterior"])
def test_the_level_curve_is_the_recomputed_one(uncertainty):
    expected = pd.read_csv(reference("jmd_stage_frequency_recomputed")).query("uncertainty == @uncertainty")
    levels = example_dam(parameters_of(uncertainty), expected["aep"])
    for theirs in expected.filter(COLUMNS).dropna(axis=1):
        tolerance = 0.6 if theirs.startswith(("lower", "upper")) else 0.3
        np.testing.assert_allclose(levels[COLUMNS[theirs]], expected[theirs], rtol=0, atol=tolerance)


@pytest.mark.parametrize(
    ("uncertainty", "name"), [("none", "rfa_fixed_parameters"), pytest.param("bootstrap", "rfa", marks=SLOW)]
)
def test_the_level_curve_is_that_of_rmc_rfa(uncertainty, name):
    published = pd.read_csv(reference(f"jmd_stage_frequency_{name}")).query("aep >= 1e-6")
    published = published.rename(columns={"stage_ft": "median_ft"}).sort_values("aep", ascending=False)
    levels = example_dam(parameters_of(uncertainty), published["aep"])
    for theirs in published.filter(COLUMNS):
        errors = levels[COLUMNS[theirs]].to_numpy() - published[theirs].to_numpy()
        most_rms, most = (0.9, 2.2) if theirs.startswith(("lower", "upper")) else (0.6, 1.5)
        assert np.sqrt(np.mean(errors**2)) <= most_rms
        assert np.abs(errors).max() <= most


def test_a_closed_basin_has_the_closed_form_with_its_limits_its_allowance_and_its_design_life():
    means = 2 + 0.1 * stats.norm.ppf((np.arange(500) + 0.5) / 500)
    periods = np.array([2, 100, 1e4])
    results = floodfreq.reservoir(
        reservoir=BASIN,
        parameters=pd.DataFrame(LOGNORMAL | {"mean_log10_m3s": means}),
        shapes=DAY,
        start_level=51,
        return_periods=periods,
        named_levels={"road": 53},
        design_life=30,
        climate_factor=1.2,
    )
    levels, deviates = results["reservoir_levels"], stats.norm.isf(1 / periods)
    log_floods = {
        "level_m": 0.2 * deviates,
        "balanced_m": 0.2 * deviates,
        "lower_m": 0.2 * deviates - 0.1645,
        "upper_m": 0.2 * deviates + 0.1645,
        "predictive_m": np.hypot(0.2, 0.1) * deviates,
        "climate_level_m": 0.2 * deviates + np.log10(1.2),
    }
    for column, logs in log_floods.items():
        np.testing.assert_allclose(levels[column] - 51, 0.864 * 10**logs, rtol=0.01, err_msg=column)
    road = results["level_chances"].iloc[0]
    by_draw = stats.norm.sf(np.log10(2 / 0.00864), means, 0.2)
    expected = [np.median(by_draw), by_draw.mean(), np.mean(1 - (1 - by_draw) ** 30)]
    np.testing.assert_allclose(road[["aep", "predictive_aep", "chance"]].astype(float), expected, rtol=0.02)


def test_the_start_follows_the_months_of_the_floods_and_not_the_days_of_the_record():
    days = pd.date_range("2001-01-01", "2002-05-03")
    levels = pd.Series(np.where(days.month == 5, 56.0, 51.0), days, name="level_m")
    options = {"reservoir": BASIN, "parameters": pd.DataFrame([LOGNORMAL]), "shapes": DAY, "levels": levels}
    results = floodfreq.reservoir(**options, seasonality=pd.Series({"May": 1, "June": 3}), named_levels="55.5,57")
    expected = [0.25, 0.25 * stats.norm.sf(np.log10(1 / 0.00864), 2, 0.2)]
    np.testing.assert_allclose(results["level_chances"]["aep"][:2], expected, rtol=0.01)
    undated = floodfreq.reservoir(**options, named_levels="55.5")
    assert undated["level_chances"]["aep"][0] == pytest.approx(1 / 12, rel=0.01)
    assert len(findings_of(undated, "season_unknown")) == 1


def test_a_level_above_the_table_is_empty_and_never_its_last_row():
    options = {"parameters": pd.DataFrame([LOGNORMAL]), "shapes": DAY, "start_level": 58, "return_periods": [10, 100]}
    with pytest.warns(FloodfreqWarning, match="From 100 years the pool rises above the reservoir's table"):
        levels = floodfreq.reservoir(reservoir=BASIN, **options)["reservoir_levels"]
    assert levels.filter(regex="_m(3s)?$").isna().all(axis=1).tolist() == [False, True]
    assert list(levels["cautions"]) == ["", "above the reservoir's table"]


def test_the_thresholds_give_the_curve_of_plain_monte_carlo():
    from benchmarks.level_curve import by_thresholds, invented_dam, sampled_once

    dam = invented_dam(draws=20)
    np.testing.assert_allclose(by_thresholds(dam), sampled_once(dam, 100_000), atol=0.25)


@pytest.fixture(scope="module")
def by_size():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return {days: floodfreq.reservoir(FLOW, lake(days), **QUICK) for days in (0.1, 3, 40)}


def test_the_critical_duration_grows_with_the_lake_and_only_a_small_one_is_too_quick_for_daily_means(by_size):
    durations = [results["reservoirs"]["critical_duration_h"].item() for results in by_size.values()]
    assert durations[0] == 24 < durations[1] < durations[2] == 720
    assert [len(findings_of(results, "too_coarse")) for results in by_size.values()] == [1, 0, 0]
    assert [len(findings_of(results, "duration_at_limit")) for results in by_size.values()] == [0, 0, 1]


@pytest.mark.parametrize("held_days", [0.1, 40])
def test_rounded_copies_of_one_flood_give_the_critical_duration_and_the_levels_of_that_flood(by_size, held_days):
    hours = np.arange(1, 900.0)
    flood = 5 + 100 * (hours / 60 * np.exp(1 - hours / 60)) ** 1.5
    copies = pd.DataFrame({"hour": hours} | {f"times {k} (m3/s)": (k * flood).round(1) for k in (1, 1.5, 5)})
    alone, copied = (
        floodfreq.reservoir(by_size[3]["annual_maxima"], lake(held_days), **QUICK, shapes=shapes)
        for shapes in (copies.iloc[:, :2], copies)
    )
    assert copied["reservoirs"]["critical_duration_h"].item() == alone["reservoirs"]["critical_duration_h"].item()
    levels = (results["reservoir_levels"]["level_m"] for results in (copied, alone))
    np.testing.assert_allclose(*levels, rtol=0, atol=0.01)


def test_a_pond_passes_on_the_floods_and_every_lake_agrees_with_its_routed_record(by_size):
    pond = by_size[0.1]
    floods = pond["design_floods"].query("duration_h == 24")
    for outflow, inflow in (("outflow_m3s", "estimate_m3s"), ("upper_m3s", "upper_m3s")):
        np.testing.assert_allclose(pond["reservoir_levels"][outflow], floods[inflow], rtol=0.01)
    np.testing.assert_allclose(pond["reservoir_years"]["outflow_m3s"], FLOW.groupby(FLOW.index.year).max(), rtol=0.01)
    assert all(results["reservoir_checks"]["agrees"].all() for results in by_size.values())


def test_an_hourly_record_is_not_too_coarse_for_a_pond():
    results = floodfreq.reservoir(hourly_flow(end="2010-12-31 23:00"), lake(0.02), **QUICK | {"durations": "1,6,24"})
    assert results["reservoirs"]["critical_duration_h"].item() < 24
    assert findings_of(results, "too_coarse").empty


def test_a_river_of_brief_floods_and_dry_years_has_volumes_that_rise_and_a_curve_that_agrees():
    pool = pd.DataFrame({"level_m": [0, 1, 9], "storage_m3": [0, 1e6, 9e6], "outflow_m3s": [0, 0, 400]})
    results = floodfreq.reservoir((storm_flow(40) - 125).clip(lower=0), pool, return_periods=[2, 100, 1000])
    volumes = results["design_floods"].pivot(index="duration_h", columns="return_period", values="volume_m3")
    assert (volumes.diff().dropna() >= -1e-9 * volumes.max()).all(axis=None)
    assert {"not_balanced", "record_disagrees"}.isdisjoint(results["screening"]["finding"])


def test_a_curve_that_the_record_contradicts_gets_a_warning():
    with pytest.warns(FloodfreqWarning, match="The record and the level curve disagree"):
        floodfreq.reservoir(FLOW, lake(40), **QUICK, start_level=202)


def test_a_site_scales_the_record_with_the_curve_and_maxima_alone_give_nearly_the_same_levels(by_size):
    doubled = floodfreq.reservoir(FLOW / 2, lake(3), **QUICK, area=100, site_area=200, area_exponent=1)
    for name in ("reservoir_levels", "reservoir_years"):
        np.testing.assert_allclose(doubled[name]["outflow_m3s"], by_size[3][name]["outflow_m3s"], rtol=0.01)
    assert (doubled["reservoir_levels"]["upper_m"] > by_size[3]["reservoir_levels"]["upper_m"]).all()
    from_maxima = floodfreq.reservoir(by_size[3]["annual_maxima"], lake(3), **QUICK)
    assert list(from_maxima["reservoirs"].iloc[0][["duration_source", "shape_source"]]) == [
        "filling_time",
        "from_curves",
    ]
    outflows = (results["reservoir_levels"]["outflow_m3s"] for results in (from_maxima, by_size[3]))
    np.testing.assert_allclose(*outflows, rtol=0.15)


def test_the_command_prints_the_functions_levels_and_writes_a_sheet_of_one_page(by_size, tmp_path, open_page):
    FLOW.to_csv(tmp_path / "river.csv")
    lake(3).to_csv(tmp_path / "<b>lake.csv", index=False)
    flags = ["--durations", QUICK["durations"], "--return-periods", "2,10,100", "--model", "gev_lmoments"]
    flags += ["--bootstrap-samples", "100", "--named-levels", "crest=201", "--report", tmp_path / "page.html"]
    run = command("reservoir", tmp_path / "river.csv", "--reservoir", tmp_path / "<b>lake.csv", *flags)
    printed = pd.read_csv(io.StringIO(run.stdout))
    numbers = ["return_period", "level_m", "lower_m", "upper_m", "outflow_m3s", "lower_m3s", "upper_m3s"]
    assert list(printed)[:9] == ["station", *numbers, "cautions"]
    np.testing.assert_allclose(printed[numbers[1:2]], by_size[3]["reservoir_levels"][numbers[1:2]], rtol=1e-8)
    assert "crest: Level (m): 201.00; Annual chance" in run.stderr
    assert str(tmp_path) not in (tmp_path / "page.html").read_text(encoding="utf-8")
    page, problems = open_page(tmp_path / "page.html")
    assert f"level of <b>lake is {printed['level_m'][2]:.2f} m" in page.inner_text(".current .lead")
    assert page.pdf(format="A4").count(b"/Type /Page\n") == 1
    page.click("nav >> text=Design floods")
    volume = by_size[3]["design_floods"].query("duration_h == 720")["volume_m3"].iloc[-1]
    assert float(page.inner_text("#volumes-table tr:last-child td:last-child")) == pytest.approx(volume / 1e6, rel=5e-3)
    assert page.locator("#volumes polyline").count() == 3
    assert problems == []


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"reservoir": None}, "table of level, storage and outflow is missing"),
        ({"named_levels": "crest=61"}, "named_levels has 61, and the table runs from 50.00 m to 60.00 m"),
        ({"named_levels": "crest=high"}, "give a level with a decimal point"),
        ({"start_level": 51, "levels": DAY}, "either start_level or levels"),
        ({"seasonality": DAY}, "matter only to a record of levels"),
        ({"critical_duration": "2d"}, "the parameters need one duration"),
        ({"parameters": pd.DataFrame([LOGNORMAL | {"duration_days": 0.25}]), "shapes": DAY * 24}, "hold it all day"),
        ({"shapes": None}, "one duration and no observed hydrograph"),
    ],
)
def test_what_cannot_be_assessed_is_refused_with_its_remedy(options, message):
    usual = {"reservoir": BASIN, "parameters": pd.DataFrame([LOGNORMAL]), "shapes": DAY}
    with pytest.raises(InputError, match=message):
        floodfreq.reservoir(**usual | options)


@SLOW
def test_the_outflows_on_eight_rivers_are_those_of_their_routed_records():
    from benchmarks.reservoir_records import errors_on

    rivers = sorted(shared("regions/ontario/daily").iterdir())
    errors = pd.concat(errors_on(path, days, has_split=False) for path in rivers for days in (0.5, 20))["error"].abs()
    assert len(errors) == 8 * 2 * 3
    assert errors.median() <= 0.06
    assert errors.max() <= 0.2
