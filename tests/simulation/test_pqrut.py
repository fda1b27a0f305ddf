import tracemalloc
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from benchmarks.pqrut import numpy_largest_flows
from floodfreq.distributions.pareto import Pareto
from floodfreq.simulation import events, states
from floodfreq.simulation.calibration import dimensioned_search, kling_gupta
from floodfreq.simulation.generator import Generator, SeasonModel, levels_of
from floodfreq.simulation.reservoir import Events, Reservoir, hydrographs, largest_flows

HORTE = Reservoir(0.1138, 0.0284, 19.86, 2.8)
RATES = st.floats(1e-4, 50)


def route(reservoir, rain, hours, warmth=10.0, flow=0.0, deficit=0.0, snow=0.0):
    rain = np.array([rain], dtype=float)
    event = Events(np.zeros(1, np.int64), *np.array([[1.0], [flow], [deficit], [snow]]))
    flows, melts = hydrographs(reservoir, rain, np.zeros_like(rain) + warmth, event, hours)
    return flows[0], melts[0]


def test_steady_rain_follows_the_closed_form_across_the_threshold():
    (k1, k2, threshold, *_), rain, times = HORTE, 3.0, np.arange(41.0)
    crossing = -np.log(1 - k2 * threshold / rain) / k2
    upper = threshold + (rain - k2 * threshold) / k1 * (1 - np.exp(-k1 * (times - crossing)))
    level = np.where(times < crossing, rain / k2 * (1 - np.exp(-k2 * times)), upper)
    np.testing.assert_allclose(route(HORTE, [rain] * 40, 40)[0], rain - np.diff(level), rtol=1e-10)


@pytest.mark.parametrize("reservoir", [HORTE, Reservoir(2.0, 0.3, 2.0, 0), Reservoir(0.02, 0.2, 5.0, 0)])
def test_it_is_the_solution_of_the_differential_equation(reservoir):
    (k1, k2, threshold, *_), rain = reservoir, np.r_[0, 9, 0, 0, 14, 2, np.zeros(24)]
    levels = [0.1 / k2]
    for inflow in rain:
        slope = lambda _, h, i=inflow: i - k2 * min(h[0], threshold) - k1 * max(h[0] - threshold, 0)  # noqa: E731
        levels.append(integrate.solve_ivp(slope, (0, 1), levels[-1:], rtol=1e-10, atol=1e-12).y[0, -1])
    np.testing.assert_allclose(route(reservoir, rain, 30, flow=0.1)[0], rain - np.diff(levels), atol=1e-6)


@given(
    k1=RATES,
    k2=RATES,
    threshold=st.floats(0.01, 300),
    seed=st.integers(0, 99),
    deficit=st.floats(0, 80),
    snow=st.floats(0, 50),
)
def test_water_balances_and_the_step_is_stable_for_any_parameters(k1, k2, threshold, seed, deficit, snow):
    rng = np.random.default_rng(seed)
    rain, warmth = rng.gamma(0.5, 6, 24), rng.normal(2, 4, 24)
    flows, melt = route(Reservoir(k1, k2, threshold, 4.0), rain, 26 + int(40 / min(k1, k2)), warmth, 0.0, deficit, snow)
    assert -1e-9 <= flows.min() <= flows.max() <= rain.max() + warmth.max() / 6 + 1e-9
    assert melt <= snow
    assert flows.sum() == pytest.approx(max(rain.sum() + melt - deficit, 0), abs=1e-6)


def test_cold_rain_is_stored_and_warmth_melts_by_degree_days():
    assert route(HORTE, [2.0] * 24, 24, warmth=-3)[1] == -48
    assert route(HORTE, [0.0] * 24, 24, warmth=5, snow=100)[1] == pytest.approx(5 * 2.8)


def test_the_largest_flows_are_those_of_the_hydrographs_and_of_numpy():
    rng = np.random.default_rng(0)
    rain, warmth, durations = rng.dirichlet(np.ones(24), 9), rng.normal(3, 4, (9, 24)), np.array([0, 1, 24, 72])
    batch = Events(rng.integers(0, 9, 200), *(rng.random((4, 200)) * [[120], [2], [30], [40]]))
    largest, flows = (
        largest_flows(HORTE, rain, warmth, batch, durations),
        hydrographs(HORTE, rain, warmth, batch, 200)[0],
    )
    for column, hours in list(enumerate(durations))[1:]:
        np.testing.assert_allclose(largest[:, column], pd.DataFrame(flows.T).rolling(hours).mean().max())
    np.testing.assert_allclose(largest, numpy_largest_flows(HORTE, rain, warmth, batch, durations), rtol=1e-9)


def known_generator(hours=24, **changes):
    """Even rain on a dry linear reservoir: the peak is the depth times a constant."""
    weather = np.full((1, hours), 1 / hours), np.full((1, hours), 10.0), np.zeros((1, 3))
    seasons = {
        name: SeasonModel(rate, Pareto(20.0, np.array(scale), np.array(0.1)), *weather)
        for name, rate, scale in (("wet", 2.5, 12.0), ("dry", 0.3, 6.0))
    }
    return replace(Generator(Reservoir(0.1, 0.1, 5.0, 3.0), seasons, np.array([0, 24]), 1), **changes)


def test_the_whole_chain_gives_a_known_flood_distribution():
    periods, years = np.array([1.2, 2, 10, 100, 1000]), known_generator().simulate(400_000)
    depths = levels_of(years.annual, periods)[:, 0] / ((1 - np.exp(-2.4)) / 24)
    rates = 2.5 * stats.genpareto.sf(depths, 0.1, 20, 12) + 0.3 * stats.genpareto.sf(depths, 0.1, 20, 6)
    np.testing.assert_allclose((1 - np.exp(-rates)) * periods, 1, rtol=0.12)
    np.testing.assert_allclose((1 - np.exp(-rates[:3])) * periods[:3], 1, rtol=0.012)
    assert np.mean(years.maxima[1, :, 0] == 0) == pytest.approx(np.exp(-0.3), abs=0.003)
    stormy = years.maxima[0, :, 0] > 0
    np.testing.assert_allclose(years.events.depth[0, stormy] * (1 - np.exp(-2.4)) / 24, years.maxima[0, stormy, 0])


def test_threads_change_nothing_and_memory_does_not_grow_with_the_steps():
    np.testing.assert_array_equal(*(known_generator(threads=n).simulate(25_000).maxima for n in (1, 2)))
    peaks = []
    for hours in (24, 240):
        tracemalloc.start()
        known_generator(hours).simulate(20_000)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.1 * peaks[0]


@pytest.mark.parametrize("shape", [-0.3, 0.0, 0.25])
def test_the_pareto_is_scipys(shape):
    fit = Pareto.fit(stats.genpareto.rvs(shape, 10, 4, 50_000, random_state=0), 10.0)
    assert (fit.scale, fit.shape) == pytest.approx((4, shape), abs=0.06)
    assert fit.level(0.01) == pytest.approx(stats.genpareto.isf(0.01, fit.shape, 10, fit.scale))
    np.testing.assert_allclose(
        fit.exceedance(np.r_[5.0, 15, 99]), stats.genpareto.sf([5, 15, 99], fit.shape, 10, fit.scale)
    )


def test_peaks_need_seven_low_days_between_them_and_lags_must_be_unbroken():
    flow = pd.Series([5, 9, *[0] * 6, 7, *[0] * 7, 6, 0], dtype=float)
    assert events.independent_peaks(flow, 1, 7).to_dict() == {1: 9, 16: 6}
    assert [
        events.critical_days(np.array(correlations))
        for correlations in ([0.4, 0.18, 0.04, 0.32], [0.5, 0.3, 0, 0], [0.1, 0.4])
    ] == [1, 2, 1]


def test_initial_states_keep_range_correlation_and_the_share_with_snow():
    rng = np.random.default_rng(0)
    wet = rng.normal(size=300)
    observed = pd.DataFrame({"flow": np.exp(wet), "deficit": 20 - 4 * wet + rng.normal(size=300)})
    observed["snow"] = np.where(np.arange(300) < 180, rng.lognormal(3, 0.5, 300), 0)
    pool = pd.DataFrame(states.state_pool(observed, rng), columns=states.COLUMNS)
    assert (pool["snow"] > 0).mean() == 0.6
    assert (pool.min() >= observed.min() - 1e-9).all()
    assert (pool.max() <= observed.max() + 1e-9).all()
    assert pool.corr("spearman").iloc[0, 1] == pytest.approx(observed.corr("spearman").iloc[0, 1], abs=0.02)


def test_the_efficiency_and_its_search():
    observed = np.random.default_rng(0).gamma(2, size=50)
    assert (kling_gupta(observed, observed), kling_gupta(2 * observed, observed)) == pytest.approx((1, 1 - 2**0.5))
    best = dimensioned_search(
        lambda x: -np.sum((x - [0.2, 9]) ** 2), np.array([[-1, 0], [1, 3.0]]), 600, np.random.default_rng(0)
    )
    np.testing.assert_allclose(best, [0.2, 3], atol=0.03)
