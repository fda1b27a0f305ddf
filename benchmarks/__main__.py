"""Run the benchmarks named on the command line, or all, and write results/benchmarks.csv."""

import csv
import importlib
import os
import sys
from pathlib import Path

SUITES = (
    "gam",
    "gev",
    "distributions",
    "bulletin17c",
    "qdf",
    "reading",
    "selection",
    "hierarchical",
    "pqrut",
    "level_curve",
    "libraries",
    "ensemble",
    "first_site",
    "first_fit",
    "studies",
)
OUTPUT = Path("results/benchmarks.csv")


def main() -> None:
    # Set before NumPy loads, and inherited by the baselines' processes.
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"):
        os.environ[name] = "1"
    if unknown := set(sys.argv[1:]) - set(SUITES):
        sys.exit(f"No such benchmark: {', '.join(unknown)}. Choose from {', '.join(SUITES)}.")
    OUTPUT.parent.mkdir(exist_ok=True)
    with OUTPUT.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["name", "seconds", "baseline", "baseline_seconds", "ratio"])
        for suite in sys.argv[1:] or SUITES:
            for result in importlib.import_module(f"benchmarks.{suite}").run():
                print(result, flush=True)
                writer.writerow(result.row())
    print(f"Wrote {OUTPUT}")


main()
