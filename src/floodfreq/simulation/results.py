"""A whole simulation of one catchment, as tables. docs/results.md lists their columns."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.distributions.pareto import annual_rate
from floodfreq.errors import InputError
from floodfreq.scoring.calibration import central_probabilities
from floodfreq.simulation import comparison, uncertainty
from floodfreq.simulation.calibration import kling_gupta
from floodfreq.simulation.generator import SimulatedYears, levels_of
from floodfreq.simulation.reservoir import Events, hydrographs
from floodfreq.simulation.setup import CALIBRATED, Setup

STOCHASTIC, DESIGN, WHOLE_YEAR = "stochastic_pqrut", "design_event", "year"
_TYPICAL_PERIODS = (100.0, 1000.0)
_TEST_PERIODS = np.array([2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0])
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
    ratios = np.quantile(
        uncertainty.level_ratios(setup, resampled, periods), central_probabilities(settings.interval), axis=0
    )
    # Bounds from ratios need not keep the order that the levels have.
    lower, upper = (np.minimum.accumulate(np.maximum.accumulate(levels * own), axis=1) for own in ratios)
    curves = [_curve(setup, periods, levels, np.minimum(lower, levels), np.maximum(upper, levels), season=WHOLE_YEAR)]
    for season, maxima in zip(settings.seasons, years.maxima, strict=True):
        curves.append(_curve(setup, periods, unit * levels_of(maxima, periods), np.nan, np.nan, season=season))
    designs = {
        source: comparison.design_floods(setup, own) for source, own in setup.reservoirs.items() if source != "compared"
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
    return tables | _inputs(setup) | _calibration(setup) | _typical_floods(setup, years) | _tests(setup, years, designs)


def _curve(setup: Setup, periods: Floats, estimate: Floats, lower: Any, upper: Any, **keys: str) -> pd.DataFrame:
    values = np.broadcast_arrays(setup.generator.durations.astype(float), periods[:, None], estimate, lower, upper)
    return pd.DataFrame({name: own.T.ravel() for name, own in zip(_LEVELS, values, strict=True)}).assign(**keys)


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
            own.quantile,
            own.distribution.threshold,
            len(own.depths),
            own.rate,
            float(own.distribution.scale),
            float(own.distribution.shape),
            len(own.rain),
            own.sliding_factor,
        )
        for season, own in setup.storms.items()
    ]
    return {
        "simulation_facts": pd.DataFrame(facts.items(), columns=["name", "value"]),
        "flood_events": floods[["date", "season", "peak_m3s", "initial_m3s", "deficit_mm", "snow_mm"]],
        "storm_models": pd.DataFrame(
            storms, columns="season quantile threshold_mm storms rate scale_mm xi patterns sliding_factor".split()
        ),
    }


def _calibration(setup: Setup) -> dict[str, pd.DataFrame]:
    """Calibrated parameters are judged on events held out; the others have seen none of them here."""
    observed, flows = setup.observed, {"observed": setup.observed.flows}
    rows: list[tuple] = []
    for source, reservoir in setup.reservoirs.items():
        scores = [np.nan] * 3
        if len(observed.peaks):
            rng = np.random.default_rng(setup.settings.seed)
            own = observed.held_out(reservoir.degree_day, rng) if source == CALIBRATED else observed.simulate(reservoir)
            each = [kling_gupta(*pair) for pair in zip(own, observed.flows, strict=True)]
            scores = [
                kling_gupta(own, observed.flows),
                np.median(each),
                own.max(axis=1).sum() / observed.flows.max(axis=1).sum(),
            ]
            flows[source] = own
        rows.append((source, *reservoir, len(observed.peaks), *scores))
    if (efficiency := rows[0][-3]) < 0.5:
        setup.notes.append(
            ("poor_calibration", f"The reservoir reaches a KGE of only {efficiency:.2f} on observed floods.")
        )
    hours = observed.flows.shape[1]
    keys = {
        "peak_time": observed.peaks.strftime("%Y-%m-%d %H:%M").repeat(hours),
        "hour": np.tile(np.arange(hours) - hours + 24, len(observed.peaks)),
    }
    series = [
        pd.DataFrame(keys | {"source": name, "discharge_m3s": setup.catchment.m3s_per_mm_h * own.ravel()})
        for name, own in flows.items()
    ]
    columns = "source k1 k2 threshold_mm degree_day events kge median_event_kge peak_ratio".split()
    return {"reservoir_parameters": pd.DataFrame(rows, columns=columns), "calibration_events": pd.concat(series)}


def _typical_floods(setup: Setup, years: SimulatedYears) -> dict[str, pd.DataFrame]:
    """The events whose peaks have a return period within about a tenth of 100 and of 1,000 years, and at least 20."""
    unit, hours = setup.catchment.m3s_per_mm_h, 24 * (setup.days + 1)
    ranked, seasons = np.argsort(-years.annual[:, 0], kind="stable"), years.maxima[..., 0].argmax(axis=0)
    conditions, shapes = [], []
    for period in (own for own in _TYPICAL_PERIODS if own <= ranked.size / 10):
        middle = round(ranked.size / period)
        reach = max(middle // 10, 10)
        near, flows = ranked[max(middle - reach, 0) : middle + reach], []
        for index, (season, model) in enumerate(setup.generator.seasons.items()):
            own = near[seasons[near] == index]
            events = Events(*(values[index, own] for values in years.events))
            flow, melt = hydrographs(setup.generator.reservoir, model.rain, model.warmth, events, hours)
            values = {
                "peak_m3s": unit * years.annual[own, 0],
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
        "flood_conditions": pd.concat([own for own in conditions if len(own)]),
        "design_hydrographs": pd.concat(shapes),
    }


def _tests(setup: Setup, years: SimulatedYears, designs: dict[str, dict[float, Floats]]) -> dict[str, pd.DataFrame]:
    """The paper's two tests of the 1 h floods. Without enough hourly floods there is nothing to test against."""
    columns = ["model", "return_period", "estimate_m3s", "observed_m3s", "lower_m3s", "upper_m3s", "inside"]
    rows, scores, points = [], [], pd.DataFrame(columns=["return_period", "discharge_m3s"])
    if floods := comparison.HourlyFloods.of(setup.catchment):
        for model, periods, levels, annual_cdf in _methods(setup, years, designs):
            fitted = floods.levels(periods, setup.settings.seed)
            inside = (fitted[1] <= levels) & (levels <= fitted[2])
            rows += [(model, *row) for row in zip(periods, levels, *fitted, inside, strict=True)]
            scores.append((model, inside.mean(), floods.probability_score(annual_cdf) if annual_cdf else np.nan))
            if model == STOCHASTIC and (missed := periods[~inside & (periods <= floods.years)]).size:
                where = ", ".join(f"{period:g}" for period in missed)
                setup.notes.append(
                    (
                        "simulation_misfit",
                        f"At {where} years the simulated 1 h flood is outside the 95% interval of the observed ones.",
                    )
                )
        share = np.mean(years.annual[:, 1] * setup.catchment.m3s_per_mm_h >= floods.peaks[-1])
        if share < 0.2 / floods.years:
            often = f"once in {float(f'{1 / share:.2g}'):,.0f}" if share else f"in none of {len(years.annual):,}"
            text = f"The largest observed 1 h flood came within {floods.years:.0f} years but is simulated {often}"
            setup.notes.append(("simulation_misfit", f"{text}, so the rare floods may be too low."))
        rates = floods.exceedances * floods.peaks.size / floods.years
        points = pd.DataFrame({"return_period": -1 / np.expm1(-rates), "discharge_m3s": floods.peaks})[
            rates < annual_rate(1.5)
        ]
    return {
        "method_comparison": pd.DataFrame(rows, columns=columns),
        "method_scores": pd.DataFrame(scores, columns=["model", "share_inside", "probability_score"]),
        "hourly_floods": points,
    }


def _methods(setup: Setup, years: SimulatedYears, designs: dict[str, dict[float, Floats]]) -> Iterator[tuple]:
    """Each method's name, return periods, 1 h levels, and distribution function of annual maxima if it has one."""
    hourly = np.sort(years.annual[:, 1]) * setup.catchment.m3s_per_mm_h
    periods = _TEST_PERIODS[hourly.size / 10 >= _TEST_PERIODS]
    yield (
        STOCHASTIC,
        periods,
        levels_of(hourly[:, None], periods)[:, 0],
        lambda flow: np.searchsorted(hourly, flow) / hourly.size,
    )
    if gev := comparison.scaled_daily_gev(setup.catchment):
        yield "gev_lmoments", periods, gev.level(1 / periods), lambda flow: np.exp(-np.exp(-gev.variate_of(flow)))
    for source, floods in designs.items():
        name = DESIGN if source == setup.source else f"{DESIGN}_{source}"
        yield name, np.array(list(floods)), np.array([own[1] for own in floods.values()]), None
