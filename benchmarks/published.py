"""Print the figures of docs/validation.md: python -m benchmarks.published RESULTS_FOLDER REFERENCE_FOLDER

RESULTS_FOLDER holds the finished studies `norway` and `norway-raw`, and REFERENCE_FOLDER the authors' results.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd


def _read(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype={"station": str})


def peaks(tables: Path, reference: Path) -> None:
    maxima = _read(tables / "annual_maxima.csv").query("duration_h == 1")
    both = maxima.merge(_read(reference / "norway_raw_nve_maxima.csv").dropna(subset="peak_m3s"))
    print(f"{len(both)} peaks, largest difference {(both['discharge_m3s'] / both['peak_m3s'] - 1).abs().max():.2%}")


def posteriors(tables: Path, reference: Path) -> None:
    posteriors = _read(tables / "gev_parameters.csv").merge(_read(tables / "catchments.csv")[["station", "area_km2"]])
    posteriors.loc[posteriors["parameter"] == "median_m3s", "mean"] *= 1000 / posteriors["area_km2"]
    posteriors["parameter"] = posteriors["parameter"].replace("median_m3s", "median_lskm2")
    both = posteriors.merge(_read(reference / "norway_gev_posteriors.csv"), on=["station", "duration_h", "parameter"])
    distance = (both["mean_x"] - both["mean_y"]).abs() / both["sd_y"]
    print(f"{len(both)} posterior means, {(distance < 0.25).mean():.2%} within 0.25 sd of Stan's,", end=" ")
    print(f"{(distance < 0.1).mean():.2%} within 0.1, largest {distance.max():.2f}; least ESS {both['ess'].min()}")


def regional(tables: Path, reference: Path) -> None:
    keys = ["model", "station", "duration_h"]
    both = _read(tables / "cv_predictions.csv").merge(_read(reference / "norway_cv_predictions.csv"), on=keys)
    for model, distance in np.log(both["predicted_x"] / both["predicted_y"]).abs().groupby(both["model"]):
        print(f"{model}: {(distance < 0.02).mean():.1%} of log predictions within 0.02 of the authors'")
    scores = _read(tables / "cv_scores.csv").pivot(index=["model", "duration_h"], columns="metric", values="value")
    published = _read(reference / "norway_cv_scores.csv").set_index(["model", "duration_h"])
    print(scores[["crps", "mae", "coverage90"]].join(published.add_suffix("_authors")).round(3).to_string())
    print(_read(tables / "permutation_tests.csv").query("duration_h == 1").to_string(index=False))


if __name__ == "__main__":
    results, reference_folder = map(Path, sys.argv[1:])
    peaks(results / "norway-raw" / "tables", reference_folder)
    posteriors(results / "norway" / "tables", reference_folder)
    regional(results / "norway" / "tables", reference_folder)
