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
from floodfreq.regional.folds import fewest_training_stations, held_out_folds
from floodfreq.regional.region import STANDARD_PERIODS, Region, level_column
from floodfreq.regional.registry import MODELS, build_model
from floodfreq.regional.selection import steady_choice
from floodfreq.study.descriptors import FEWEST_STATIONS, SPATIAL_FOLD
from floodfreq.study.predictor_lists import STATIONS_FOR_EACH_PREDICTOR, SettledPredictors
from floodfreq.study.tables import read_parts

FOLD = "cv_fold"
RANDOM, SPATIAL = "random", "spatial"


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
    """What the rule `region` wrote, and the selection's runs if a job was given them.

    `schemes` has the stations' folds under `RANDOM`, and under `SPATIAL` if the study has blocks.
    """

    region: Region
    schemes: dict[str, pd.Series]
    predictors: SettledPredictors
    selection: pd.DataFrame | None

    @classmethod
    def load(cls, files: Any) -> Self:
        stations = read_parts([files.stations]).set_index("station")
        schemes = {
            name: stations.pop(column)
            for name, column in ((RANDOM, FOLD), (SPATIAL, SPATIAL_FOLD))
            if column in stations
        }
        region = Region(stations, read_parts([files.maxima]), read_parts([files.site_fits]))
        predictors = SettledPredictors.model_validate_json(Path(files.predictors).read_bytes())
        runs = files.get("selection")
        return cls(region, schemes, predictors, read_parts(runs) if runs else None)

    @property
    def folds(self) -> pd.Series:
        return self.schemes[RANDOM]

    def splits(self) -> list[tuple[int, str]]:
        """Every fold that can be held out, with its scheme. A block may hold all the stations of some duration."""
        splits = [(fold, scheme) for scheme, folds in self.schemes.items() for fold in held_out_folds(folds)]
        needed = max(FEWEST_STATIONS, self.predictors.most_stations_needed())
        return [split for split in splits if split[1] == RANDOM or self._fewest_learnt_from(*split) >= needed]

    def training(self, fold: int | None, scheme: str = RANDOM) -> Region:
        """All stations but those of this fold."""
        folds = self.schemes[scheme]
        return self.region if fold is None else self.region.subset(folds.index[folds != fold])

    def _fewest_learnt_from(self, fold: int | None, scheme: str) -> int:
        counts = self.training(fold, scheme).site_fits.groupby("duration_h").size()
        return int(counts.reindex(self.region.durations, fill_value=0).min())

    def model(
        self, name: str, settings: dict[str, Any], seed: int, fold: int | None = None, scheme: str = RANDOM
    ) -> Any:
        """The named model, with the predictors that were chosen without the stations of `fold`."""
        selected = []
        if (runs := self.selection) is not None:
            own = runs[runs["fold"].isna() if fold is None else runs["fold"].eq(fold).fillna(False)]
            most = max(1, self._fewest_learnt_from(fold, scheme) // STATIONS_FOR_EACH_PREDICTOR)
            selected = steady_choice(own[own["scheme"] == scheme], most)
        return build_model(name, seed=seed, **self.predictors.of(name, selected), **settings)
