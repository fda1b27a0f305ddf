"""The stations, floods and folds that the regional models learn from, and their storage between rules."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from floodfreq.atsite.stations import why_unfit
from floodfreq.errors import InputError, count_of
from floodfreq.findings import Finding
from floodfreq.io.catchments import AREA
from floodfreq.regional.model import Region
from floodfreq.regional.predictors import Predictor
from floodfreq.regional.registry import build_model
from floodfreq.study.descriptors import FEWEST_STATIONS

FOLD = "cv_fold"


def usable_maxima(maxima: pd.DataFrame, min_years: int) -> tuple[pd.DataFrame, list[Finding]]:
    """The maxima whose median is worth learning from, at durations that enough stations have."""
    groups = maxima.groupby(["station", "duration_h"])["discharge_m3s"]
    reasons = groups.transform(lambda floods: why_unfit(floods.to_numpy(), min_years) or "").astype("str")
    reasons[(groups.transform("median") <= 0) & (reasons == "")] = "its median flood is zero"
    stations = maxima["station"].where(reasons == "").groupby(maxima["duration_h"]).transform("nunique")
    reasons[(stations < FEWEST_STATIONS) & (reasons == "")] = "too few stations have this duration"
    left_out = maxima.assign(reason=reasons)[reasons != ""].drop_duplicates(["station", "duration_h"])
    findings = [
        Finding(
            row.station,
            None,
            "not_in_region",
            f"Left out of the regional models at {row.duration_h:g} h: {row.reason}.",
        )
        for row in left_out.itertuples()
    ]
    return maxima[reasons == ""], findings


def specific_maxima(maxima: pd.DataFrame, stations: pd.DataFrame) -> pd.DataFrame:
    """The maxima of these stations in l/s/km². Every duration must have stations left when a fold is held out."""
    maxima = maxima[maxima["station"].isin(stations.index)]
    for duration, names in maxima.groupby("duration_h")["station"].unique().items():
        if (left := len(names) - stations.loc[names, FOLD].value_counts().max()) < 3:
            raise InputError(
                f"At {duration:g} h, holding out the largest fold leaves {count_of(left, 'station')} to learn from. "
                "Use more folds, or remove this duration from the study."
            )
    specific = 1000 * maxima["discharge_m3s"] / maxima["station"].map(stations[AREA])
    return maxima[["station", "year", "duration_h"]].assign(discharge_lskm2=specific)


def load_region(stations_path: str, maxima_path: str) -> tuple[Region, pd.Series]:
    stations = pd.read_parquet(Path(stations_path)).set_index("station")
    return Region(stations.drop(columns=FOLD), pd.read_parquet(Path(maxima_path))), stations[FOLD]


def load_model(name: str, predictors_path: str, settings: dict[str, Any], seed: int) -> Any:
    """The named model, with the predictors that were settled for it."""
    predictors = json.loads(Path(predictors_path).read_bytes())[name]
    return build_model(name, predictors=tuple(map(Predictor.parse, predictors)), seed=seed, **settings)
