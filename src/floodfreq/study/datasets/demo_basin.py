"""A synthetic catchment with hourly weather, whose discharge comes from a reservoir with known parameters."""

from pathlib import Path

import numpy as np
import pandas as pd

from floodfreq.study.datasets.series_files import write_series

AREA_KM2 = 120.0
K1 = 0.09
K2 = 0.02
THRESHOLD_MM = 15.0
_DEGREE_DAY = 3.0
_CAPACITY_MM = 40.0
_EVAPORATION = 0.17


def write_basin(output: Path, rng: np.random.Generator) -> None:
    times = pd.date_range("1996", "2020-12-31 23:00", freq="h", unit="s")
    rain = np.zeros(times.size)
    for start in rng.integers(0, times.size - 30, 110 * 25):
        shape = rng.gamma(1.5, size=rng.integers(4, 22))
        rain[start : start + shape.size] += 10 * rng.weibull(0.9) * shape / shape.sum()
    weather = pd.Series(rng.normal(0, 35, times.size)).ewm(span=120).mean().to_numpy()
    warmth = 6 - 10 * np.cos(2 * np.pi * (times.day_of_year.to_numpy() - 20) / 365.25) + weather
    flow = _discharge(rain.tolist(), warmth.tolist()) * rng.lognormal(0, 0.02, times.size)
    write_series(output / "weather.csv", times, {"precipitation_mm": rain.round(2), "temperature_c": warmth.round(1)})
    write_series(output / "basin.csv", times, {"discharge_m3s": flow.round(3)})


def _discharge(rain: list[float], warmth: list[float]) -> np.ndarray:
    """Continuous and in explicit steps, so that the truth shares no code with the model that is fitted to it."""
    flows, snow, deficit, level = [], 0.0, 0.0, 1.0
    for fallen, degrees in zip(rain, warmth, strict=True):
        if degrees < 0.5:
            snow, fallen = snow + fallen, 0.0
        melt = min(snow, _DEGREE_DAY / 24 * max(degrees, 0))
        snow -= melt
        deficit += _EVAPORATION / 24 * max(degrees, 0) * (1 - deficit / _CAPACITY_MM) * (snow == 0) - fallen - melt
        inflow, deficit = max(-deficit, 0), max(deficit, 0)
        middle = level + inflow / 2
        outflow = K2 * middle + (K1 - K2) * max(middle - THRESHOLD_MM, 0)
        level += inflow - outflow
        flows.append(outflow)
    return np.array(flows) * AREA_KM2 / 3.6
