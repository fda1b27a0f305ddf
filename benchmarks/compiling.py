"""What a command compiles on its first use, and each kernel's cost: python -m benchmarks.compiling fit river.csv

A kernel's seconds include those of the kernels within it. The jobs of a study run elsewhere, and are not seen.
"""

import contextlib
import io
import os
import sys
import tempfile
import time
from typing import Any

from numba.core import event

from floodfreq.cli.main import build_app


class _Timer(event.Listener):
    def __init__(self) -> None:
        self.starts: list[float] = []
        self.seconds: list[tuple[float, str]] = []

    def on_start(self, compiling: Any) -> None:
        self.starts.append(time.perf_counter())

    def on_end(self, compiling: Any) -> None:
        function, seconds = compiling.data["dispatcher"].py_func, time.perf_counter() - self.starts.pop()
        if not self.starts:
            self.seconds.append((seconds, f"{function.__module__}.{function.__name__}"))


if __name__ == "__main__":
    timer, output = _Timer(), io.TextIOWrapper(io.BytesIO(), "utf-8")
    with tempfile.TemporaryDirectory() as cache, event.install_listener("numba:compile", timer):
        os.environ["NUMBA_CACHE_DIR"] = cache
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            build_app(sys.argv[1:])(sys.argv[1:], standalone_mode=False)
    for seconds, name in [*sorted(timer.seconds, reverse=True), (sum(each for each, _ in timer.seconds), "in all")]:
        print(f"{seconds:5.2f} s  {name}")
