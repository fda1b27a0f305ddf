"""A synthetic region with known truth.

Each year has one main flood. Its peak Q is drawn from the station's GEV, and its hydrograph is shaped so that
its largest d-hour mean is Q/(1 + dΔ). The annual maxima of every duration thus follow a known GEV.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.distributions.gev import Gev
from floodfreq.study.datasets.demo_basin import write_basin
from floodfreq.study.datasets.registry import DEMO_DAILY_STATIONS, DEMO_STATIONS
from floodfreq.study.datasets.series_files import write_series

_SEED = 2024
_LAST_YEAR = 2020
_TRUTH_DURATIONS = (1, 6, 12, 18, 24, 36, 48, 72)
_RISING_SHARE = 0.3
_DAILY_YEARS = 6
_DAMMED = "synthetic-02"
_UNGAUGED = 12


def build(pinned: Path, output: Path) -> None:
    rng = np.random.default_rng(_SEED)
    catchments = _catchments(rng)
    truth = _true_parameters(catchments, rng)
    sides = np.where(catchments["easting_km"] < catchments["easting_km"].median(), "west", "east")
    catchments.assign(side=sides).to_csv(output / "catchments.csv")
    _truth_by_duration(truth).to_csv(output / "truth.csv", index=False)
    ungauged = _catchments(np.random.default_rng(_SEED + 1))[:_UNGAUGED]
    ungauged.set_axis([f"ungauged-{n + 1:02d}" for n in range(_UNGAUGED)]).rename_axis("site").to_csv(
        output / "ungauged.csv"
    )
    for folder in ("records", "daily"):
        (output / folder).mkdir(exist_ok=True)
    for station, parameters in truth.iterrows():
        _write_station(output, str(station), parameters, rng)
    write_basin(output, rng)
    _reservoir(truth.loc[_DAMMED, "median_m3s"], held_h=6).to_csv(output / "reservoir.csv", index=False)


def write_dam(output: Path) -> None:
    """Fifty years of daily inflow to a lake."""
    parameters = pd.Series({"median_m3s": 150.0, "beta": -1.3, "xi": 0.1, "delta": 0.008})
    hours, flow, _ = _hourly_years(np.arange(_LAST_YEAR - 49, _LAST_YEAR + 1), parameters, np.random.default_rng(_SEED))
    daily = {"date": hours[::24].astype("datetime64[D]"), "discharge_m3s": flow.reshape(-1, 24).mean(axis=1).round(2)}
    pd.DataFrame(daily).to_csv(output / "synthetic-inflow.csv", index=False)
    _reservoir(parameters["median_m3s"], held_h=40).to_csv(output / "lake.csv", index=False)


def _reservoir(median_m3s: float, held_h: float) -> pd.DataFrame:
    """A lake with a weir. A metre over the weir passes half the median flood, and holds that flood for `held_h`."""
    heads = np.linspace(0, 6, 25)
    columns = {"storage_m3": held_h * 3600 * median_m3s * heads, "outflow_m3s": median_m3s / 2 * heads**1.5}
    return pd.DataFrame({"level_m": 210 + heads} | columns).round(3)


def write_region_tables(output: Path) -> None:
    """The same catchments and sites, with 30 annual maxima of 24 h in place of each record."""
    rng = np.random.default_rng(_SEED)
    catchments = _catchments(rng)
    truth = _truth_by_duration(_true_parameters(catchments, rng)).query("duration_h == 24").set_index("station")
    median, beta, shape = (truth[[name]].to_numpy() for name in ("median_m3s", "beta", "xi"))
    years = pd.RangeIndex(_LAST_YEAR - 29, _LAST_YEAR + 1, name="year")
    floods = Gev(median, median * np.exp(beta), shape).level(rng.random((len(truth), len(years))))
    maxima = pd.DataFrame(floods.round(2), truth.index, years).stack().rename("discharge_m3s")
    maxima.to_frame().assign(duration_h=24).to_csv(output / "maxima.csv")
    catchments.to_csv(output / "catchments.csv")
    sites = _catchments(np.random.default_rng(_SEED + 1))[1:4]
    sites.set_axis(pd.Index(["bridge", "culvert", "dam"], name="site")).to_csv(output / "sites.csv")


def _catchments(rng: np.random.Generator) -> pd.DataFrame:
    size = len(DEMO_STATIONS)
    easting, northing = rng.uniform(0, 200, size), rng.uniform(0, 260, size)
    columns = {
        "area_km2": np.exp(rng.uniform(np.log(8), np.log(2500), size)),
        "rainfall_mm": 2400 * np.exp(-easting / 190 + rng.normal(0, 0.15, size)),
        "lakes_pct": 14 * rng.beta(0.8, 2, size),
        # These two have no effect on floods.
        "forest_pct": 100 * rng.beta(3, 3, size),
        "elevation_m": rng.uniform(150, 1300, size),
        "easting_km": easting,
        "northing_km": northing,
    }
    return pd.DataFrame(columns, index=pd.Index(DEMO_STATIONS, name="station")).round(3)


def _true_parameters(catchments: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    size, area, lakes = len(catchments), catchments["area_km2"], catchments["lakes_pct"]
    log_specific_peak = (
        np.log(750)
        + 1.1 * np.log(catchments["rainfall_mm"] / 1500)
        - 0.17 * np.log(area / 100)
        - 1.1 * (1 - np.exp(-lakes / 2.5))
        + rng.normal(0, 0.1, size)
    )
    return pd.DataFrame(
        {
            "median_m3s": np.exp(log_specific_peak) * area / 1000,
            "beta": rng.normal(-1.4, 0.1, size),
            "xi": rng.normal(0.1, 0.05, size),
            "delta": 0.02 * (area / 100) ** -0.25 * np.exp(-lakes / 8 + rng.normal(0, 0.15, size)),
        }
    )


def _truth_by_duration(truth: pd.DataFrame) -> pd.DataFrame:
    parts = [
        truth.assign(duration_h=duration, median_m3s=truth["median_m3s"] / (1 + duration * truth["delta"]))
        for duration in _TRUTH_DURATIONS
    ]
    table = pd.concat(parts).reset_index().sort_values(["station", "duration_h"])
    return table[["station", "duration_h", "median_m3s", "beta", "xi", "delta"]]


def _flood_shape(hours_from_peak: Floats, delta: float) -> Floats:
    """Hourly means of a flood with peak 1, whose volume over its highest w hours is w/(1 + wΔ)."""
    edges = np.r_[hours_from_peak, hours_from_peak[-1] + 1] - _RISING_SHARE
    share = np.where(edges < 0, _RISING_SHARE, 1 - _RISING_SHARE)
    return np.diff(edges / (1 + np.abs(edges) / share * delta))


def _year_of_flow(hours: int, peak: float, parameters: pd.Series, rng: np.random.Generator) -> Floats:
    clock, delta = np.arange(hours, dtype=float), parameters["delta"]
    base = 0.02 * parameters["median_m3s"] * (1 + 0.5 * np.sin(2 * np.pi * clock / hours))
    # Lesser floods keep their distance, so that they add to no long average of the main one.
    slots = rng.choice(np.arange(1, 14), size=4, replace=False, p=_season_weights())
    times = slots * 600 + rng.integers(0, 200, slots.size)
    sizes = peak * np.r_[1, rng.uniform(0.15, 0.7, slots.size - 1)]
    floods = [size * _flood_shape(clock - time, delta) for size, time in zip(sizes, times, strict=True)]
    return np.maximum.reduce([base, *floods])


def _season_weights() -> Floats:
    weights = np.array([1, 1, 3, 8, 10, 6, 2, 2, 3, 5, 5, 3, 1], dtype=float)
    return weights / weights.sum()


def _logged(flow: Floats, rng: np.random.Generator) -> Mask:
    """A logger that wakes every hour while the flow moves, and now and then while it is steady."""
    moving = np.abs(np.gradient(flow)) > 0.008 * np.maximum(flow, np.median(flow) * 4)
    moving = np.convolve(moving, np.ones(7), mode="same") > 0
    wakes = np.cumsum(rng.integers(3, 20, flow.size // 3))
    moving[wakes[wakes < flow.size]] = True
    return moving | (flow > 8 * np.median(flow))


def _hourly_years(years: Ints, parameters: pd.Series, rng: np.random.Generator) -> tuple[np.ndarray, Floats, Ints]:
    """The hours, their flows, and the number of hours in each year."""
    starts = (np.r_[years, years[-1] + 1] - 1970).astype("datetime64[Y]").astype("datetime64[h]")
    median = np.array(parameters["median_m3s"])
    peaks = Gev(median, median * np.exp(parameters["beta"]), np.array(parameters["xi"])).level(rng.random(years.size))
    lengths = np.diff(starts).astype(int)
    flow = np.concatenate([_year_of_flow(n, peak, parameters, rng) for n, peak in zip(lengths, peaks, strict=True)])
    return starts[0] + np.arange(flow.size), flow, lengths


def _write_station(output: Path, station: str, parameters: pd.Series, rng: np.random.Generator) -> None:
    daily_years = _DAILY_YEARS if station in DEMO_DAILY_STATIONS else 0
    years = np.arange(_LAST_YEAR - rng.integers(24, 50) - daily_years, _LAST_YEAR + 1)
    hours, flow, lengths = _hourly_years(years, parameters, rng)

    if daily_years:
        stamps = pd.DatetimeIndex(hours[12::24].astype("datetime64[s]")).strftime("%Y%m%d/%H%M")
        daily = pd.Series(flow.reshape(-1, 24).mean(axis=1), index=stamps)
        daily.to_csv(output / "daily" / f"{station}.txt", sep=" ", header=False, float_format="%.6f")

    logged = _logged(flow, rng) & (hours >= hours[lengths[:daily_years].sum()])
    # Every third gauge fails for four months once, which costs it that year unless it has a daily record.
    if rng.random() < 1 / 3:
        failure = lengths[: rng.integers(daily_years + 2, years.size - 1)].sum() + rng.integers(0, 5000)
        logged[failure : failure + 2900] = False
        logged[failure], flow[failure] = True, np.nan
    write_series(output / "records" / f"{station}.csv", hours[logged], {"discharge_m3s": np.round(flow[logged], 4)})
