"""Design hydrographs hold the design floods, and the tables of floods have their volumes."""

import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import floodfreq
from floodfreq import FloodfreqWarning, InputError
from floodfreq.structures.hydrographs import balanced_hydrograph, usual_step
from floodfreq.structures.shapes import Shape

from support import command, gev_sample, storm_flow, write_region

pytestmark = pytest.mark.filterwarnings("ignore::floodfreq.FloodfreqWarning")

FLOW = storm_flow(14)
QUICK = {"durations": "1d,3d", "return_periods": [10, 100], "model": "gev_lmoments", "bootstrap_samples": 100}


def largest_mean(flows, step_h, duration_h):
    return pd.Series(flows).rolling(max(1, round(duration_h / step_h))).mean().max()


def random_shape(rng):
    """Up to four peaks, by the hour or by the day, which may be short or start from a dry bed."""
    step_h = rng.choice([1.0, 24.0])
    hours = np.arange(0, rng.uniform(100, 500), step_h)
    peaks = [np.exp(-np.abs(hours - rng.uniform(0, hours[-1])) / rng.uniform(4, 60)) for _ in range(rng.integers(1, 5))]
    flows = rng.uniform(0.3, 1, len(peaks)) @ np.array(peaks)
    return Shape("", step_h, np.maximum(flows - rng.choice([-0.05, 0.1]) * flows.max(), 0))


@given(st.integers(0, 10**6), st.booleans())
def test_each_durations_largest_volume_is_within_one_per_cent_of_its_target(seed, has_shape):
    rng = np.random.default_rng(seed)
    durations = np.sort(rng.choice([0, 1, 6, 12, 24, 48, 72, 168, 360], rng.integers(2, 7), replace=False))
    # Javelle's law, with the scatter of separate fits.
    floods = 300 / (1 + durations / 10 ** rng.uniform(0.7, 2.5)) ** rng.uniform(0.4, 0.85)
    floods = np.minimum.accumulate(floods * rng.uniform(0.99, 1.01, durations.size))
    step_h = usual_step(durations.tolist(), [])
    flows = balanced_hydrograph(
        dict(zip(durations, floods, strict=True)), random_shape(rng) if has_shape else None, step_h
    )
    np.testing.assert_allclose([largest_mean(flows, step_h, hours) for hours in durations], floods, rtol=0.01)
    assert flows.min() >= 0


def test_the_factor_has_no_jump_where_a_factor_for_each_ring_would():
    hours = np.arange(400.0)
    pattern = 0.1 + np.exp(-(((hours - 150) / 50) ** 2))
    floods = {24: 100.0, 72: 65.0, 168: 45.0}
    factors = balanced_hydrograph(floods, Shape("", 1.0, pattern), 1.0) / pattern
    assert factors.max() > 1.8 * factors.min()
    # At the edge of the first window, the flow would fall from about 100 to 47.5 m³/s in one step.
    assert np.abs(np.diff(np.log(factors))).max() < np.log(100 / 47.5) / 8


def test_a_shape_that_already_has_the_floods_is_only_scaled():
    shape = random_shape(np.random.default_rng(3)).at_step(1.0) + 0.2
    floods = {hours: 70 * largest_mean(shape, 1, hours) for hours in (1, 6, 24)}
    np.testing.assert_allclose(balanced_hydrograph(floods, Shape("", 1.0, shape), 1.0), 70 * shape, rtol=2e-3)


@pytest.mark.parametrize(
    "floods", [{24: 100, 48: 62, 72: 60}, {0: 80, 24: 80, 72: 50}, {24: 90, 72: 30.01}, {24: 0, 72: 0}]
)
def test_floods_that_need_a_second_peak_a_flat_top_or_a_dry_bed_are_met(floods):
    flows = balanced_hydrograph(floods, None, 1.0)
    np.testing.assert_allclose([largest_mean(flows, 1, hours) for hours in floods], list(floods.values()), rtol=0.01)


def test_daily_means_become_a_curve_that_keeps_each_days_volume():
    means = np.array([0, 0, 80, 30, 31, 4.0])
    hourly = Shape("", 24.0, means).at_step(1.0)
    np.testing.assert_allclose(hourly.reshape(-1, 24).mean(axis=1), means, atol=1e-9)
    assert np.abs(np.diff(hourly)).max() < np.abs(np.diff(means)).max() / 4


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"shape_count": 0, "step": "15min"},
        {"step": 24},
        {"area": 100, "site_area": 150, "step": 6},
        {"climate_factor": {10: 1.1, 100: 1.3}},
        {"shapes": pd.DataFrame({"time_min": [0, 200, 900, 2000], "q_cfs": [0, 50, 10, 0]})},
    ],
)
def test_the_hydrographs_hold_the_design_floods_of_fit(options):
    of_fit = {name: options[name] for name in ("area", "site_area", "climate_factor") if name in options}
    floods = floodfreq.fit(FLOW, **QUICK, **of_fit)["design_floods"]
    table = floodfreq.hydrograph(FLOW, **QUICK, **options)["design_hydrographs"]
    assert list(table)[:5] == ["station", "return_period", "shape", "hour", "discharge_m3s"]
    assert table["shape"].nunique() == (1 if {"shapes", "shape_count"} & set(options) else 3)
    prefix = "climate_" if "climate_factor" in options else ""
    for (period, _), rows in table.groupby(["return_period", "shape"]):
        (step_h,) = rows["hour"].diff().dropna().round(9).unique()
        means = [largest_mean(rows[f"{prefix}discharge_m3s"], step_h, hours) for hours in (24, 72)]
        np.testing.assert_allclose(
            means, floods.loc[floods["return_period"] == period, f"{prefix}estimate_m3s"], rtol=0.01
        )


def test_a_daily_record_is_balanced_to_its_estimated_peak_too():
    results = floodfreq.hydrograph(FLOW, durations="1d,3d", return_periods=100, model="gev,peak_from_daily", area=80)
    peak = results["return_levels"].query("model == 'peak_from_daily'")["estimate_m3s"].item()
    np.testing.assert_allclose(results["design_hydrographs"].groupby("shape")["discharge_m3s"].max(), peak, rtol=0.01)
    assert "peak_unknown" not in set(results["screening"]["finding"])


def test_a_site_without_a_gauge_has_the_hydrograph_of_its_predicted_design_floods(tmp_path):
    write_region(tmp_path)
    tables = (tmp_path / "maxima.csv", tmp_path / "catchments.csv")
    region = floodfreq.fit_region(*tables, model="loglinear", predictors=["log(area_km2)"])
    sites = pd.DataFrame({"site": ["ford"], "area_km2": [70]})
    floods = floodfreq.predict(region, sites, return_periods=100)["site_predictions"]
    flows = floodfreq.hydrograph(regional=region, site=sites, return_periods=100)["design_hydrographs"]
    means = [largest_mean(flows["discharge_m3s"], 1, hours) for hours in floods["duration_h"]]
    np.testing.assert_allclose(means, floods["design_m3s"], rtol=0.01)
    np.testing.assert_allclose(floods["design_volume_m3"], floods["design_m3s"] * floods["duration_h"] * 3600)


def test_a_scaled_hydrograph_is_the_chosen_years_flood_times_one_factor():
    results = floodfreq.hydrograph(FLOW, **QUICK, scale_duration="3d", shape_years=[2005], step=24)
    flows = results["design_hydrographs"].query("return_period == 100").reset_index()
    assert largest_mean(flows["discharge_m3s"], 24, 72) == pytest.approx(results.curve(duration=72).level(100))
    start = pd.Timestamp(flows["shape"][0]) - pd.Timedelta(days=flows["discharge_m3s"].idxmax())
    ratios = flows["discharge_m3s"] / FLOW[start:].iloc[: len(flows)].to_numpy()
    assert start.year == 2005
    np.testing.assert_allclose(ratios, ratios[0])


def test_years_that_are_left_out_or_broken_give_no_shape():
    def shapes(flow, **options):
        return list(floodfreq.hydrograph(flow, **QUICK, **options)["design_hydrographs"]["shape"].unique())

    first, *others = shapes(FLOW)
    assert shapes(FLOW, exclude_years=int(first[:4]))[:2] == others
    assert shapes(FLOW.drop(pd.date_range(first, periods=4)[2:]))[:2] == others


def test_curves_that_contradict_each_other_are_reported():
    peaks = pd.Series(gev_sample(20), range(2001, 2021))
    maxima = pd.DataFrame({"max_1day_mean_m3s": peaks, "max_3day_mean_m3s": peaks / 4}).rename_axis("year")
    with pytest.warns(FloodfreqWarning, match=r"not_balanced.* at 72 h and 100 years"):
        floodfreq.hydrograph(maxima, model="bulletin17c", return_periods=100)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (gev_sample(20), {}, "one duration and no observed hydrograph"),
        (FLOW, {"scale_duration": "2d"}, "scale_duration is 48 h, and data has floods of 24, 72 h"),
        (FLOW, {"shape_years": 1850}, "no whole flood of that year"),
        (FLOW, {"shape_years": 2005, "shape_count": 2}, "either shape_count or shape_years"),
        (FLOW, {"step": 500}, "too long"),
        (FLOW, {"place": "dat"}, "Did you mean 'data'"),
        (None, {}, "For a site without a gauge"),
    ],
)
def test_what_cannot_be_made_is_refused_with_its_remedy(data, options, message):
    with pytest.raises(InputError, match=message):
        floodfreq.hydrograph(data, **(QUICK if data is FLOW else {}), **options)


def test_the_command_writes_files_that_route_reads_and_replaces_no_others(tmp_path):
    FLOW.to_csv(tmp_path / "river.csv")
    arguments = ["hydrograph", tmp_path / "river.csv", "--durations", "1d,3d", "--return-periods", "100"]
    arguments += ["--shape-count", "1", "--climate-factor", "1.2", "--output-unit", "cfs", "--folder", tmp_path / "out"]
    printed = pd.read_csv(io.StringIO(command(*arguments).stdout))
    today, future = sorted((tmp_path / "out").iterdir(), key=lambda path: len(path.name))
    pd.testing.assert_frame_equal(pd.read_csv(today), printed[["hour", "discharge_ft3s"]])
    np.testing.assert_allclose(pd.read_csv(future)["discharge_ft3s"], 1.2 * printed["discharge_ft3s"])
    lake = pd.DataFrame({"level_m": [0, 9], "storage_m3": [0, 1e8], "outflow_m3s": [0, 2000]})
    assert floodfreq.route(today, lake)["routed"]["inflow_m3s"].max() == pytest.approx(
        printed["discharge_ft3s"].max() * 0.3048**3
    )
    today.write_text("my notes")
    assert "floodfreq did not make it" in command(*arguments).stderr
    assert today.read_text() == "my notes"


@pytest.mark.parametrize(
    ("unit", "suffix", "size"), [(None, "m3", 1), ("cfs", "acft", 1233.48183754752), ("Ml/day", "ml", 1e3)]
)
def test_a_volume_is_the_flow_times_the_duration_in_the_users_unit(unit, suffix, size):
    peaks = pd.Series(gev_sample(20), range(2001, 2021))
    maxima = pd.DataFrame({"0h_m3s": peaks, "3d_m3s": peaks / 2}).rename_axis("year")
    plain, in_unit = (floodfreq.fit(maxima, model="gumbel", output_unit=name)["design_floods"] for name in (None, unit))
    for flow, volume in (("estimate_m3s", "volume"), ("lower_m3s", "lower_volume"), ("upper_m3s", "upper_volume")):
        expected = (plain[flow] * 72 * 3600 / size).where(plain["duration_h"] == 72)
        np.testing.assert_allclose(in_unit[f"{volume}_{suffix}"], expected)
    assert list(in_unit).index(f"volume_{suffix}") > list(in_unit).index("cautions")
