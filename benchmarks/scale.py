"""The time and memory of each rule, in a study and in one ten times its size.

    python -m benchmarks.scale FOLDER [maxima] [records] [table] [continent]

It writes some 2 GB of synthetic records into FOLDER, and prints a Markdown table for each kind of study.
"""

import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from floodfreq.distributions.gev import Gev
from floodfreq.study.datasets.series_files import write_series

SIZES = {"maxima": (240, 2400), "records": (24, 240), "table": (120, 1200)}
_CONTINENT = 20_000
_YEARS = 40
# Three folds in place of ten keep the larger run to minutes. Every default model is fitted.
_REGIONAL = (
    "regional: {predictors: [area_km2, rainfall, lakes], coordinates: [east, north], folds: 3, spatial_folds: 0}"
)


def write_maxima_study(folder: Path, stations: int) -> str:
    rng, names = np.random.default_rng(1), pd.Index([f"s{number}" for number in range(stations)], name="station")
    sites = pd.DataFrame(rng.random((stations, 4)), names, ["rainfall", "lakes", "east", "north"])
    sites["area_km2"] = np.exp(rng.uniform(2, 8, stations))
    medians = (
        0.5 * sites["area_km2"] ** 0.85 * np.exp(sites["rainfall"] - sites["lakes"] ** 2 + rng.normal(0, 0.2, stations))
    )
    daily = medians.to_numpy()[:, None] * Gev(np.ones(()), np.array(0.25), np.array(0.1)).level(
        rng.random((stations, _YEARS))
    )
    keys = {"station": names.repeat(_YEARS), "year": np.tile(np.arange(1981, 1981 + _YEARS), stations)}
    floods = {24: daily, 1: daily * (1 + rng.gamma(4, 0.06, daily.shape))}
    tables = [
        pd.DataFrame(keys | {"duration_h": hours, "discharge_m3s": values.ravel()}) for hours, values in floods.items()
    ]
    pd.concat(tables).to_csv(folder / "maxima.csv", index=False)
    sites.to_csv(folder / "catchments.csv")
    return f"maxima: maxima.csv\ncatchments: catchments.csv\n{_REGIONAL}\n"


def write_continent_study(folder: Path, stations: int) -> str:
    """The default at-site model and the ensemble alone."""
    study = write_maxima_study(folder, stations).replace("regional: {", "regional: {models: [ensemble], ")
    return f"{study}atsite: {{models: [gev]}}\nbatch_size: 1000\n"


def write_records_study(folder: Path, stations: int) -> str:
    rng, times = np.random.default_rng(1), pd.date_range("1981", periods=_YEARS * 8766, freq="h")
    for number in range(stations):
        write_series(folder / f"s{number}.csv", times, {"discharge_m3s": _flow(rng, times.size)})
    return "discharge: '*.csv'\n"


def write_table_study(folder: Path, stations: int) -> str:
    """Daily records, all in one file."""
    rng, times = np.random.default_rng(1), pd.date_range("1981", f"{1980 + _YEARS}-12-31")
    write_series(folder / "all.csv", times, {f"s{number}": _flow(rng, times.size) for number in range(stations)})
    return "discharge: all.csv\n"


def _flow(rng: np.random.Generator, steps: int) -> np.ndarray:
    storms = rng.exponential(size=steps) * (rng.random(steps) < 0.01)
    return (1 + lfilter([1.0], [1, -1.8, 0.8075], storms)).round(3)


def measure(folder: Path, kind: str, stations: int) -> pd.DataFrame:
    """Each rule's summed seconds and largest memory in MB, and the whole run's."""
    folder.mkdir(parents=True)
    writers = {"maxima": write_maxima_study, "records": write_records_study, "table": write_table_study}
    write = writers.get(kind, write_continent_study)
    (folder / "study.yaml").write_text(write(folder, stations), encoding="utf-8")
    started = time.perf_counter()
    subprocess.run([sys.executable, "-m", "floodfreq", "run", "study.yaml", "--out", "out"], cwd=folder, check=True)
    seconds, jobs = time.perf_counter() - started, folder / "out" / "work" / "benchmarks"
    rows = [pd.read_table(path).assign(rule=Path(path.relative_to(jobs).parts[0]).stem) for path in jobs.rglob("*.tsv")]
    rules = pd.concat(rows).groupby("rule").agg(s=("s", "sum"), MB=("max_rss", "max"))
    rules.loc["Whole run"] = seconds, rules["MB"].max()
    print(f"{stations} stations: the report has {(folder / 'out' / 'report.html').stat().st_size / 1e6:.1f} MB")
    return rules


def main(folder: Path, kinds: list[str]) -> None:
    for kind in kinds or SIZES:
        if kind == "continent":
            print(measure(folder / kind, kind, _CONTINENT).round().to_string())
            continue
        small, large = (measure(folder / f"{kind}-{size}", kind, size) for size in SIZES[kind])
        print("| Rule | {:,} stations | {:,} stations | Ratio |\n|---|---|---|---|".format(*SIZES[kind]))
        for rule in large.sort_values("s").index:
            cells = (f"{usage.loc[rule, 's']:.0f} s, {usage.loc[rule, 'MB']:,.0f} MB" for usage in (small, large))
            print(f"| {rule} | {' | '.join(cells)} | {large.loc[rule, 's'] / small.loc[rule, 's']:.1f} |", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
