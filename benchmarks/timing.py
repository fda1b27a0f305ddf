"""Timing, and one line of the results."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Result:
    name: str
    seconds: float
    baseline: str = ""
    baseline_seconds: float | None = None
    remark: str = ""

    def row(self) -> list[str]:
        if self.baseline_seconds is None:
            return [self.name, f"{self.seconds:.4g}", self.baseline, "", ""]
        ratio = self.baseline_seconds / self.seconds
        return [self.name, f"{self.seconds:.4g}", self.baseline, f"{self.baseline_seconds:.4g}", f"{ratio:.4g}"]

    def __str__(self) -> str:
        name, seconds, baseline, baseline_seconds, ratio = self.row()
        against = f", {ratio} times as fast as {baseline} ({baseline_seconds} s)" if ratio else ""
        return f"{name}: {seconds} s{against}. {self.remark}".rstrip()


def seconds_for(work: Callable[[], object], repeats: int = 5) -> float:
    """The median time of `work`, after one call that warms the caches."""
    work()
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)
