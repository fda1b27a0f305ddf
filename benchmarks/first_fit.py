"""`floodfreq fit` of 60 daily years from start to finish, against release 0.2.0 and a bare script."""

import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import release
from benchmarks.studies import seconds_of
from benchmarks.timing import Result

_REPEATS = 5


def write_daily_record(folder: Path) -> Path:
    days = pd.date_range("1961", "2020-12-31", name="date")
    pd.Series(np.random.default_rng(1).gamma(2, 20, days.size), days, name="discharge_m3s").to_csv(folder / "river.csv")
    return folder / "river.csv"


def _round(record: str) -> dict[str, float]:
    """Each of the runs once, so that a slow minute hits them all."""
    seconds = {"bare": seconds_of(release.python_output, str(Path(__file__).with_name("bare_fit.py")), record)}
    pythons = {"ours": release.python_output, "theirs": release.SECOND.python_output}
    command = "-m", "floodfreq", "fit", record
    for name in pythons if release.SECOND.is_present() else ["ours"]:
        with tempfile.TemporaryDirectory() as cache:
            for use in ("first", "warm"):
                seconds[f"{name} {use}"] = seconds_of(pythons[name], *command, NUMBA_CACHE_DIR=cache)
    return seconds


def run() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as folder:
        record = str(write_daily_record(Path(folder)))
        rounds = [_round(record) for _ in range(_REPEATS)]
    seconds = {name: statistics.median(each[name] for each in rounds) for name in rounds[0]}
    for use in ("first", "warm"):
        if release.SECOND.is_present():
            yield Result(f"{use}_fit", seconds[f"ours {use}"], release.SECOND.name, seconds[f"theirs {use}"])
        else:
            yield Result(f"{use}_fit", seconds[f"ours {use}"], remark=release.SECOND.absent)
    yield Result("warm_fit_against_script", seconds["ours warm"], "pandas and SciPy alone", seconds["bare"])
