"""The PQRUT reservoir with its snow and initial loss (the paper's section 2.5), in steps of an hour.

A depth H drains K2·H below the threshold T, and K1·(H − T) + K2·T above it. Each step is the exact solution for a
constant inflow, so it is stable for any positive rates, and the outflow is what the water balance leaves.
"""

import math
from typing import NamedTuple

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.compiled import kernel

SNOWFALL_BELOW_C = 0.5
# Events go through each hour side by side, which lets the processor take several at once. This many fit its cache.
_TOGETHER = 120


class Reservoir(NamedTuple):
    """K1 and K2 in 1/h, the threshold in mm, and the degree-day factor in mm/°C/day.

    The initial loss is `loss_factor` times the soil's deficit, and `runoff_share` of the remaining water reaches the
    reservoir. That share also makes up for a gauge that catches too little rain. The paper has 1 for both.
    """

    k1: float
    k2: float
    threshold_mm: float
    degree_day: float
    loss_factor: float = 1.0
    runoff_share: float = 1.0

    @classmethod
    def regional(cls, relief_ratio: float, lake_pct: float, runoff_lskm2: float, degree_day: float) -> "Reservoir":
        """The equations of Andersen et al. (1983) for Norway, as a secondary source gives them. They can give K ≤ 0."""
        k1 = 0.0135 + 0.00268 * relief_ratio - 0.01665 * math.log(lake_pct)
        k2 = 0.009 + 0.21 * k1 - 0.00021 * relief_ratio
        return cls(k1, k2, -9 + 4.4 * max(k1, 1e-9) ** -0.6 + 0.28 * runoff_lskm2, degree_day)


class Events(NamedTuple):
    """Each event's initial `flow` (mm/h), soil `deficit` and `snow` (mm), and its weather.

    The weather is row `pattern` of hourly tables of precipitation and temperature, the former times `depth`.
    """

    pattern: Ints
    depth: Floats
    flow: Floats
    deficit: Floats
    snow: Floats


@kernel
def _inflows(
    reservoir: Reservoir, rain: Floats, warmth: Floats, events: Events, first: int, last: int
) -> tuple[Floats, Floats]:
    """Hours × these events: the mm that pass the snow and the initial loss. Also the snow that is left."""
    inflows, temperatures = np.empty((rain.shape[1], last - first)), np.empty((rain.shape[1], last - first))
    for event in range(last - first):
        pattern, depth = events.pattern[first + event], events.depth[first + event]
        for hour in range(rain.shape[1]):
            inflows[hour, event], temperatures[hour, event] = depth * rain[pattern, hour], warmth[pattern, hour]
    deficit, snow = events.deficit[first:last].copy(), events.snow[first:last].copy()
    degree_day, runoff_share = reservoir.degree_day, reservoir.runoff_share
    for event in range(deficit.size):
        deficit[event] *= reservoir.loss_factor
    for hour in range(rain.shape[1]):
        water, temperature = inflows[hour], temperatures[hour]
        for event in range(water.size):
            frozen = water[event] if temperature[event] < SNOWFALL_BELOW_C else 0.0
            melt = min(snow[event] + frozen, degree_day / 24 * max(temperature[event], 0.0))
            liquid = water[event] - frozen + melt
            lost = min(deficit[event], liquid)
            snow[event], deficit[event], water[event] = (
                snow[event] + frozen - melt,
                deficit[event] - lost,
                runoff_share * (liquid - lost),
            )
    return inflows, snow


@kernel(inline=True)
def _step(reservoir: Reservoir, before: Floats, inflow: Floats, after: Floats) -> None:
    """Within each layer, the height over the threshold relaxes towards (inflow − K2·T)/K."""
    k1, k2, at_threshold = reservoir.k1, reservoir.k2, reservoir.k2 * reservoir.threshold_mm
    upper, lower, crossings = math.expm1(-k1), math.expm1(-k2), 0
    for event in range(before.size):
        height, surplus = before[event], inflow[event] - at_threshold
        after[event] = height + (
            (height - surplus * (1 / k1)) * upper if height > 0 else (height - surplus * (1 / k2)) * lower
        )
        crossings += (after[event] > 0) != (height > 0)
    if not crossings:
        return
    for event in range(before.size):
        height, surplus = before[event], inflow[event] - at_threshold
        if (after[event] > 0) != (height > 0) and surplus != 0:
            rate, other = (k1, k2) if height > 0 else (k2, k1)
            remaining = 1 - math.log(1 - height * rate / surplus) / rate
            after[event] = -surplus / other * math.expm1(-other * remaining)


@kernel
def _route(reservoir: Reservoir, inflows: Floats, initial: Floats, hours: int) -> tuple[Floats, Floats]:
    """The summed outflow at the start and after each hour, as hours + 1 × events; and each event's peak."""
    k1, k2, at_threshold = reservoir.k1, reservoir.k2, reservoir.k2 * reservoir.threshold_mm
    volumes, peaks, dry = np.zeros((hours + 1, initial.size)), initial.copy(), np.zeros(initial.size)
    before, after = np.empty(initial.size), np.empty(initial.size)
    for event in range(initial.size):
        before[event] = (initial[event] - at_threshold) / (k1 if initial[event] > at_threshold else k2)
    for hour in range(hours):
        inflow, earlier, summed = inflows[hour] if hour < len(inflows) else dry, volumes[hour], volumes[hour + 1]
        _step(reservoir, before, inflow, after)
        for event in range(initial.size):
            summed[event] = earlier[event] + inflow[event] - (after[event] - before[event])
        for event in range(initial.size):
            peaks[event] = max(peaks[event], at_threshold + after[event] * (k1 if after[event] > 0 else k2))
        before, after = after, before
    return volumes, peaks


def hydrographs(
    reservoir: Reservoir, rain: Floats, warmth: Floats, events: Events, hours: int
) -> tuple[Floats, Floats]:
    """Events × the mean outflow of each hour in mm/h, and each event's net melt in mm. For a few events."""
    inflows, snow = _inflows(reservoir, rain, warmth, events, 0, events.depth.size)
    return np.diff(_route(reservoir, inflows, events.flow, hours)[0], axis=0).T, events.snow - snow


@kernel
def largest_flows(reservoir: Reservoir, rain: Floats, warmth: Floats, events: Events, durations: Ints) -> Floats:
    """Events × durations: the largest mean outflow in mm/h, or the peak for 0 hours. It keeps no hydrograph."""
    largest = np.empty((events.depth.size, durations.size))
    for first in range(0, len(largest), _TOGETHER):
        last = min(first + _TOGETHER, len(largest))
        inflows = _inflows(reservoir, rain, warmth, events, first, last)[0]
        # After the storm the flow only falls, so no larger window starts later.
        volumes, peaks = _route(reservoir, inflows, events.flow[first:last], len(inflows) + durations.max())
        for column in range(durations.size):
            hours, most = durations[column], np.zeros(last - first)
            if hours:
                for start in range(len(inflows) + 1):
                    earlier, later = volumes[start], volumes[start + hours]
                    for event in range(most.size):
                        most[event] = max(most[event], later[event] - earlier[event])
            for event in range(most.size):
                largest[first + event, column] = most[event] / hours if hours else peaks[event]
    return largest
