"""The time of one Bayesian fit with its tables. As a script, it prints that of `gev` in any release."""

import time
from collections.abc import Callable

import numpy as np
import pandas as pd

from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.stations import fit_stations

STATIONS, YEARS, FIRST_YEAR = 50, 60, 1960


def maxima() -> pd.DataFrame:
    """From a GEV with location 100, scale 30 and shape 0.1."""
    floods = 100 + 300 * np.expm1(0.1 * np.random.default_rng(1).gumbel(size=STATIONS * YEARS))
    stations, years = np.divmod(np.arange(floods.size), YEARS)
    return pd.DataFrame(
        {"station": stations.astype(str), "year": FIRST_YEAR + years, "duration_h": 0.0, "discharge_m3s": floods}
    )


def seconds_a_station(work: Callable[[], object]) -> float:
    """The best of four, since the first compiles."""
    times = []
    for _ in range(4):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times) / STATIONS


if __name__ == "__main__":
    table = maxima()
    print(seconds_a_station(lambda: fit_stations(table, FitSettings(models=("gev",)), {})))
