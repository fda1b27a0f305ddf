"""Whole runs on two cores against release 0.2.0: `demo` with nothing compiled, and then `norway`."""

import os
import tempfile
import time
from collections.abc import Callable, Iterator
from unittest import mock

from benchmarks import release
from benchmarks.timing import Result
from floodfreq.study.datasets.fetch import local_folder


def seconds_of(python: Callable[..., object], *arguments: str, **variables: str) -> float:
    """Of one command, with these variables in its environment."""
    with mock.patch.dict(os.environ, variables):
        started = time.perf_counter()
        python(*arguments)
    return time.perf_counter() - started


def study_seconds(python: Callable[..., object], study: str, cache: str, **variables: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        arguments = "-m", "floodfreq", "run", study, "--cores", "2", "--out", folder
        return seconds_of(python, *arguments, NUMBA_CACHE_DIR=cache, **variables)


def run() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as ours, tempfile.TemporaryDirectory() as theirs:
        # `demo` compiles the kernels that `norway` then finds.
        for study in ("demo", "norway") if local_folder() else ("demo",):
            seconds = study_seconds(release.python_output, study, ours)
            if release.SECOND.is_present():
                baseline = study_seconds(release.SECOND.python_output, study, theirs)
                yield Result(f"study_{study}", seconds, release.SECOND.name, baseline)
            else:
                yield Result(f"study_{study}", seconds, remark=release.SECOND.absent)
        seconds = study_seconds(release.python_output, "demo", ours)
        plain = study_seconds(release.python_output, "demo", ours, FLOODFREQ_PLAIN_START="1")
        yield Result("study_demo_compiled", seconds, "a new Python for each job", plain)
