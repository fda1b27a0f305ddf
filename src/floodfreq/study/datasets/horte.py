"""Filipova's series of the catchment Hørte, from NVE and seNorge, rewritten as plain files."""

from pathlib import Path

import numpy as np
import pandas as pd

from floodfreq.study.datasets.r_files import read_r_objects
from floodfreq.study.datasets.series_files import write_series

_DAILY = {"Qd": "discharge_m3s", "Td": "temperature", "SWE": "snow", "sl": "soil_deficit"}


def build(pinned: Path, output: Path) -> None:
    def table(name: str) -> pd.DataFrame:
        return read_r_objects(pinned / "horte" / f"{name}.rda")[name]

    def write(path: str, column: str, times: pd.Index, source: pd.DataFrame) -> None:
        (output / path).parent.mkdir(exist_ok=True)
        write_series(output / path, times, {column: source.iloc[:, -1].to_numpy()})

    for name, column in _DAILY.items():
        series = table(name)
        write(
            "daily/horte.csv" if name == "Qd" else f"{column}_daily.csv",
            column,
            pd.to_datetime(series["date"], unit="D"),
            series,
        )
    for name, column in (("p1", "precipitation"), ("h1", "temperature")):
        series = table(name)
        days, clock = series["date"].astype("category").cat, series["time"].cat
        times = (
            pd.to_datetime(days.categories, dayfirst=True)[days.codes] + pd.to_timedelta(clock.categories)[clock.codes]
        )
        write(f"{column}_hourly.csv", column, times, series)
    # Both have a row for every step, but faulty times. P repeats 2008-12-31 and then runs a day behind the hourly
    # series, and Qh lost an hour to summer time each spring. So the rows are counted from the first.
    for name, path, column, unit, step in (
        ("P", "precipitation_daily.csv", "precipitation", "D", 1),
        ("Qh", "hourly/horte.csv", "discharge_m3s", "s", 3600),
    ):
        series = table(name)
        write(path, column, pd.to_datetime(series.iloc[0, 0] + step * np.arange(len(series)), unit=unit), series)
