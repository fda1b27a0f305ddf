"""Level-pool routing against HEC-HMS, a textbook, closed forms and SciPy's solver, and its balance of mass."""

import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.integrate import cumulative_trapezoid, solve_ivp

import floodfreq
from floodfreq import FloodfreqWarning, InputError
from floodfreq.io.inputs.hydrographs import read_shapes
from floodfreq.io.inputs.reservoirs import read_pool
from floodfreq.io.options import ReadOptions
from floodfreq.structures.continuity import peak_storages
from floodfreq.structures.pool import Pool, storages_from_areas
from floodfreq.structures.routing import route_at_ordinates, route_exactly, route_in_steps

from support import command, shared

LAKE = pd.DataFrame({"level_m": [100, 101, 103], "storage_m3": [0, 1e6, 3e6], "outflow_m3s": [0, 10, 60]})
FLOOD = pd.DataFrame({"hour": [0, 6, 18, 60], "inflow_m3s": [0, 90, 0, 0]})
SEEDS = st.integers(0, 10**6)


def reference(name):
    return shared(f"reference/design/reservoir/{name}.csv")


def random_case(seed):
    """A table with flat and very steep reaches, perhaps with an outflow at its first row, and a ragged flood."""
    rng = np.random.default_rng(seed)
    rows = rng.integers(2, 9)
    storages = np.r_[0, np.cumsum(10 ** rng.uniform(4.3, 6.5, rows)), 1e9]
    outflows = np.cumsum(10 ** rng.uniform(-1, 2.5, rows + 2) * (rng.random(rows + 2) < 0.7))
    hours = np.r_[0, np.cumsum(10 ** rng.uniform(-1, 1.2, 12))]
    inflows = 200 * rng.random(hours.size) ** 2 * (rng.random(hours.size) < 0.8)
    return Pool(np.arange(rows + 2.0), storages, outflows), hours, inflows, rng.choice(storages[:-1])


@pytest.mark.filterwarnings("ignore::floodfreq.FloodfreqWarning")
def test_hourly_steps_give_every_step_of_hec_hms():
    published = pd.read_csv(reference("jmd_routed_hms"))
    options = {"start_level": 3830, "step": 1, "output_unit": "cfs"}
    routed = floodfreq.route(reference("jmd_routed_hms"), reference("jmd_table"), **options)["routed"]
    for ours, theirs in (("level_ft", "stage_ft"), ("storage_acft", "storage_acft"), ("outflow_ft3s", "outflow_cfs")):
        np.testing.assert_allclose(routed[ours], published[theirs], rtol=0, atol=0.051)


def test_exact_routing_does_not_overshoot_where_hourly_steps_do():
    flood = pd.read_csv(reference("jmd_routed_hms")).query("scale == 5")[["time_h", "inflow_cfs"]]
    exact = floodfreq.route(flood, reference("jmd_table"), start_level=3830, output_unit="cfs")["routed"]
    # The reference's own result with steps of a minute.
    assert exact["outflow_ft3s"].max() == pytest.approx(423_663, rel=3e-4)
    with pytest.warns(FloodfreqWarning, match=r"\+15.5% off"):
        floodfreq.route(flood, reference("jmd_table"), start_level=3830, step=1)


def test_the_command_routes_the_textbooks_pond():
    pond = reference("textbook_routed_recomputed")
    run = command("route", pond, "--reservoir", reference("textbook_table"), "--step", "10min")
    routed, expected = pd.read_csv(io.StringIO(run.stdout)), pd.read_csv(pond)
    assert list(routed) == ["hour", "inflow_m3s", "outflow_m3s", "level_m", "storage_m3"]
    np.testing.assert_allclose(routed["level_m"] / 0.3048, expected["stage_ft"], atol=1e-4)
    np.testing.assert_allclose(routed["outflow_m3s"] / 0.3048**3, expected["outflow_cfs"], atol=1e-3)


@pytest.mark.parametrize("response_h", [0.001, 1, 1e6])
def test_a_linear_pool_follows_its_closed_form_at_any_step(response_h):
    pool = Pool(np.array([0, 1.0]), np.array([0, 3600e3 * response_h]), np.array([0, 1e3]))
    hours = np.array([0, 0.5, 30, 31.0])
    routed, _ = route_at_ordinates(pool, hours, 5 * hours, 0.0)
    np.testing.assert_allclose(routed.outflows_m3s, 5 * (hours + response_h * np.expm1(-hours / response_h)), rtol=1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_the_storage_is_that_of_scipys_stiff_solver(seed):
    pool, hours, inflows, start = random_case(seed)
    pool = Pool(pool.levels_m, pool.storages_m3, pool.outflows_m3s - pool.outflows_m3s[0])

    def net_inflow(hour, storage):
        return 3600 * (np.interp(hour, hours, inflows) - pool.outflow_at(storage))

    solved = solve_ivp(net_inflow, hours[[0, -1]], [start], "LSODA", hours, rtol=1e-9, atol=1e-3, max_step=0.1).y[0]
    np.testing.assert_allclose(
        route_at_ordinates(pool, hours, inflows, start)[0].storages_m3, solved, rtol=1e-4, atol=1
    )


@given(SEEDS)
@example(2_000_020)  # These two run empty, and their outflow drops by over 100 m³/s at once.
@example(2_000_407)
def test_the_printed_rows_conserve_mass_and_never_overshoot(seed):
    pool, hours, inflows, start = random_case(seed)
    rows = route_exactly(pool, hours, inflows, start).table()
    gained = cumulative_trapezoid(rows["inflow_m3s"] - rows["outflow_m3s"], 3600 * rows["hour"], initial=0)
    volume = max(np.trapezoid(inflows, 3600 * hours), np.ptp(rows["storage_m3"]))
    np.testing.assert_allclose(rows["storage_m3"] - start, gained, atol=2.1e-4 * volume)
    assert rows["outflow_m3s"].max() <= max(inflows.max(), pool.outflow_at(start)) * (1 + 1e-9)
    assert rows["storage_m3"].min() >= 0
    assert np.isin(hours, rows["hour"]).all()


@given(SEEDS)
def test_the_quick_peak_is_that_of_the_whole_routing_and_rises_with_the_flood(seed):
    pool, _, inflows, start = random_case(seed)
    factors = np.array([0, 0.01, 0.3, 1, 1.01, 20])
    peaks = peak_storages(pool, np.full(6, start), factors, 7200, inflows[:-1], inflows[1:])
    whole = [route_at_ordinates(pool, 2.0 * np.arange(inflows.size), f * inflows, start)[1] for f in factors]
    np.testing.assert_allclose(peaks, whole, rtol=1e-8, atol=1e-3)
    assert np.all(np.diff(peaks) >= -1e-3)


@given(SEEDS)
def test_a_pool_in_balance_on_a_row_of_its_table_stays_there(seed):
    pool = random_case(seed)[0]
    for storage, outflow in zip(pool.storages_m3[:-1], pool.outflows_m3s, strict=False):
        for inflow in (np.nextafter(outflow, 0), outflow, np.nextafter(outflow, np.inf)):
            routed, _ = route_at_ordinates(pool, np.array([0, 500.0]), np.full(2, inflow), storage)
            assert routed.storages_m3[1] == pytest.approx(storage, abs=1e-3)


def test_hourly_steps_give_the_peaks_of_rfars_events():
    pool = read_pool(reference("jmd_table"), ReadOptions())
    shapes = {shape.name: shape for shape in read_shapes(reference("jmd_shapes"), ReadOptions())}
    # rfaR first averages the one finer shape to hours.
    events = pd.read_csv(reference("jmd_events_rfar")).query("shape != 'jun1965_15min' and peak_stage_ft < 3899")
    for event in events[::40].itertuples():
        shape = shapes[event.shape]
        flows = np.r_[shape.flows_m3s, np.zeros(max(241 - shape.flows_m3s.size, 0))]
        flows *= event.mean_2day_inflow_cfs * 0.3048**3 / shape.largest_mean(48)
        routed = route_in_steps(pool, np.arange(flows.size), flows, pool.storage_at(event.start_stage_ft * 0.3048), 1)
        assert routed.table()["level_m"].max() / 0.3048 == pytest.approx(event.peak_stage_ft, abs=1e-4)


@pytest.mark.parametrize("step", [None, 1])
def test_a_flood_that_leaves_the_table_is_refused_and_one_of_several_is_left_empty(step):
    huge = FLOOD.assign(inflow_m3s=5 * FLOOD["inflow_m3s"])
    with pytest.raises(InputError, match=r"above the reservoir's table, which ends at 103.00 m"):
        floodfreq.route(huge, LAKE, step=step)
    with pytest.warns(FloodfreqWarning, match="off_the_table at huge"):
        results = floodfreq.route(pd.concat([FLOOD.assign(name="usual"), huge.assign(name="huge")]), LAKE, step=step)
    assert list(results["routed_peaks"]["level_m"].isna()) == [False, True]
    levels = results["routed"].query("name == 'huge'")["level_m"]
    assert levels.isna().is_monotonic_increasing
    assert levels.max() < 103


def test_a_pool_that_leaves_the_table_between_two_rows_is_noticed():
    flood = pd.DataFrame({"hour": [0, 400], "inflow_m3s": [150, 0]})
    with pytest.raises(InputError, match="above the reservoir's table"):
        floodfreq.route(flood, LAKE, start_level=100)


def test_the_start_is_in_balance_with_the_first_inflow_unless_it_is_given_in_either_unit():
    steady = pd.DataFrame({"hour": [0, 5], "inflow_m3s": 35})
    assert list(floodfreq.route(steady, LAKE)["routed"]["level_m"]) == pytest.approx([102, 102])
    assert floodfreq.route(FLOOD, LAKE, start_level="330 ft")["routed"]["level_m"][0] == pytest.approx(100.584)
    with pytest.raises(InputError, match=r"start_level has 330, and the table runs from 100.00 m to 103.00 m"):
        floodfreq.route(FLOOD, LAKE, start_level=330)


def test_a_pool_that_is_still_rising_or_falls_below_its_table_gets_a_warning():
    with pytest.warns(FloodfreqWarning, match="still rising"):
        floodfreq.route(FLOOD[:2], LAKE)
    with pytest.warns(FloodfreqWarning, match="down to the table's first row"):
        floodfreq.route(FLOOD, LAKE[1:])


def test_the_areas_of_a_cone_give_its_volume():
    depths = np.array([0, 1, 4.0])
    np.testing.assert_allclose(storages_from_areas(depths, np.pi * depths**2), np.pi * depths**3 / 3)
