"""As a script, this prints the least time in which any release reads each of the given files."""

import sys
import time
from pathlib import Path

from floodfreq.io.discharge import read_discharge
from floodfreq.io.options import ReadOptions


def least_seconds(path: Path) -> float:
    times: list[float] = []
    while len(times) < 3 or sum(times) < 1:
        started = time.perf_counter()
        read_discharge(path, ReadOptions())
        times.append(time.perf_counter() - started)
    return min(times)


if __name__ == "__main__":
    print(*(least_seconds(Path(name)) for name in sys.argv[1:]))
