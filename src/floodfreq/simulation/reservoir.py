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


class Reservoir(NamedTuple):
    """K1 and K2 in 1/h, the threshold in mm, and the degree-day factor in mm/°C/day."""

    k1: float
    k2: float
    threshold_mm: float
    degree_day: float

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


@kernel(inline=True)
def _outflow(reservoir: Reservoir, level: float) -> float:
    above = max(level - reservoir.threshold_mm, 0.0)
    return reservoir.k1 * above + reservoir.k2 * (level - above)


@kernel(inline=True)
def _step(reservoir: Reservoir, decays: tuple[float, float], level: float, inflow: float) -> float:
    """Within each layer, the height over the threshold relaxes towards (inflow − K2·T)/K."""
    height, surplus = level - reservoir.threshold_mm, inflow - reservoir.k2 * reservoir.threshold_mm
    rate, other, decay = (
        (reservoir.k1, reservoir.k2, decays[0]) if height > 0 else (reservoir.k2, reservoir.k1, decays[1])
    )
    balance = surplus / rate
    after = balance + (height - balance) * decay
    if (after > 0) != (height > 0) and balance != 0:
        remaining = 1 - math.log(1 - height / balance) / rate
        after = -surplus / other * math.expm1(-other * remaining)
    return after + reservoir.threshold_mm


@kernel(inline=True)
def _route(
    reservoir: Reservoir,
    decays: tuple[float, float],
    rain: Floats,
    warmth: Floats,
    events: Events,
    event: int,
    volumes: Floats,
) -> tuple[float, float]:
    """Fill `volumes` with the summed outflow at the end of each hour. Returns the peak, and the snow that was lost."""
    pattern, flow, deficit, snow = events.pattern[event], events.flow[event], events.deficit[event], events.snow[event]
    at_threshold = reservoir.k2 * reservoir.threshold_mm
    level = (
        flow / reservoir.k2 if flow <= at_threshold else reservoir.threshold_mm + (flow - at_threshold) / reservoir.k1
    )
    water, peak, volumes[0] = level, flow, 0.0
    for hour in range(volumes.size - 1):
        inflow = 0.0
        if hour < rain.shape[1]:
            fallen, temperature = events.depth[event] * rain[pattern, hour], warmth[pattern, hour]
            frozen = fallen if temperature < SNOWFALL_BELOW_C else 0.0
            melt = min(snow + frozen, reservoir.degree_day / 24 * max(temperature, 0.0))
            snow += frozen - melt
            lost = min(deficit, fallen - frozen + melt)
            deficit, inflow = deficit - lost, fallen - frozen + melt - lost
        level = _step(reservoir, decays, level, inflow)
        water += inflow
        peak, volumes[hour + 1] = max(peak, _outflow(reservoir, level)), water - level
    return peak, events.snow[event] - snow


@kernel
def hydrographs(
    reservoir: Reservoir, rain: Floats, warmth: Floats, events: Events, hours: int
) -> tuple[Floats, Floats]:
    """Events × the mean outflow of each hour in mm/h, and each event's net melt in mm. For a few events."""
    decays, volumes = (math.exp(-reservoir.k1), math.exp(-reservoir.k2)), np.empty(hours + 1)
    flows, melts = np.empty((events.depth.size, hours)), np.empty(events.depth.size)
    for event in range(events.depth.size):
        melts[event] = _route(reservoir, decays, rain, warmth, events, event, volumes)[1]
        for hour in range(hours):
            flows[event, hour] = volumes[hour + 1] - volumes[hour]
    return flows, melts


@kernel
def largest_flows(reservoir: Reservoir, rain: Floats, warmth: Floats, events: Events, durations: Ints) -> Floats:
    """Events × durations: the largest mean outflow in mm/h, or the peak for 0 hours. It keeps no hydrograph."""
    decays, largest = (math.exp(-reservoir.k1), math.exp(-reservoir.k2)), np.empty((events.depth.size, durations.size))
    # After the storm the flow only falls, so no larger window starts later.
    volumes = np.empty(rain.shape[1] + durations.max() + 1)
    for event in range(events.depth.size):
        peak = _route(reservoir, decays, rain, warmth, events, event, volumes)[0]
        for column in range(durations.size):
            hours, volume = durations[column], 0.0
            for start in range(rain.shape[1] + 1 if hours else 0):
                volume = max(volume, volumes[start + hours] - volumes[start])
            largest[event, column] = volume / hours if hours else peak
    return largest
