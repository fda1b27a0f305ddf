"""The stations, floods and folds that the regional models learn from, and their storage between rules."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import pandas as pd

from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.stations import summarise_sites, why_unfit
from floodfreq.errors import InputError, count_of
from floodfreq.findings import Finding
from floodfreq.io.catchments import AREA
from floodfreq.regional.folds import fewest_training_stations
from floodfreq.regional.region import STANDARD_PERIODS, Region, level_column
from floodfreq.regional.registry import MODELS, build_model
from floodfreq.regional.selection import steady_choice
from floodfreq.study.descriptors import FEWEST_STATIONS
from floodfreq.study.predictor_lists import STATIONS_FOR_EACH_PREDICTOR, SettledPredictors
from floodfreq.study.tables import read_parts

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


def gauged_region(maxima: pd.DataFrame, descriptors: pd.DataFrame, settings: FitSettings) -> Region:
    """These stations with their usable maxima and their own GEV fits, in l/s/km²."""
    maxima, areas = maxima[maxima["station"].isin(descriptors.index)], descriptors[AREA].to_dict()
    specific = maxima[["station", "year", "duration_h"]].assign(
        discharge_lskm2=1000 * maxima["discharge_m3s"] / maxima["station"].map(areas)
    )
    summaries = summarise_sites(maxima, replace(settings, return_periods=tuple(STANDARD_PERIODS)), areas)
    fits = pd.DataFrame(
        [(station, *fit, *(1000 * levels / areas[station])) for station, *fit, levels in summaries],
        columns=["station", "duration_h", "beta", "xi", *map(level_column, STANDARD_PERIODS)],
    )
    return Region(descriptors, specific, fits.assign(median=fits[level_column(2)]))


def require_training_stations(maxima: pd.DataFrame, folds: pd.Series) -> None:
    """Every duration must have stations left when a fold is held out."""
    for duration, names in maxima.groupby("duration_h")["station"].unique().items():
        if (left := fewest_training_stations(folds[names])) < 3:
            raise InputError(
                f"At {duration:g} h, holding out the largest fold leaves {count_of(left, 'station')} to learn from. "
                "Use more folds, or remove this duration from the study."
            )


def without_unfit_models(predictors: SettledPredictors, durations: int) -> SettledPredictors:
    unfit = [model for model in predictors.lists if MODELS[model].fewest_durations > durations]
    if len(unfit) == len(predictors.lists):
        raise InputError(f"The model {unfit[0]} needs two durations or more. Add one, or choose another model.")
    lists = {model: own for model, own in predictors.lists.items() if model not in unfit}
    notes = [f"{model} was left out, as it needs two durations or more." for model in unfit]
    return predictors.model_copy(update={"lists": lists, "notes": predictors.notes + notes})


@dataclass(frozen=True)
class RegionFiles:
    """What the rule `region` wrote, and the selection's runs if a job was given them."""

    region: Region
    folds: pd.Series
    predictors: SettledPredictors
    selection: pd.DataFrame | None

    @classmethod
    def load(cls, files: Any) -> Self:
        stations = read_parts([files.stations]).set_index("station")
        region = Region(stations.drop(columns=FOLD), read_parts([files.maxima]), read_parts([files.site_fits]))
        predictors = SettledPredictors.model_validate_json(Path(files.predictors).read_bytes())
        runs = files.get("selection")
        return cls(region, stations[FOLD], predictors, read_parts(runs) if runs else None)

    def training(self, fold: int | None) -> Region:
        """All stations but those of this fold."""
        return self.region if fold is None else self.region.subset(self.folds.index[self.folds != fold])

    def model(self, name: str, settings: dict[str, Any], seed: int, fold: int | None = None) -> Any:
        """The named model, with the predictors that were chosen without the stations of `fold`."""
        selected = []
        if (runs := self.selection) is not None:
            own = runs[runs["fold"].isna() if fold is None else runs["fold"].eq(fold).fillna(False)]
            stations = self.training(fold).site_fits.groupby("duration_h").size().min()
            selected = steady_choice(own, max(1, stations // STATIONS_FOR_EACH_PREDICTOR))
        return build_model(name, seed=seed, **self.predictors.of(name, selected), **settings)
