"""The region as it passes between jobs, and each model with the predictors of each fold."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import pandas as pd
from pydantic import BaseModel

from floodfreq.atsite.settings import FitSettings
from floodfreq.errors import InputError
from floodfreq.io.options import ReadOptions
from floodfreq.regional.core.region import Region
from floodfreq.regional.evaluation.folds import held_out_folds
from floodfreq.regional.evaluation.selection import SELECTION_COLUMNS, Selection, select_descriptors, steady_choice
from floodfreq.regional.models.registry import MODELS, build_model
from floodfreq.study.config.regional_keys import PredictorChoices, RegionalSection
from floodfreq.study.config.schema import ReadingSection
from floodfreq.study.stages.work.descriptors import FEWEST_STATIONS, SPATIAL_FOLD, Descriptors
from floodfreq.study.stages.work.predictor_lists import STATIONS_FOR_EACH_PREDICTOR, SettledPredictors
from floodfreq.study.stages.work.region import gauged_region, require_training_stations
from floodfreq.study.store.tables import join_parts, read_parts

# Columns of the region's stations. One that is not complete lacks a predictor that some model needs.
FOLD, COMPLETE = "cv_fold", "is_complete"
RANDOM, SPATIAL = "random", "spatial"


class RegionSources(BaseModel):
    """The files that the region was made from, and its stations with enough floods."""

    catchments: str
    folds: str | None
    reading: ReadingSection
    gauged: list[str]

    @classmethod
    def load(cls, inputs: Any) -> Self:
        return cls.model_validate_json(Path(inputs["sources"][0]).read_bytes())

    def descriptors(self) -> Descriptors:
        return Descriptors.read(Path(self.catchments), ReadOptions(**self.reading.model_dump()))


def region_tables(
    maxima: pd.DataFrame, sources: RegionSources, regional: RegionalSection, needed: list[str], settings: FitSettings
) -> dict[str, pd.DataFrame]:
    """The `stations` with their folds, and their `maxima` and `site_fits`. `needed` is for `shared_stations`."""
    descriptors = sources.descriptors()
    stations, folds = descriptors.shared_stations(regional, settings.seed, sources.gauged, sources.folds, needed)
    others, their_folds = descriptors.incomplete_stations(regional, settings.seed, sources.gauged, stations)
    require_training_stations(maxima[maxima["station"].isin(stations.index)], folds)
    parts = [stations.assign(**{FOLD: folds, COMPLETE: True}), others.assign(**{FOLD: their_folds, COMPLETE: False})]
    stations = join_parts([part.reset_index() for part in parts]).set_index("station").sort_index()
    region = gauged_region(maxima, stations, settings)
    return {"stations": stations.reset_index(), "maxima": region.maxima, "site_fits": region.site_fits}


def _read_region_tables(inputs: Any) -> dict[str, pd.DataFrame]:
    return {name: read_parts(inputs[name]) for name in ("stations", "maxima", "site_fits")}


def _region_of(tables: Mapping[str, pd.DataFrame], with_gaps: bool) -> tuple[Region, dict[str, pd.Series]]:
    stations = tables["stations"].set_index("station")
    is_complete = stations.pop(COMPLETE)
    stations = stations[is_complete | with_gaps]
    schemes = {RANDOM: stations.pop(FOLD)}
    if SPATIAL_FOLD in stations:
        schemes[SPATIAL] = stations.pop(SPATIAL_FOLD)
    return Region(stations, tables["maxima"], tables["site_fits"]).subset(stations.index), schemes


def load_region(inputs: Any) -> tuple[Region, dict[str, pd.Series]]:
    """From a job's `REGION_FILES`: the region without any predictors, and the stations' folds in each scheme."""
    return _region_of(_read_region_tables(inputs), with_gaps=False)


def complete_stations(inputs: Any) -> pd.Series:
    """Models are compared on these."""
    stations = read_parts(inputs.stations)
    return stations.loc[stations[COMPLETE], "station"]


def without_unfit_models(predictors: SettledPredictors, durations: int) -> SettledPredictors:
    unfit = [model for model in predictors.lists if MODELS[model].fewest_durations > durations]
    if len(unfit) == len(predictors.lists):
        raise InputError(f"The model {unfit[0]} needs two durations or more. Add one, or choose another model.")
    lists = {model: by_key for model, by_key in predictors.lists.items() if model not in unfit}
    notes = [f"{model} was left out, as it needs two durations or more." for model in unfit]
    return predictors.model_copy(update={"lists": lists, "notes": predictors.notes + notes})


@dataclass(frozen=True)
class RegionFiles:
    """The region with the predictors of one job's models, and the selection's runs if the job was given them.

    `schemes` has the stations' folds under `RANDOM`, and under `SPATIAL` if the study has blocks.
    """

    region: Region
    schemes: dict[str, pd.Series]
    predictors: SettledPredictors
    model_settings: Mapping[str, dict[str, Any]]
    selection: pd.DataFrame | None

    @classmethod
    def load(cls, inputs: Any, settings: Mapping[str, Any]) -> Self:
        runs = read_parts(inputs["selection"]) if inputs.get("selection") else None
        return replace(cls.of(_read_region_tables(inputs), RegionSources.load(inputs), settings), selection=runs)

    @classmethod
    def of(cls, tables: Mapping[str, pd.DataFrame], sources: RegionSources, settings: Mapping[str, Any]) -> Self:
        """From `region_tables`. `settings` has the `predictors` and `models` of `RegionalSection.model_settings`."""
        models, choices = settings.get("models", {}), PredictorChoices(**settings["predictors"])
        region, schemes = _region_of(tables, bool(models) and all(MODELS[model].takes_gaps for model in models))
        predictors, columns = sources.descriptors().predictor_columns(choices, sources.gauged)
        stations = pd.DataFrame(dict(region.descriptors.items()) | columns).loc[region.descriptors.index]
        return cls(replace(region, descriptors=stations), schemes, predictors, models, None)

    def selection_runs(self, selection: Selection, splits: Sequence[tuple[int | None, str]]) -> pd.DataFrame:
        parts = []
        for fold, scheme in splits:
            chosen = select_descriptors(selection, self.training(fold, scheme), self.predictors.candidates)
            parts.append(chosen.assign(fold=fold, scheme=scheme))
        return join_parts(parts, [*SELECTION_COLUMNS, "scheme"]).astype({"fold": "Int64"})

    def can_fit(self, model: str) -> bool:
        return len(self.region.durations) >= MODELS[model].fewest_durations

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

    def model(self, name: str, seed: int, fold: int | None = None, scheme: str = RANDOM) -> Any:
        """The named model, with the predictors that were chosen without the stations of `fold`."""
        selected = []
        if (runs := self.selection) is not None:
            of_fold = runs["fold"].isna() if fold is None else runs["fold"].eq(fold).fillna(False)
            most = max(1, self._fewest_learnt_from(fold, scheme) // STATIONS_FOR_EACH_PREDICTOR)
            selected = steady_choice(runs[of_fold & (runs["scheme"] == scheme)], most)
        return build_model(name, seed=seed, **self.predictors.of(name, selected), **self.model_settings[name])
