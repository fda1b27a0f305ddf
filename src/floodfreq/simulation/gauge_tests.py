"""The simulated floods, and those of other methods, against the gauge's."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.distributions.pareto import annual_rate
from floodfreq.findings import Finding
from floodfreq.simulation import comparison
from floodfreq.simulation.generator import SimulatedYears, levels_of
from floodfreq.simulation.setup import Setup

STOCHASTIC = "stochastic_pqrut"
DESIGN = "design_event"
_TEST_PERIODS = np.array([2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0])


def gauge_tests(
    setup: Setup, years: SimulatedYears, designs: dict[str, dict[float, Floats]], cause: str
) -> dict[str, pd.DataFrame]:
    """The paper's two tests of the 1 h floods. Without enough hourly floods there is nothing to test against.

    A disagreement is noted, with this `cause`.
    """
    columns = ["model", "return_period", "estimate_m3s", "observed_m3s", "lower_m3s", "upper_m3s", "inside"]
    rows, scores, points = [], [], pd.DataFrame(columns=["return_period", "discharge_m3s"])
    if floods := comparison.HourlyFloods.of(setup.catchment):
        for model, periods, levels, annual_cdf in _methods(setup, years, designs):
            fitted = floods.levels(periods, setup.settings.seed)
            inside = (fitted[1] <= levels) & (levels <= fitted[2])
            rows += [(model, *row) for row in zip(periods, levels, *fitted, inside, strict=True)]
            scores.append((model, inside.mean(), floods.probability_score(annual_cdf) if annual_cdf else np.nan))
            if model == STOCHASTIC and (is_missed := ~inside & (periods <= max(floods.years, 100))).any():
                ratio = np.median((levels / fitted[0])[is_missed])
                missed = periods[is_missed]
                setup.notes.append(
                    Finding("simulation_misfit.outside", return_periods=missed, ratio=ratio, cause=cause)
                )
        share = np.mean(years.annual[:, 1] * setup.catchment.m3s_per_mm_h >= floods.peaks[-1])
        if share < 0.2 / floods.years:
            once_in = float(f"{1 / share:.2g}") if share else None
            setup.notes.append(
                Finding(
                    "simulation_misfit.largest",
                    years=floods.years,
                    once_in=once_in,
                    simulated_years=len(years.annual),
                    cause=cause,
                )
            )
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
        yield name, np.array(list(floods)), np.array([by_duration[1] for by_duration in floods.values()]), None
