"""The mixed and the pooled curve on unseen years of Ontario's daily records: python -m benchmarks.populations

Each record is fitted to some random years and judged on the rest, forty times over. Needs `regions/ontario/daily`
beside `FLOODFREQ_DATA`.
"""

import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

import floodfreq
from benchmarks.judging import PERIODS, judged, long_record_levels, summary
from floodfreq.study.datasets.fetch import local_folder

_SEASONS = "snow=March-May,rain=June-February"
_FITTED_YEARS = 30
_SPLITS = 40


def _trials(path: Path) -> pd.DataFrame:
    warnings.simplefilter("ignore", floodfreq.FloodfreqWarning)
    whole = floodfreq.fit(path, populations=_SEASONS)
    # Only the years in which both seasons are complete.
    seasons = whole["population_maxima"].pivot(index="year", columns="population", values="discharge_m3s").dropna()
    maxima = whole["annual_maxima"][whole["annual_maxima"]["year"].isin(seasons.index)]
    station = maxima["station"].iloc[0]
    long = long_record_levels(maxima)
    both = seasons.reset_index().melt("year", value_name="discharge_m3s").assign(duration_h=24, station=station)
    leading = both.sort_values("discharge_m3s").drop_duplicates("year", keep="last")
    parts = []
    for seed in range(_SPLITS):
        years = np.random.default_rng(seed).choice(seasons.index, _FITTED_YEARS, replace=False)
        unseen = maxima[~maxima["year"].isin(years)]
        by_season, by_label = (
            floodfreq.fit(table[table["year"].isin(years)], return_periods=PERIODS) for table in (both, leading)
        )
        levels = by_season["return_levels"]
        curves = {
            "pooled": levels[levels["model"] == "gev"],
            "mixed, by season": levels[levels["model"] == "mixed"],
            # With under five floods of a kind, this is the pooled curve.
            "mixed, by label": by_label["design_floods"],
        }
        parts += [judged(curve, unseen, maxima, long).assign(curve=name) for name, curve in curves.items()]
    is_flagged = (floodfreq.maxima(path)["screening"]["finding"] == "two_seasons").any()
    return pd.concat(parts).assign(is_flagged=is_flagged)


def main() -> None:
    if (local := local_folder()) is None:
        sys.exit("Set FLOODFREQ_DATA to the folder of the public data.")
    with ProcessPoolExecutor() as pool:
        rows = pd.concat(pool.map(_trials, sorted((local.parent / "regions/ontario/daily").iterdir())))
    for by in (["curve"], ["station", "is_flagged", "curve"]):
        print(summary(rows, by).drop(columns="covers").round(2).to_string(), end="\n\n")


if __name__ == "__main__":
    main()
