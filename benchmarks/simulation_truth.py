"""Stochastic PQRUT on synthetic catchments with known truth: python -m benchmarks.simulation_truth

Each catchment has 30 years of hourly rain, and the discharge of a continuous model that shares no code with the fitted
one. Its true floods come from 20,000 years of that model.
"""

import sys

import numba
import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.simulation import uncertainty
from floodfreq.simulation.catchment import MILD_C, Catchment
from floodfreq.simulation.generator import levels_of
from floodfreq.simulation.settings import SimulationSettings
from floodfreq.simulation.setup import Setup

_PERIODS, _HOURS, _YEARS, _TRUE_YEARS = np.array([10.0, 100.0, 1000.0]), 8766, 30, 20_000


@numba.njit(cache=True)
def _continuous(years: int, shape: float, k1: float, seed: int) -> tuple[Floats, Floats, Floats]:
    """The first 30 years of rain and flow in mm/h, and each year's largest flow. Autumn has the deepest storms."""
    np.random.seed(seed)  # noqa: NPY002
    rain, flows, maxima = np.zeros(_YEARS * _HOURS), np.zeros(_YEARS * _HOURS), np.zeros(years)
    year_rain, deficit, level = np.zeros(_HOURS), 0.0, 1.0
    for year in range(years):
        year_rain[:] = 0
        for start in np.random.randint(0, _HOURS - 24, np.random.poisson(90)):  # noqa: NPY002
            pattern = np.random.gamma(1.5, 1.0, np.random.randint(4, 22))  # noqa: NPY002
            scale = 9 + 2 * np.cos(2 * np.pi * (start / _HOURS - 0.8))
            depth = scale * np.expm1(-shape * np.log(np.random.random())) / shape  # noqa: NPY002
            year_rain[start : start + pattern.size] += depth * pattern / pattern.sum()
        for hour in range(_HOURS):
            deficit += 0.07 * (1 - deficit / 40) - year_rain[hour]
            inflow, deficit = max(-deficit, 0.0), max(deficit, 0.0)
            middle = level + inflow / 2
            outflow = k1 * (0.25 * middle + 0.75 * max(middle - 15, 0.0))
            level += inflow - outflow
            maxima[year] = max(maxima[year], outflow)
            if year < _YEARS:
                rain[year * _HOURS + hour], flows[year * _HOURS + hour] = year_rain[hour], outflow
    return rain, flows, maxima


def trial(
    shape: float, k1: float, seed: int, as_published: bool = False, true_years: int = _TRUE_YEARS
) -> pd.DataFrame:
    """At each return period, the simulated 1 h flood over the true one, and whether its 90% interval holds that."""
    rain, flows, maxima = _continuous(true_years, shape, k1, seed)
    times = pd.date_range("1990", periods=rain.size, freq="h")
    hourly = pd.DataFrame({"precipitation": rain, "temperature": MILD_C, "flow": flows}, times)
    daily = hourly.resample("D").mean().eval("precipitation = 24 * precipitation").assign(snow=np.nan, deficit=np.nan)
    settings = SimulationSettings(years=30_000, resamples=30, durations=(1.0,), as_published=as_published)
    setup = Setup.fit(Catchment(3.6, daily, hourly, has_temperature=False), settings)
    ratios = levels_of(setup.generator.simulate(settings.years).annual, _PERIODS)[:, 1] / np.quantile(
        maxima, 1 - 1 / _PERIODS
    )
    draws = uncertainty.ratio_draws(setup, uncertainty.resampled_generators(setup), _PERIODS)[..., 1]
    lower, upper = ratios * np.quantile(draws, [0.05, 0.95], axis=0)
    return pd.DataFrame({"shape": shape, "period": _PERIODS, "ratio": ratios, "covered": (lower <= 1) & (upper >= 1)})


if __name__ == "__main__":
    cases = [(shape, k1) for shape in (0.001, 0.1, 0.2) for k1 in (0.05, 0.1, 0.2) for _ in range(3)]
    # The error of the model's form was set on the first 27 seeds, so the next are taken unless one is given.
    first_seed = int(sys.argv[1]) if sys.argv[1:] else len(cases)
    for as_published in (False, True):
        trials = pd.concat(trial(*case, seed, as_published) for seed, case in enumerate(cases, first_seed))
        trials["error"] = (trials["ratio"] - 1).abs()
        summary = {"ratio": "median", "error": "median", "covered": "mean"}
        print("As published" if as_published else "Default", trials.groupby("period").agg(summary).round(2), sep="\n")
        print(trials.query("period == 1000").groupby("shape").agg(summary).round(2), flush=True)
