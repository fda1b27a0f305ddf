"""Stochastic PQRUT on 4 million events, against the same reservoir in vectorised NumPy, which tests also use."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.timing import Result, seconds_for
from floodfreq.arrays import Floats, Ints
from floodfreq.distributions.pareto import Pareto
from floodfreq.simulation import generator
from floodfreq.simulation.reservoir import Events, Reservoir

_YEARS, _RATE = 400_000, 2.5


def numpy_largest_flows(reservoir: Reservoir, rain: Floats, warmth: Floats, events: Events, durations: Ints) -> Floats:
    """`largest_flows`, an hour at a time for all events."""
    k1, k2, threshold, degree_day = reservoir[:4]
    excess = events.flow - k2 * threshold
    height, deficit, snow = excess / np.where(excess > 0, k1, k2), events.deficit, events.snow
    volumes, peak = np.zeros((rain.shape[1] + durations.max() + 1, len(height))), events.flow
    for hour in range(len(volumes) - 1):
        inflow = np.zeros_like(height)
        if hour < rain.shape[1]:
            fallen, degrees = events.depth * rain[events.pattern, hour], warmth[events.pattern, hour]
            frozen = fallen * (degrees < 0.5)
            melt = np.minimum(snow + frozen, degree_day / 24 * np.maximum(degrees, 0))
            lost = np.minimum(deficit, fallen - frozen + melt)
            snow, deficit, inflow = snow + frozen - melt, deficit - lost, fallen - frozen + melt - lost
        upper, surplus = height > 0, inflow - k2 * threshold
        balance = surplus / np.where(upper, k1, k2)
        after = balance + (height - balance) * np.where(upper, np.exp(-k1), np.exp(-k2))
        crossed = np.flatnonzero((after > 0) != upper)
        rate, other = np.where(upper[crossed], k1, k2), np.where(upper[crossed], k2, k1)
        remaining = 1 - np.log(1 - height[crossed] / balance[crossed]) / rate
        after[crossed] = -surplus[crossed] / other * np.expm1(-other * remaining)
        volumes[hour + 1], height = volumes[hour] + inflow - (after - height), after
        peak = np.maximum(peak, k2 * threshold + height * np.where(height > 0, k1, k2))
    return np.column_stack(
        [(volumes[hours:] - volumes[:-hours]).max(axis=0) / hours if hours else peak for hours in durations]
    )


def run() -> Iterator[Result]:
    rng = np.random.default_rng(0)
    weather = rng.dirichlet(np.full(24, 0.7), 80), rng.normal(4, 4, (80, 1)) + rng.normal(0, 1, (80, 24))
    season = generator.SeasonModel(
        _RATE, Pareto(25.0, np.array(11.0), np.array(0.0)), *weather, rng.random((20_000, 3)) * [0.4, 25, 60]
    )
    seasons = dict.fromkeys("1234", season)
    threaded = generator.Generator(Reservoir(0.1138, 0.0284, 19.86, 2.8), seasons, np.array([0, 1, 24]), 1, threads=2)
    one_thread = replace(threaded, threads=1)
    seconds = seconds_for(lambda: threaded.simulate(_YEARS), 2)
    alone = seconds_for(lambda: one_thread.simulate(_YEARS), 2)
    compiled, generator.largest_flows = generator.largest_flows, numpy_largest_flows
    try:
        baseline = seconds_for(lambda: replace(threaded, threads=1).simulate(_YEARS), 1)
    finally:
        generator.largest_flows = compiled
    yield Result("pqrut_4_million_events", seconds, "vectorised NumPy", baseline, "On two threads; NumPy on one.")
    yield Result("pqrut_4_million_events_one_thread", alone, "vectorised NumPy", baseline)
