"""Level curves against whole records routed through the same reservoirs: python -m benchmarks.reservoir_records

Each river gets four lakes with a weir. A metre over the weir passes the median daily flood, and holds that flood for
the lake's `DAYS`. The record is routed here by the modified Puls method, with none of floodfreq's routing.
"""

import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

import floodfreq
from benchmarks.data import public_folder
from floodfreq.io.discharge import read_discharge
from floodfreq.io.options import ReadOptions
from floodfreq.series.record import join_records
from floodfreq.series.resampling import flow_series

DAYS = (0.5, 2.0, 6.0, 20.0)
PERIODS = np.array([2.0, 10.0, 20.0])
_STEPS_A_DAY = 24
_RESPONSES_H = (1, 12, 24, 48)


def lake(median_m3s: float, days: float) -> pd.DataFrame:
    heads = np.linspace(0, 10, 101)
    storages = 86400 * days * median_m3s * heads
    return pd.DataFrame({"level_m": heads, "storage_m3": storages, "outflow_m3s": median_m3s * heads**1.5})


def annual_outflows(daily: pd.Series, table: pd.DataFrame, years: pd.Series) -> pd.Series:
    """Each year's largest, with each day's mean held for 24 hourly steps. All years are routed side by side."""
    filled = daily.asfreq("D").interpolate(limit=30).fillna(daily.median())
    # Each year is led in by the one before it.
    days = [pd.date_range(end=f"{year}-12-31", periods=730) for year in years]
    inflows = np.column_stack([filled.reindex(span).fillna(daily.median()) for span in days])
    outflows = table["outflow_m3s"].to_numpy()
    indications = 2 * table["storage_m3"].to_numpy() * _STEPS_A_DAY / 86400 + outflows
    indication, highest = np.zeros(len(years)), np.zeros(len(years))
    for day, inflow in enumerate(inflows):
        for _ in range(_STEPS_A_DAY):
            indication += 2 * (inflow - np.interp(indication, indications, outflows))
            highest = np.maximum(highest, indication) if day >= 365 else highest
    return pd.Series(np.interp(highest, indications, outflows), years.to_numpy())


def daily_flows(path: Path) -> pd.Series:
    (record,) = read_discharge(path, ReadOptions()).records
    return pd.Series(record.discharge_m3s, pd.to_datetime(record.times, unit="s").floor("D"), name="discharge_m3s")


def errors_on(path: Path, days: float, has_split: bool = True) -> pd.DataFrame:
    """A row for each return period. `unseen` counts the years above a curve that was made from the other half."""
    daily = daily_flows(path)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", floodfreq.FloodfreqWarning)
        maxima = floodfreq.maxima(daily)["annual_maxima"]
        table = lake(maxima["discharge_m3s"].median(), days)

        def curve(**options: object) -> np.ndarray:
            results = floodfreq.reservoir(daily, table, return_periods=PERIODS.tolist(), **options)  # type: ignore[arg-type]
            return results["reservoir_levels"]["outflow_m3s"].to_numpy()

        routed = annual_outflows(daily, table, maxima["year"])
        observed = np.quantile(routed, 1 - 1 / PERIODS, method="median_unbiased")
        rows = pd.DataFrame({"river": path.name, "days": days, "period": PERIODS, "error": curve() / observed - 1})
        if has_split:
            halves = (routed[::2], routed[1::2])
            above = [
                unseen.to_numpy()[:, None] > curve(years=list(seen.index)) for seen, unseen in (halves, halves[::-1])
            ]
            rows["unseen"] = np.vstack(above).sum(axis=0)
            rows["expected"] = routed.size / PERIODS
            rows["at_one_day"] = curve(critical_duration=24) / observed - 1
    return rows


def loss_by_daily_means(path: Path) -> pd.Series:
    """By the response time of a linear pool: the mean error of its ten largest annual outflows from daily means."""
    hourly, _ = flow_series(join_records(read_discharge(path, ReadOptions()).records)[0], 24)
    hourly = hourly.fillna(hourly.median())
    held = hourly.resample("D").transform("mean")
    errors = {}
    for hours in _RESPONSES_H:
        exact, coarse = (flows.ewm(alpha=-np.expm1(-1 / hours)).mean().resample("YE").max() for flows in (hourly, held))
        errors[hours] = (coarse / exact - 1)[exact.nlargest(10).index].mean()
    return pd.Series(errors, name=path.name)


def main() -> None:
    data = public_folder()
    rivers = {
        "ontario": sorted((data.parent / "regions/ontario/daily").iterdir()),
        "norway": sorted([*(data / "glomma").iterdir(), *(data / "norway-raw/daily").iterdir()]),
    }
    for country, paths in rivers.items():
        with ProcessPoolExecutor() as pool:
            rows = pd.concat(pool.map(errors_on, *zip(*((path, days) for path in paths for days in DAYS), strict=True)))
        rows["size"] = rows["error"].abs()
        summary = rows.groupby("days").agg(
            bias=("error", "mean"), median=("size", "median"), worst=("size", "max"), one_day=("at_one_day", "min")
        )
        counts = rows.groupby(["days", "period"])[["unseen", "expected"]].sum()
        print(f"{country}, {len(paths)} rivers: median {rows['size'].median():.3f}, worst {rows['size'].max():.3f}")
        print(summary.join((counts["unseen"] / counts["expected"]).unstack()).round(3))
        print(rows.nlargest(3, "size").round(3))
    hourly = [*(data.parent / "regions/hourly").iterdir(), *(data / "norway-raw/subdaily").iterdir()]
    print("Daily means in place of hours, by the response in hours:")
    print(pd.DataFrame(map(loss_by_daily_means, sorted(hourly))).round(3))


if __name__ == "__main__":
    main()
