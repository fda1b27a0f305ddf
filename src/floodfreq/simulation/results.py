"""A whole simulation of one catchment, as tables. docs/results.md lists their columns."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.curves.draws import is_anchor
from floodfreq.curves.table import curve_table
from floodfreq.curves.tabulated import TabulatedCurve, table_periods
from floodfreq.errors import InputError
from floodfreq.findings import Finding
from floodfreq.scoring.calibration import central_probabilities
from floodfreq.simulation import comparison, uncertainty
from floodfreq.simulation.diagnosis import calibration_tables, likely_cause, storm_checks
from floodfreq.simulation.gauge_tests import DESIGN, STOCHASTIC, gauge_tests
from floodfreq.simulation.generator import Generator, SimulatedYears, levels_of
from floodfreq.simulation.setup import CALIBRATED, Setup
from floodfreq.simulation.typical_floods import RARE_PERIODS, typical_floods

WHOLE_YEAR = "year"
_LEVELS = ["duration_h", "return_period", "estimate_m3s", "lower_m3s", "upper_m3s"]


def simulation_tables(setup: Setup) -> dict[str, pd.DataFrame]:
    """What a reader should know of the results is added to `setup.notes`."""
    settings = setup.settings
    periods = np.array(settings.return_periods)
    unit = setup.catchment.m3s_per_mm_h
    if periods.max() > settings.years / 10:
        raise InputError(
            f"the {periods.max():g}-year flood needs {10 * periods.max():.0f} simulated years. Raise simulation.years."
        )
    years = setup.generator.simulate(settings.years)
    resampled = uncertainty.resampled_generators(setup)
    annual_curves = _annual_curves(setup, years, resampled)
    estimate, lower, upper = np.stack([curve.levels_at(periods) for curve in annual_curves], axis=-1)
    curves = [_curve(setup, periods, estimate, lower, upper, season=WHOLE_YEAR)]
    for season, maxima in zip(settings.seasons, years.maxima, strict=True):
        curves.append(_curve(setup, periods, unit * levels_of(maxima, periods), np.nan, np.nan, season=season))
    design_storms = comparison.design_storms(setup)
    designs = {
        source: comparison.design_floods(setup, reservoir, design_storms)
        for source, reservoir in setup.reservoirs.items()
        if source != "compared"
    }
    by_model = {STOCHASTIC: annual_curves, DESIGN: _design_curves(designs[setup.source], settings.interval)}
    if setup.source != CALIBRATED:
        setup.notes.append(Finding("simulation_limit.uncalibrated"))
    tables = {
        "curves": curve_table(
            (("", model, duration), curve)
            for model, by_duration in by_model.items()
            for duration, curve in zip(setup.generator.durations, by_duration, strict=True)
        ).drop(columns="station"),
        "simulated_curves": pd.concat(curves)[["season", *_LEVELS]],
        "sensitivity": uncertainty.sensitivity(setup, resampled),
    }
    checks = calibration_tables(setup, resampled) | {"storm_checks": storm_checks(setup)}
    checks |= gauge_tests(setup, years, designs, likely_cause(setup, checks))
    return tables | _inputs(setup) | typical_floods(setup, years) | checks


def _annual_curves(setup: Setup, years: SimulatedYears, resampled: list[Generator]) -> list[TabulatedCurve]:
    """One for each duration. They reach 1,000 years or the longest asked period, if enough years are simulated."""
    settings = setup.settings
    periods = table_periods(settings.return_periods)
    periods = periods[periods <= min(max(RARE_PERIODS[-1], *settings.return_periods), settings.years / 10)]
    estimate = setup.catchment.m3s_per_mm_h * levels_of(years.annual, periods)
    draws = estimate * uncertainty.ratio_draws(setup, resampled, periods)
    bounds = np.quantile(draws, central_probabilities(settings.interval), axis=0)
    # Bounds from ratios need not keep the order that the levels have.
    lower, upper = np.minimum.accumulate(np.maximum.accumulate(bounds, axis=1), axis=2)
    levels = np.stack([estimate, np.minimum(lower, estimate), np.maximum(upper, estimate)])
    anchor_draws = draws[:, is_anchor(periods)]
    return [
        TabulatedCurve.with_draws(periods, levels[..., column], settings.interval, anchor_draws[..., column].T)
        for column in range(estimate.shape[1])
    ]


def _design_curves(floods_by_period: Mapping[float, Floats], interval: float) -> list[TabulatedCurve]:
    """One for each duration. A design storm gives a flood at its own few return periods, and no interval."""
    periods = np.array(sorted(floods_by_period), dtype=float)
    no_bound = np.full(periods.size, np.nan)
    by_duration = np.array([floods_by_period[period] for period in periods]).T
    return [TabulatedCurve(periods, np.array([floods, no_bound, no_bound]), interval) for floods in by_duration]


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
    facts |= {"sharpness_with_depth": next(iter(setup.generator.seasons.values())).correlation}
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
