"""The region as it passes between steps, and each model with the predictors of each fold."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import pandas as pd

from floodfreq.errors import InputError
from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.options.regional_keys import PredictorChoices
from floodfreq.pipeline.regions.descriptors import SPATIAL_FOLD, Descriptors
from floodfreq.pipeline.regions.predictor_lists import STATIONS_FOR_EACH_PREDICTOR, SettledPredictors
from floodfreq.pipeline.scope import RANDOM, SPATIAL
from floodfreq.regional.core.region import FEWEST_STATIONS, Region
from floodfreq.regional.evaluation.folds import held_out_folds
from floodfreq.regional.evaluation.selection import steady_choice
from floodfreq.regional.models.registry import MODELS, build_model

# Columns of the region's stations. One that is not complete lacks a predictor that some model needs.
FOLD = "cv_fold"
COMPLETE = "is_complete"
# What the step `region` gives.
RegionTables = Mapping[str, pd.DataFrame]


def _region_of(tables: RegionTables, with_gaps: bool) -> tuple[Region, dict[str, pd.Series]]:
    stations = tables["stations"].set_index("station")
    is_complete = stations.pop(COMPLETE)
    stations = stations[is_complete | with_gaps]
    schemes = {RANDOM: stations.pop(FOLD)}
    if SPATIAL_FOLD in stations:
        schemes[SPATIAL] = stations.pop(SPATIAL_FOLD)
    return Region(stations, tables["maxima"], tables["site_fits"]).subset(stations.index), schemes


def bare_region(tables: RegionTables) -> Region:
    """The stations that all models share, without any predictors."""
    return _region_of(tables, with_gaps=False)[0]


def without_unfit_models(predictors: SettledPredictors, durations: int) -> SettledPredictors:
    unfit = [model for model in predictors.lists if MODELS[model].fewest_durations > durations]
    if len(unfit) == len(predictors.lists):
        raise InputError(f"The model {unfit[0]} needs two durations or more. Add one, or choose another model.")
    lists = {model: by_key for model, by_key in predictors.lists.items() if model not in unfit}
    notes = [f"{model} was left out, as it needs two durations or more." for model in unfit]
    return predictors.model_copy(update={"lists": lists, "notes": predictors.notes + notes})


@dataclass(frozen=True)
class ModelInputs:
    """The region with the predictors of one job's models, and the selection's runs if the job was given them.

    `schemes` has the stations' folds under `RANDOM`, and under `SPATIAL` if the study has blocks.
    """

    region: Region
    schemes: dict[str, pd.Series]
    predictors: SettledPredictors
    model_settings: Mapping[str, dict[str, Any]]
    selection: pd.DataFrame | None

    @classmethod
    def of(
        cls,
        tables: RegionTables,
        catchments: Origin,
        settings: Mapping[str, Any],
        options: Analysis,
        selection: pd.DataFrame | None = None,
    ) -> Self:
        """`settings` has the `predictors` and `models` of `RegionalSection.model_settings`."""
        models = settings.get("models", {})
        takes_gaps = bool(models) and all(MODELS[model].takes_gaps for model in models)
        region, schemes = _region_of(tables, takes_gaps)
        descriptors = Descriptors.read(catchments, options.read_options())
        choices = PredictorChoices(**settings["predictors"])
        predictors, columns = descriptors.predictor_columns(choices, list(tables["gauged"]["station"]))
        stations = pd.DataFrame(dict(region.descriptors.items()) | columns).loc[region.descriptors.index]
        runs = selection if selection is not None and len(selection) else None
        return cls(replace(region, descriptors=stations), schemes, predictors, models, runs)

    def can_fit(self, model: str) -> bool:
        return len(self.region.durations) >= MODELS[model].fewest_durations

    @property
    def folds(self) -> pd.Series:
        return self.schemes[RANDOM]

    def splits(self, schemes: Sequence[str]) -> list[tuple[int, str]]:
        """Every fold of these schemes that can be held out. A block may hold all the stations of some duration."""
        used = [scheme for scheme in self.schemes if scheme in schemes]
        splits = [(fold, scheme) for scheme in used for fold in held_out_folds(self.schemes[scheme])]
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
