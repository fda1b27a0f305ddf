"""Design floods from short records and their region: python -m benchmarks.design_floods

Every record of a country is cut to one random stretch, so that the regional model sees none of the other years either.
The station's own fit, the region's held-out prediction and the two together are then judged on those years, at the
stations that have 45 years or more.
"""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd

from benchmarks.data import country_maxima, region
from benchmarks.judging import judged, long_record_levels, summary
from benchmarks.regions import ensemble_of, held_out, predicted_levels, region_of
from floodfreq.atsite.settings import RETURN_PERIODS, FitSettings
from floodfreq.atsite.stations import fit_stations
from floodfreq.design.evidence import Evidence
from floodfreq.design.recommended import design_floods

_LEAST_YEARS = 45


def cut_records(maxima: pd.DataFrame, catchments: pd.DataFrame, years: int) -> tuple[Evidence, pd.DataFrame]:
    """What is known from the stretches, and the other years."""
    by_station = maxima.sort_values("year").groupby("station")["year"]
    spare = (by_station.size() - years).clip(lower=0)
    firsts = pd.Series(np.random.default_rng(years).integers(0, spare + 1), spare.index)
    is_kept = (by_station.cumcount() - maxima["station"].map(firsts)).between(0, years - 1)
    kept = maxima[is_kept]
    folds = held_out(region_of(kept, catchments), ensemble_of(catchments))
    regional = pd.concat(predicted_levels(testing, fitted, testing.descriptors) for testing, fitted in folds)
    by_record = fit_stations(kept, FitSettings(models=("gev",)), {}).return_levels
    return Evidence(by_record, ["gev"], RETURN_PERIODS, 0.9, regional.reset_index(drop=True), kept), maxima[~is_kept]


def compare(maxima: pd.DataFrame, catchments: pd.DataFrame, years: int) -> pd.DataFrame:
    """The rows of `judged`, for each `source`."""
    evidence, unseen = cut_records(maxima, catchments, years)
    is_long = maxima.groupby("station")["year"].transform("size") >= _LEAST_YEARS
    long = long_record_levels(maxima[is_long & maxima["station"].isin(evidence.regional["station"])])
    sources = {
        "gev": evidence.levels,
        "region": evidence.regional.assign(estimate_m3s=evidence.regional["predictive_m3s"]),
        "design_floods": design_floods(evidence),
    }
    return pd.concat(judged(levels, unseen, maxima, long).assign(source=name) for name, levels in sources.items())


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        tasks = {
            (country, years): pool.submit(compare, maxima, region(country).catchments, years)
            for country, maxima in country_maxima().items()
            for years in (10, 14, 25)
        }
        rows = pd.concat(task.result().assign(country=key[0], kept=key[1]) for key, task in tasks.items())
    for kinds in (["kept"], ["country", "kept"]):
        print(summary(rows, [*kinds, "source"]).round(2).to_string(), end="\n\n")
