"""A culvert in each ready-made region, the first time and the second, against a plain `fit` of 60 daily years."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.first_fit import write_daily_record
from benchmarks.timing import Result, seconds_for
from floodfreq.study.datasets.fetch import local_folder

_PLACES = {"usa": "-79.5,38.2", "australia": "152.8,-27.2", "norway": "9.6,60.9"}


def run() -> Iterator[Result]:
    if local_folder() is None:
        print("The ready-made regions are left out. Set FLOODFREQ_DATA for them.")
        return
    with tempfile.TemporaryDirectory() as folder:

        def floodfreq(*arguments: str) -> None:
            environment = os.environ | {"FLOODFREQ_CACHE": folder}
            subprocess.run(
                [sys.executable, "-m", "floodfreq", *arguments], capture_output=True, check=True, env=environment
            )

        plain_fit = partial(floodfreq, "fit", str(write_daily_record(Path(folder))))
        for name, place in _PLACES.items():
            culvert = partial(floodfreq, "predict", name, "--area", "12", "--at", place)
            started = time.perf_counter()
            culvert()
            yield Result(f"first_site_{name}", time.perf_counter() - started)
            yield Result(f"second_site_{name}", seconds_for(culvert), "a plain fit", seconds_for(plain_fit))
