"""From a file to annual maxima, against a pandas script and against the last release; and the commands' start-up."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import floodfreq
from benchmarks import read_timing, release
from benchmarks.timing import Result, seconds_for
from floodfreq.io.discharge import read_discharge
from floodfreq.io.options import ReadOptions

_DURATIONS = [1, 6, 12, 18, 24, 36, 48]


def _flow(years: int, freq: str) -> pd.Series:
    times = pd.date_range(str(2020 - years), "2020", freq=freq, inclusive="left", name="time")
    noise = pd.Series(np.random.default_rng(1).normal(size=times.size), times).ewm(span=30).mean()
    return (10 * np.exp(3 * noise)).round(4).rename("discharge_m3s")


def _pandas_csv(path: Path) -> pd.Series:
    return pd.read_csv(path, index_col="time", parse_dates=True)["discharge_m3s"]


def _pandas_hydra(path: Path) -> pd.Series:
    table = pd.read_csv(path, sep=" ", header=None, na_values=[-9999])
    return table[1].set_axis(pd.to_datetime(table[0], format="%Y%m%d/%H%M"))


def _pandas_maxima(flow: pd.Series) -> pd.DataFrame:
    hourly = flow.resample("h").mean().interpolate(limit=24)
    parts = {}
    for duration in _DURATIONS:
        years = hourly.rolling(duration, center=True).mean().groupby(hourly.index.year)
        parts[duration] = years.agg(["max", "idxmax"])[years.count() >= 300 * 24]
    return pd.concat(parts)


def _command(*arguments: object) -> None:
    subprocess.run([sys.executable, "-m", "floodfreq", *map(str, arguments)], capture_output=True, check=True)


def run() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as name:
        folder, flow = Path(name), _flow(100, "h")
        flow.to_csv(folder / "hourly.csv")
        flow.set_axis(flow.index.strftime("%Y%m%d/%H%M")).to_csv(folder / "hourly.txt", sep=" ", header=False)
        yield from _against_pandas("csv", folder / "hourly.csv", len(flow))
        yield from _against_pandas("hydra", folder / "hourly.txt", len(flow))

        _flow(100, "D").to_csv(folder / "daily.csv")
        yield from _against_release(folder)
        bare = seconds_for(lambda: subprocess.run([sys.executable, "-c", "import pandas"], check=True))
        fit = seconds_for(lambda: _command("fit", folder / "daily.csv"))
        yield Result("command_fit_100_daily_years", fit, "importing pandas", bare)
        yield Result("command_help", seconds_for(lambda: _command("--help")), "importing pandas", bare)


def _against_release(folder: Path) -> Iterator[Result]:
    daily = _flow(30, "D")
    stations = {f"{number:08}": daily * number for number in range(1, 101)}
    years = pd.concat(stations, names=["station"]).groupby(
        ["station", np.tile(pd.DatetimeIndex(daily.index).year, 100)]
    )
    daily.to_excel(folder / "workbook.xlsx")
    _flow(30, "h").to_frame().assign(quality="Good", unit="m3/s").to_csv(folder / "with_codes.csv")
    pd.concat(stations, names=["station"]).round(3).to_csv(folder / "long.csv")
    pd.DataFrame(stations).round(3).to_csv(folder / "wide.csv")
    years.max().rename_axis(["station", "year"]).to_csv(folder / "maxima.csv")
    names = ["hourly.csv", "daily.csv", "with_codes.csv", "long.csv", "wide.csv", "maxima.csv", "workbook.xlsx"]
    if not release.SECOND.is_present():
        yield Result("read_against_release", read_timing.least_seconds(folder / names[0]), remark=release.SECOND.absent)
        return
    for name in names:
        # In turns and each in a new process, since the machine's speed drifts.
        arguments = [read_timing.__file__, str(folder / name)]
        ours, baselines = [], []
        for _ in range(3):
            ours.append(float(subprocess.run([sys.executable, *arguments], capture_output=True, check=True).stdout))
            baselines.append(float(release.SECOND.python_output(*arguments)))
        yield Result(f"read_{Path(name).stem}", min(ours), release.SECOND.name, min(baselines))


def _against_pandas(label: str, path: Path, rows: int) -> Iterator[Result]:
    read = _pandas_csv if label == "csv" else _pandas_hydra
    seconds = seconds_for(lambda: read_discharge(path, ReadOptions()))
    remark = f"{rows / seconds / 1e6:.1f} million rows a second."
    yield Result(f"read_{label}_{rows}_rows", seconds, "pandas", seconds_for(lambda: read(path)), remark)

    maxima, by_pandas = floodfreq.maxima(path, durations=_DURATIONS)["annual_maxima"], _pandas_maxima(read(path))
    np.testing.assert_allclose(maxima["discharge_m3s"], by_pandas["max"])
    seconds = seconds_for(lambda: floodfreq.maxima(path, durations=_DURATIONS))
    baseline = seconds_for(lambda: _pandas_maxima(read(path)))
    yield Result(f"{label}_to_maxima_7_durations", seconds, "pandas", baseline, "Ours includes the screening.")
