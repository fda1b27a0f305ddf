"""A reservoir's level curve with its limits, against stratified Monte Carlo in vectorised NumPy at equal error.

The dam is invented: a flood pool with a small outlet, a spillway above it, seven hourly shapes, thousands of starting
levels and 500 draws of a log-Pearson III curve. The error is the root mean square, in m, of the median level and its
two limits at return periods from 2 to 100,000 years, against the same sum at a far finer resolution.
"""

import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from benchmarks.timing import Result, seconds_for
from floodfreq.arrays import Floats
from floodfreq.distributions.gumbel_scale import gumbel_exceedance, gumbel_variate
from floodfreq.distributions.pearson import Pearson3
from floodfreq.structures.level_curve import USUAL, FloodCurves, Resolution, storage_chances
from floodfreq.structures.pool import Pool
from floodfreq.structures.shapes import Shape
from floodfreq.structures.starts import Starts

PERIODS = np.array([2, 5, 10, 20, 50, 100, 200, 500, 1e3, 2e3, 5e3, 1e4, 2e4, 5e4, 1e5])
FINE = Resolution(starts=400, size_error=2e-4, sizes=2000, storages=1500)
_SHARES = (0.05, 0.5, 0.95)
_DURATION_H = 48
_STRATA = 50
_VARIATES = np.linspace(-2.0, 17.0, 96)
_MOST_EVENTS = 2_560_000
_EVENTS_AT_ONCE = 20_000


class Dam(NamedTuple):
    pool: Pool
    curves: FloodCurves
    shapes: list[Shape]
    starts: Starts


def invented_dam(draws: int = 500) -> Dam:
    rng = np.random.default_rng(1)
    depths = np.arange(0, 45.1, 0.5)
    outflows = 15 * (depths - 14).clip(0, 1) + 70 * (depths - 22).clip(0, 1) + 900 * (depths - 26).clip(0) ** 1.5
    pool = Pool(depths, 4e5 * depths**2.2, outflows)
    hours = np.arange(241.0)
    rises = rng.uniform(8, 40, 7)
    shapes = [Shape("", 1.0, 0.02 + (hours / rise * np.exp(1 - hours / rise)) ** rng.uniform(1, 4)) for rise in rises]
    mean, deviation, skew = rng.normal([2.0, 0.37, 0.6], [0.015, 0.013, 0.1], (draws, 3)).T[:, :, None]
    floods = 10 ** (mean + deviation * Pearson3.standard_level(_VARIATES, skew))
    starts = Starts.of(pool.storage_at(2 + 22 * rng.beta(1.6, 2.4, 5000)))
    return Dam(pool, FloodCurves(_DURATION_H, 1 / gumbel_exceedance(_VARIATES), floods), shapes, starts)


def by_thresholds(dam: Dam, resolution: Resolution = USUAL) -> Floats:
    """The lower limit, the median and the upper limit of the level, each at the `PERIODS`."""
    return _limits(dam.pool, storage_chances(*dam, resolution).storages_at(PERIODS))


def _limits(pool: Pool, storages: Floats) -> Floats:
    return pool.level_at(np.quantile(np.minimum(storages, pool.top_m3), _SHARES, axis=0))


def _sampled_peaks(dam: Dam, floods: Floats, rng: np.random.Generator) -> Floats:
    """Each flood takes a random shape and start, and is routed hourly by the modified Puls method."""
    pool = dam.pool
    ordinates = np.array([shape.flows_m3s / shape.largest_mean(_DURATION_H) for shape in dam.shapes]).T
    step_inflows = ordinates[1:] + ordinates[:-1]
    indications = 2 * pool.storages_m3 / 3600 + pool.outflows_m3s
    peaks = []
    for part in np.array_split(floods, 1 + floods.size // _EVENTS_AT_ONCE):
        shapes = rng.integers(len(dam.shapes), size=part.size)
        starts = rng.choice(dam.starts.storages_m3, part.size, p=dam.starts.weights)
        highest = indication = np.interp(starts, pool.storages_m3, indications)
        for inflows in step_inflows:
            indication = indication - 2 * np.interp(indication, indications, pool.outflows_m3s) + part * inflows[shapes]
            highest = np.maximum(highest, indication)
        peaks.append(np.interp(highest, indications, pool.storages_m3))
    return np.concatenate(peaks)


def _strata(events: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """The edges of the strata, and the events' Gumbel variates as strata × events, each evenly spread in chance."""
    edges = np.linspace(_VARIATES[0], _VARIATES[-1], _STRATA + 1)
    chances = gumbel_exceedance(edges)[:, None]
    return edges, gumbel_variate(rng.uniform(chances[1:], chances[:-1], (_STRATA, events // _STRATA)))


def sampled_for_each_draw(dam: Dam, events: int, seed: int = 0) -> Floats:
    """As RMC-RFA works: each draw of the curve has its own events."""
    rng, storages = np.random.default_rng(seed), []
    for curve in dam.curves.floods_m3s:
        edges, variates = _strata(events, rng)
        peaks = _sampled_peaks(dam, np.interp(variates.ravel(), _VARIATES, curve), rng)
        order = np.argsort(-peaks)
        weights = np.repeat(-np.diff(gumbel_exceedance(edges)) / variates.shape[1], variates.shape[1])
        storages.append(np.interp(1 / PERIODS, np.cumsum(weights[order]), peaks[order]))
    return _limits(dam.pool, np.array(storages))


def sampled_once(dam: Dam, events: int, seed: int = 0) -> Floats:
    """A shrewder baseline: one set of events, in narrow strata of the flood that each draw weighs anew."""
    rng, floods = np.random.default_rng(seed), dam.curves.floods_m3s
    edges = np.geomspace(floods.min(), floods.max(), 8 * _STRATA + 1)
    sizes = edges[:-1, None] * (edges[1] / edges[0]) ** rng.random((edges.size - 1, events // edges.size))
    peaks = np.sort(_sampled_peaks(dam, sizes.ravel(), rng).reshape(sizes.shape), axis=1)
    storages = dam.pool.storage_at(np.linspace(dam.pool.levels_m[0], dam.pool.levels_m[-1], 900))
    shares_above = np.array([1 - np.searchsorted(stratum, storages, side="right") / stratum.size for stratum in peaks])
    exceedances = dam.curves.exceedances(edges)
    exceedances[:, 0], exceedances[:, -1] = 1, 0
    aeps = (-np.diff(exceedances) @ shares_above).clip(1e-15, 1 - 1e-15)
    wanted = gumbel_variate(1 / PERIODS)
    return _limits(dam.pool, np.array([np.interp(wanted, row, storages) for row in gumbel_variate(aeps)]))


def _until_as_exact(
    sampled: Callable[[int], Floats], error_of: Callable[[Floats], float], events: int, most: int, wanted: float
) -> tuple[float, str]:
    """Doubles the events until the error is as small as is `wanted`. The last run's seconds, and a remark on it."""
    while True:
        started = time.perf_counter()
        error = error_of(sampled(events))
        seconds = time.perf_counter() - started
        if error <= wanted or 2 * events > most:
            bound = "" if error <= wanted else " So the ratio at equal error is higher."
            return seconds, f"The error is {wanted:.4f} m, and {error:.4f} m with {events:,} events.{bound}"
        events *= 2


def run() -> Iterator[Result]:
    dam = invented_dam()
    truth = by_thresholds(dam, FINE)

    def error_of(levels: Floats) -> float:
        return float(np.sqrt(np.mean((levels - truth) ** 2)))

    seconds, error = seconds_for(lambda: by_thresholds(dam)), error_of(by_thresholds(dam))
    baseline, remark = _until_as_exact(
        lambda events: sampled_for_each_draw(dam, events), error_of, 10_000, 10_000, error
    )
    yield Result("level_curve", seconds, "stratified Monte Carlo for each draw", baseline, remark)
    baseline, remark = _until_as_exact(lambda events: sampled_once(dam, events), error_of, 10_000, _MOST_EVENTS, error)
    yield Result("level_curve_shared_events", seconds, "stratified Monte Carlo shared by the draws", baseline, remark)
