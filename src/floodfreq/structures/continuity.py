"""The exact solution of dS/dt = I − O(S), for an inflow and an outflow that are straight in pieces.

On a reach of the table whose outflow has the slope a against storage, let the net inflow I − O be n at first, and let
the inflow rise at the rate g. After a time t the storage has then gained

    n·φ₁ + g·φ₂,    where φ₁ = (1 − exp(−a·t))/a and φ₂ = (t − φ₁)/a.

A step is cut wherever the storage turns or meets another reach. So no water is lost and nothing overshoots, however
long the step or steep the spillway. An empty pool passes on its inflow.
"""

import math

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.compiled import kernel
from floodfreq.structures.pool import Pool

# Below this a·t, the series of φ₁ and φ₂ are more exact than their formulas.
_SMALL_DECAY = 1e-4
_CROSSING_ROUNDS = 60


def storages_in_time(
    pool: Pool, start_m3: float, seconds: Floats, first_m3s: Floats, last_m3s: Floats
) -> tuple[Floats, Floats]:
    """The storage in m³ at the start and after each step, and the largest within each step.

    Each step lasts its `seconds`, in which the inflow goes straight from its first to its last value. Above the table
    the last reach is continued, so the caller must compare the storage with the table's top.
    """
    storages, peaks = np.empty(seconds.size + 1), np.empty(seconds.size)
    storages[0] = start_m3
    seconds, first, last = map(_for_kernel, (seconds, first_m3s, last_m3s))
    _fill_storages(*pool.reaches, seconds, first, last, storages, peaks)
    return storages, peaks


def peak_storages(
    pool: Pool, starts_m3: Floats, factors: Floats, step_s: float, first_m3s: Floats, last_m3s: Floats
) -> Floats:
    """As `storages_in_time` with equal steps: the largest storage for each start, with the inflow times its factor."""
    still_to_come = np.maximum.accumulate(np.maximum(first_m3s, last_m3s)[::-1])[::-1]
    peaks = np.array(starts_m3, dtype=float)
    gains = np.empty((pool.reaches.slopes.size, 2))
    first, last, still_to_come, factors = map(_for_kernel, (first_m3s, last_m3s, still_to_come, factors))
    _raise_peaks(*pool.reaches, float(step_s), first, last, still_to_come, factors, gains, peaks)
    return peaks


def _for_kernel(values: Floats) -> Floats:
    """A kernel would be compiled again for an array that is strided or cannot be written to."""
    return np.require(values, float, ["C", "W"])


@kernel(allocates=False)
def _gains(slope: float, seconds: float) -> tuple[float, float]:
    """φ₁ and φ₂."""
    decay = slope * seconds
    if decay < _SMALL_DECAY:
        return seconds * (1 - decay / 2 + decay * decay / 6), seconds * seconds * (0.5 - decay / 6)
    of_net = -math.expm1(-decay) / slope
    return of_net, (seconds - of_net) / slope


@kernel(allocates=False)
def _time_to_gain(gain: float, whole_gain: float, net: float, rate: float, slope: float, seconds: float) -> float:
    """When the storage has gained this part of what it gains in `seconds`. Newton's method, within a bracket."""
    early, late = 0.0, seconds
    time = seconds * gain / whole_gain
    for _ in range(_CROSSING_ROUNDS):
        of_net, of_rate = _gains(slope, time)
        excess = net * of_net + rate * of_rate - gain
        if abs(excess) <= 1e-11 * abs(whole_gain):
            break
        if excess * whole_gain > 0:
            late = time
        else:
            early = time
        time -= excess / (net * (1 - slope * of_net) + rate * of_net)
        if not early < time < late:
            time = (early + late) / 2
    return time


@kernel(allocates=False)
def _advance(
    storages: Floats, outflows: Floats, slopes: Floats, storage: float, inflow: float, rate: float, seconds: float
) -> tuple[float, float, int]:
    """The storage after one step, the largest within it, and the reach on which it ends."""
    reach, above = 0, storages.size
    while above - reach > 1:
        middle = (reach + above) // 2
        if storages[middle] <= storage:
            reach = middle
        else:
            above = middle
    peak = storage
    # The storage turns at most once in a step, to follow the inflow. Judged anew on each reach, its direction could
    # flip for ever by rounding.
    is_rising = inflow > outflows[reach] + slopes[reach] * (storage - storages[reach])
    while seconds > 0:
        slope = slopes[reach]
        net = inflow - outflows[reach] - slope * (storage - storages[reach])
        is_empty = not is_rising and storage <= storages[0]
        span, turns = seconds, False
        if rate != 0 and is_rising != (rate > 0):
            until_turn = max(-net / rate, 0.0)
            if slope > 0 and not is_empty:
                until_turn = math.log1p(slope * until_turn) / slope
            if until_turn < span:
                span, turns = until_turn, True
        of_net, of_rate = _gains(slope, span)
        gain = 0.0 if is_empty else net * of_net + rate * of_rate
        if is_rising and reach + 1 < storages.size and storage + gain > storages[reach + 1]:
            span = _time_to_gain(storages[reach + 1] - storage, gain, net, rate, slope, span)
            reach += 1
            storage = storages[reach]
        elif not is_rising and storage + gain < storages[reach]:
            span = _time_to_gain(storages[reach] - storage, gain, net, rate, slope, span)
            storage = storages[reach]
            reach = max(reach - 1, 0)
        else:
            # Rounding must not take the storage backwards, off its reach.
            storage += max(gain, 0.0) if is_rising else min(gain, 0.0)
            is_rising = is_rising != turns
        peak = max(peak, storage)
        inflow += rate * span
        seconds -= span
    return storage, peak, reach


@kernel(allocates=False)
def _fill_storages(
    storages: Floats,
    outflows: Floats,
    slopes: Floats,
    seconds: Floats,
    first: Floats,
    last: Floats,
    in_time: Floats,
    peaks: Floats,
) -> None:
    for step in range(seconds.size):
        rate = (last[step] - first[step]) / seconds[step]
        in_time[step + 1], peaks[step], _ = _advance(
            storages, outflows, slopes, in_time[step], first[step], rate, seconds[step]
        )


@kernel(allocates=False)
def _raise_peaks(
    storages: Floats,
    outflows: Floats,
    slopes: Floats,
    seconds: float,
    first: Floats,
    last: Floats,
    still_to_come: Floats,
    factors: Floats,
    gains: Floats,
    peaks: Floats,
) -> None:
    """`peaks` come in holding the starting storages. `gains` is room for each reach's φ₁ and φ₂ over a whole step."""
    for reach in range(slopes.size):
        gains[reach, 0], gains[reach, 1] = _gains(slopes[reach], seconds)
    for event in range(peaks.size):
        factor = factors[event]
        storage, peak, reach = _advance(storages, outflows, slopes, peaks[event], 0.0, 0.0, 0.0)
        peak_outflow = 0.0
        for step in range(first.size):
            outflow = outflows[reach] + slopes[reach] * (storage - storages[reach])
            peak_outflow = max(peak_outflow, outflow)
            if factor * still_to_come[step] <= peak_outflow:
                break
            inflow = factor * first[step]
            rate = factor * (last[step] - first[step]) / seconds
            net = inflow - outflow
            # Most steps neither turn nor leave their reach.
            later = storage + net * gains[reach, 0] + rate * gains[reach, 1]
            later_net = net + (rate - slopes[reach] * net) * gains[reach, 0]
            is_on_reach = later >= storages[reach] and (reach + 1 == storages.size or later <= storages[reach + 1])
            if is_on_reach and net * later_net >= 0:
                storage = highest = later
            else:
                storage, highest, reach = _advance(storages, outflows, slopes, storage, inflow, rate, seconds)
            peak = max(peak, highest)
        peaks[event] = peak
