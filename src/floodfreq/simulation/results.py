"""A whole simulation of one catchment, as tables. docs/results.md lists their columns."""

from typing import Any

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.errors import InputError
from floodfreq.simulation import comparison, uncertainty
from floodfreq.simulation.diagnosis import calibration_tables, likely_cause, storm_checks
from floodfreq.simulation.gauge_tests import DESIGN, STOCHASTIC, gauge_tests
from floodfreq.simulation.generator import SimulatedYears, levels_of
from floodfreq.simulation.reservoir import Events, hydrographs
from floodfreq.simulation.setup import CALIBRATED, Setup

WHOLE_YEAR = "year"
_TYPICAL_PERIODS = (100.0, 1000.0)
_LEVELS = ["duration_h", "return_period", "estimate_m3s", "lower_m3s", "upper_m3s"]


def simulation_tables(setup: Setup) -> dict[str, pd.DataFrame]:
    """What a reader should know of the results is added to `setup.notes`."""
    periods, settings, unit = np.array(setup.settings.return_periods), setup.settings, setup.catchment.m3s_per_mm_h
    if periods.max() > settings.years / 10:
        raise InputError(
            f"the {periods.max():g}-year flood needs {10 * periods.max():.0f} simulated years. Raise simulation.years."
        )
    years, resampled = setup.generator.simulate(settings.years), uncertainty.resampled_generators(setup)
    levels = unit * levels_of(years.annual, periods)
    ratios = uncertainty.bounding_ratios(setup, resampled, periods)
    # Bounds from ratios need not keep the order that the levels have.
    lower, upper = (np.minimum.accumulate(np.maximum.accumulate(levels * ratio), axis=1) for ratio in ratios)
    curves = [_curve(setup, periods, levels, np.minimum(lower, levels), np.maximum(upper, levels), season=WHOLE_YEAR)]
    for season, maxima in zip(settings.seasons, years.maxima, strict=True):
        curves.append(_curve(setup, periods, unit * levels_of(maxima, periods), np.nan, np.nan, season=season))
    design_storms = comparison.design_storms(setup)
    designs = {
        source: comparison.design_floods(setup, reservoir, design_storms)
        for source, reservoir in setup.reservoirs.items()
        if source != "compared"
    }
    design = designs[setup.source]
    design_curve = _curve(setup, np.array(list(design)), np.array(list(design.values())), np.nan, np.nan, model=DESIGN)
    if setup.source != CALIBRATED:
        setup.notes.append(
            ("simulation_limit", "The parameters are not calibrated here, and the intervals leave out their error.")
        )
    tables = {
        "return_levels": pd.concat([curves[0].assign(model=STOCHASTIC), design_curve])[["model", *_LEVELS]],
        "simulated_curves": pd.concat(curves)[["season", *_LEVELS]],
        "sensitivity": uncertainty.sensitivity(setup, resampled),
    }
    checks = calibration_tables(setup, resampled) | {"storm_checks": storm_checks(setup)}
    checks |= gauge_tests(setup, years, designs, likely_cause(setup, checks))
    return tables | _inputs(setup) | _typical_floods(setup, years) | checks


def _curve(setup: Setup, periods: Floats, estimate: Floats, lower: Any, upper: Any, **keys: str) -> pd.DataFrame:
    values = np.broadcast_arrays(setup.generator.durations.astype(float), periods[:, None], estimate, lower, upper)
    return pd.DataFrame({name: column.T.ravel() for name, column in zip(_LEVELS, values, strict=True)}).assign(**keys)


def _inputs(setup: Setup) -> dict[str, pd.DataFrame]:
    facts = {
        "area_km2": setup.catchment.area_km2,
        "years": setup.settings.years,
        "critical_duration_h": 24 * setup.days,
    }
    facts |= {"day_start_h": setup.catchment.day_start_h}
    facts |= {f"correlation_lag{lag}": value for lag, value in enumerate(setup.correlations)}
    floods = setup.floods.rename(columns={"deficit": "deficit_mm", "snow": "snow_mm"})
    floods = floods.assign(
        date=floods.index.strftime("%Y-%m-%d"), initial_m3s=floods["flow"] * setup.catchment.m3s_per_mm_h
    )
    storms = [
        (
            season,
            fit.quantile,
            fit.distribution.threshold,
            len(fit.depths),
            fit.rate,
            float(fit.distribution.scale),
            float(fit.distribution.shape),
            len(fit.rain),
            fit.sliding_factor,
        )
        for season, fit in setup.storms.items()
    ]
    return {
        "simulation_facts": pd.DataFrame(facts.items(), columns=["name", "value"]),
        "flood_events": floods[["date", "season", "peak_m3s", "initial_m3s", "deficit_mm", "snow_mm"]],
        "storm_models": pd.DataFrame(
            storms, columns="season quantile threshold_mm storms rate scale_mm xi patterns sliding_factor".split()
        ),
    }


def _typical_floods(setup: Setup, years: SimulatedYears) -> dict[str, pd.DataFrame]:
    """The events whose peaks have a return period within about a tenth of 100 and of 1,000 years, and at least 20."""
    unit, hours = setup.catchment.m3s_per_mm_h, 24 * (setup.days + 1)
    ranked, seasons = np.argsort(-years.annual[:, 0], kind="stable"), years.maxima[..., 0].argmax(axis=0)
    conditions, shapes = [], []
    for period in _TYPICAL_PERIODS:
        if period > ranked.size / 10:
            break
        middle = round(ranked.size / period)
        reach = max(middle // 10, 10)
        near, flows = ranked[max(middle - reach, 0) : middle + reach], []
        for index, (season, model) in enumerate(setup.generator.seasons.items()):
            season_years = near[seasons[near] == index]
            events = Events(*(values[index, season_years] for values in years.events))
            flow, melt = hydrographs(setup.generator.reservoir, model.rain, model.warmth, events, hours)
            values = {
                "peak_m3s": unit * years.annual[season_years, 0],
                "depth_mm": events.depth,
                "initial_m3s": unit * events.flow,
            }
            values |= {"deficit_mm": events.deficit, "snow_mm": events.snow, "melt_mm": melt}
            conditions.append(pd.DataFrame({"return_period": period, "season": season} | values))
            flows.append(unit * flow)
        # Typical of the volume: a slim, a middling and a full flood with the same peak.
        ordered = sorted(np.concatenate(flows), key=np.sum)
        for name, share in (("slim", 0.1), ("median", 0.5), ("full", 0.9)):
            shape = {"hour": np.arange(hours), "discharge_m3s": ordered[int(share * len(ordered))]}
            shapes.append(pd.DataFrame({"return_period": period, "shape": name} | shape))
    return {
        "flood_conditions": pd.concat([table for table in conditions if len(table)]),
        "design_hydrographs": pd.concat(shapes),
    }
