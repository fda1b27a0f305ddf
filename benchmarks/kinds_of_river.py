"""The default fit for each kind of river and length of record: python -m benchmarks.kinds_of_river

Each station of five countries with 45 years or more is fitted to some random years and judged on the rest, five times
over. Its kind is the L-CV of the fitted years, which is all that an engineer could know.
"""

from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor

import pandas as pd

from benchmarks.data import country_maxima
from benchmarks.judging import PERIODS, judged, lcv_classes, long_record_levels, summary
from floodfreq.atsite.settings import ALL, LARGE, FitSettings
from floodfreq.atsite.stations import fit_stations

_LEAST_YEARS = 45
_USUAL_YEARS = 30


def _trials(country: str, maxima: pd.DataFrame, lengths: Sequence[int], seeds: int) -> pd.DataFrame:
    maxima = maxima[maxima.groupby("station")["year"].transform("size") >= _LEAST_YEARS]
    long = long_record_levels(maxima)
    parts = []
    for seed in range(seeds):
        shuffled = maxima.sample(frac=1, random_state=seed)
        for years in lengths:
            is_fitted = shuffled.groupby("station").cumcount() < years
            kinds = lcv_classes(shuffled[is_fitted])
            for fit_to in (LARGE, ALL):
                settings = FitSettings(models=("gev",), return_periods=PERIODS, fit_to=fit_to)
                levels = fit_stations(shuffled[is_fitted], settings, {}).return_levels
                rows = judged(levels, shuffled[~is_fitted], maxima, long)
                parts.append(rows.assign(lcv=rows["station"].map(kinds), fit_to=fit_to, fitted_years=years))
    return pd.concat(parts).assign(country=country)


def results(lengths: Sequence[int] = (_USUAL_YEARS,), seeds: int = 5) -> pd.DataFrame:
    with ProcessPoolExecutor() as pool:
        tasks = [pool.submit(_trials, *country, lengths, seeds) for country in country_maxima().items()]
        return pd.concat(task.result() for task in tasks)


if __name__ == "__main__":
    every = results((10, 20, _USUAL_YEARS))
    usual = every[every["fitted_years"] == _USUAL_YEARS]
    for rows, kind in ((usual, "lcv"), (usual, "country"), (every, "fitted_years")):
        print(summary(rows, [kind, "fit_to"]).round(3).to_string(), end="\n\n")
