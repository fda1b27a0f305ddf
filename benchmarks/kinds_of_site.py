"""The ensemble at held-out stations, by the descriptors that they keep: python -m benchmarks.kinds_of_site

The design floods are judged on all the station's years. Its kind of river is the steepness of its predicted curve,
since an ungauged site has no L-CV.
"""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd

from benchmarks.data import country_maxima, region
from benchmarks.judging import judged, long_record_levels, summary
from benchmarks.regions import ensemble_of, held_out, predicted_levels, region_of
from floodfreq.regional.core.region import AREA

# The 10-year flood over the median one. A GEV with the shape 0.1 has these at an L-CV of about 0.2, 0.3 and 0.45.
_STEEPNESS_CUTS = [0, 1.6, 2.0, 2.8, np.inf]


def compare(maxima: pd.DataFrame, catchments: pd.DataFrame) -> pd.DataFrame:
    """The rows of `judged` for each set of `known` descriptors, with the median flood's log `error` and coverage."""
    model = ensemble_of(catchments)
    others = [each.descriptor for each in model.predictors if each.descriptor != AREA]
    half = np.random.default_rng(1).permutation(others)[: len(others) // 2].tolist()
    parts = []
    for testing, fitted in held_out(region_of(maxima, catchments), model):
        for known, missing in (("all", []), ("half", half), ("area and place", others)):
            sites = testing.descriptors.assign(**dict.fromkeys(missing, np.nan))
            parts.append(predicted_levels(testing, fitted, sites).assign(known=known))
    long = long_record_levels(maxima)
    observed = maxima.groupby("station")["discharge_m3s"].median()
    rows = []
    for known, levels in pd.concat(parts).groupby("known"):
        median, ten_years = (levels[levels["return_period"] == period].set_index("station") for period in (2, 10))
        of_stations = {
            "error": np.log(observed[median.index] / median["estimate_m3s"]),
            "median_covered": observed[median.index].between(median["lower_m3s"], median["upper_m3s"]),
            "steepness": pd.cut(ten_years["estimate_m3s"] / median["estimate_m3s"], _STEEPNESS_CUTS),
        }
        table = judged(levels.assign(estimate_m3s=levels["predictive_m3s"]), maxima, maxima, long)
        rows.append(table.join(pd.DataFrame(of_stations), "station").assign(known=known))
    return pd.concat(rows)


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        tasks = {
            name: pool.submit(compare, maxima, region(name).catchments) for name, maxima in country_maxima().items()
        }
        every = pd.concat(task.result().assign(country=name) for name, task in tasks.items())
    by_country = every.groupby(["country", "known"])
    medians = by_country.agg(
        rmse=("error", lambda errors: np.sqrt(np.mean(errors**2))), covers=("median_covered", "mean")
    )
    print(medians.unstack().round(3).to_string(), end="\n\n")
    print(summary(every, ["known"]).round(2).to_string(), end="\n\n")
    print(summary(every[every["known"] == "all"], ["steepness"]).round(2).to_string())
