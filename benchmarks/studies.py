"""Whole runs on two cores against release 0.1.0: `demo` and a first `fit` with nothing compiled, then `norway`."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd

from benchmarks import release
from benchmarks.timing import Result
from floodfreq.study.datasets.fetch import local_folder


def _by_this_version(*arguments: str) -> object:
    return subprocess.run([sys.executable, *arguments], capture_output=True, check=True)


def write_daily_record(folder: Path) -> Path:
    days = pd.date_range("1961", "2020-12-31", name="date")
    pd.Series(np.random.default_rng(1).gamma(2, 20, days.size), days, name="discharge_m3s").to_csv(folder / "river.csv")
    return folder / "river.csv"


def _seconds(python: Callable[..., object]) -> Iterator[tuple[str, float]]:
    """`demo` compiles the kernels that `norway` then finds."""
    with tempfile.TemporaryDirectory() as folder:
        record = write_daily_record(Path(folder))
        runs = [("first_fit", "alone", ["fit", str(record)])]
        for study in ("demo", "norway") if local_folder() else ("demo",):
            runs.append((f"study_{study}", "studies", ["run", study, "--cores", "2", "--out", f"{folder}/{study}"]))
        for name, cache, arguments in runs:
            with mock.patch.dict(os.environ, NUMBA_CACHE_DIR=f"{folder}/{cache}"):
                started = time.perf_counter()
                python("-m", "floodfreq", *arguments)
            yield name, time.perf_counter() - started


def run() -> Iterator[Result]:
    baselines = _seconds(release.FIRST.python_output) if release.FIRST.is_present() else None
    for name, seconds in _seconds(_by_this_version):
        if baselines is None:
            yield Result(name, seconds, remark=release.FIRST.absent)
        else:
            yield Result(name, seconds, release.FIRST.name, next(baselines)[1])
