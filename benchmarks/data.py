"""The data of the benchmarks: Norway's where `FLOODFREQ_DATA` has it, else a synthetic region of the same size."""

import functools
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from floodfreq.distributions.gev import Gev
from floodfreq.study.datasets.fetch import check_local_files, local_folder
from floodfreq.study.datasets.registry import DATASETS

GAM_DESCRIPTORS = ["Q_N", "A_LE", "A_P", "H_F", "R_G_1085", "W_Apr", "P_Sep"]
COUNTRIES = ("norway", "usa", "australia", "france", "ontario")


@dataclass(frozen=True)
class BenchmarkRegion:
    label: str
    maxima: pd.DataFrame
    catchments: pd.DataFrame


@functools.cache
def region(name: str = "norway") -> BenchmarkRegion:
    """A built-in dataset, or a folder of `regions` beside `FLOODFREQ_DATA`."""
    if (local := local_folder()) is None:
        return _synthetic()
    if name not in DATASETS:
        maxima, catchments = (
            pd.read_csv(local.parent / "regions" / name / file, dtype={"station": str})
            for file in ("maxima.csv.gz", "catchments.csv")
        )
        return BenchmarkRegion(name, maxima, catchments.set_index("station"))
    dataset = DATASETS[name]
    check_local_files(dataset.pins, local)
    with tempfile.TemporaryDirectory() as folder:
        dataset.build(local, Path(folder))
        maxima, catchments = (
            pd.read_csv(Path(folder, f"{table}.csv"), dtype={"station": str}) for table in ("maxima", "catchments")
        )
    catchments = catchments.set_index("station")
    return BenchmarkRegion("Norwegian data", maxima[maxima["station"].isin(catchments.index)], catchments)


def _synthetic() -> BenchmarkRegion:
    rng = np.random.default_rng(1)
    stations = pd.Index([f"s{number}" for number in range(239)], name="station")
    catchments = pd.DataFrame(rng.gamma(2, size=(239, 7)), stations, GAM_DESCRIPTORS).assign(area_km2=100.0)
    effects = np.tanh(catchments[GAM_DESCRIPTORS] - 2) @ np.array([0.5, -0.4, -0.2, 0.1, 0.1, 0.05, 0.05])
    parts = []
    for station, median in (40 * np.exp(effects + rng.normal(0, 0.2, 239))).items():
        years = rng.integers(20, 70)
        for duration in (1, 6, 12, 18, 24, 36, 48):
            floods = median * Gev(np.array(1.0), np.array(0.25), np.array(0.1)).level(rng.random(years))
            parts.append(pd.DataFrame({"station": station, "duration_h": duration, "discharge_m3s": floods}))
    return BenchmarkRegion("Synthetic data (set FLOODFREQ_DATA for the Norwegian)", pd.concat(parts), catchments)


def public_folder() -> Path:
    if (local := local_folder()) is None:
        sys.exit("Set FLOODFREQ_DATA to the folder of the public data.")
    return local


def country_maxima(countries: Sequence[str] = COUNTRIES) -> dict[str, pd.DataFrame]:
    """The maxima of one duration in each country. Needs `FLOODFREQ_DATA`."""
    public_folder()
    by_country = {country: region(country).maxima.astype({"duration_h": float}) for country in countries}
    return {country: maxima.query("duration_h in (0, 24)") for country, maxima in by_country.items()}


def peak_and_daily_maxima() -> pd.DataFrame:
    """Each station's `country`, `area`, and arrays of `peak` and `daily` maxima. In Norway the peak is that of 1 h.

    Needs `regions/usa_peak_daily` beside `FLOODFREQ_DATA`.
    """
    public_folder()
    rows = []
    for country, data, shortest in (("USA", region("usa_peak_daily"), 0), ("Norway", region(), 1)):
        wide = data.maxima.pivot(index=["station", "year"], columns="duration_h", values="discharge_m3s")
        for station, years in wide[[shortest, 24]].dropna().groupby("station"):
            years, area = years[years[24] > 0], data.catchments["area_km2"][station]
            if len(years) >= 10 and area > 0:
                rows.append((country, area, *years.to_numpy().T))
    return pd.DataFrame(rows, columns=["country", "area", "peak", "daily"])
