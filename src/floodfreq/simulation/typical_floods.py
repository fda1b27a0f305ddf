"""The simulated floods near a return period: what makes them, and their typical hydrographs."""

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints
from floodfreq.simulation.generator import SimulatedYears
from floodfreq.simulation.reservoir import Events, hydrographs
from floodfreq.simulation.setup import Setup

# The conditions are those of these return periods. The hydrographs are those of the study's.
RARE_PERIODS = (100.0, 1000.0)
# Typical of the volume: a slim, a middling and a full flood with the same peak.
_VOLUME_SHARES = {"slim": 0.1, "median": 0.5, "full": 0.9}
# A reservoir may go on filling for this long after the storm.
_RECESSION_H = 96
# On each side of the return period's rank.
_FEWEST_NEIGHBOURS = 10
_MOST_NEIGHBOURS = 1000


def typical_floods(setup: Setup, years: SimulatedYears) -> dict[str, pd.DataFrame]:
    ranked = np.argsort(-years.annual[:, 0], kind="stable")
    conditions, shapes = [], []
    for period in sorted({*RARE_PERIODS, *setup.settings.return_periods}):
        if period > ranked.size / 10:
            break
        events, flows = _floods_of(setup, years, _years_near(ranked, period))
        if period in RARE_PERIODS:
            conditions.append(events.assign(return_period=period)[["return_period", *events]])
        if period in setup.settings.return_periods:
            ordered = sorted(flows, key=lambda flow: flow[: 24 * (setup.days + 1)].sum())
            for name, share in _VOLUME_SHARES.items():
                shape = {"hour": np.arange(flows.shape[1]), "discharge_m3s": ordered[int(share * len(ordered))]}
                shapes.append(pd.DataFrame({"return_period": period, "shape": name} | shape))
    return {"flood_conditions": pd.concat(conditions), "simulated_hydrographs": pd.concat(shapes)}


def _years_near(ranked: Ints, period: float) -> Ints:
    """Those whose peaks have a return period within about a tenth of this one."""
    middle = round(ranked.size / period)
    reach = min(max(middle // 10, _FEWEST_NEIGHBOURS), _MOST_NEIGHBOURS)
    return ranked[max(middle - reach, 0) : middle + reach]


def _floods_of(setup: Setup, years: SimulatedYears, chosen: Ints) -> tuple[pd.DataFrame, Floats]:
    """The conditions of these years' floods, and their hydrographs in m³/s as floods × hours."""
    unit = setup.catchment.m3s_per_mm_h
    hours = 24 * setup.days + max(_RECESSION_H, int(setup.generator.durations.max()))
    seasons = years.maxima[:, chosen, 0].argmax(axis=0)
    conditions, flows = [], []
    for index, (season, model) in enumerate(setup.generator.seasons.items()):
        season_years = chosen[seasons == index]
        events = Events(*(values[index, season_years] for values in years.events))
        flow, melt = hydrographs(setup.generator.reservoir, model.rain, model.warmth, events, hours)
        peaks = years.maxima[index, season_years, 0]
        values = {"peak_m3s": unit * peaks, "depth_mm": events.depth, "initial_m3s": unit * events.flow}
        values |= {"deficit_mm": events.deficit, "snow_mm": events.snow, "melt_mm": melt}
        conditions.append(pd.DataFrame({"season": season} | values))
        # A year without a storm has no flood, and its event is a spare one.
        flows.append(unit * flow * (peaks > 0)[:, None])
    return pd.concat([table for table in conditions if len(table)]), np.concatenate(flows)
