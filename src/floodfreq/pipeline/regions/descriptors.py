"""The catchments table as the regional models need it: checked, with each model's predictors and the folds."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.errors import InputError, enumerate_some, suggest
from floodfreq.findings import Finding
from floodfreq.io.inputs.catchments import AREA, StationTable, read_station_table
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.source import Origin, name_of
from floodfreq.option_names import option
from floodfreq.options.regional_keys import ALL, PredictorChoices, RegionalSection
from floodfreq.pipeline.regions.predictor_lists import (
    SettledPredictors,
    predictor_named,
    settle_predictors,
    usable_descriptors,
)
from floodfreq.pipeline.regions.subregions import subregions_of
from floodfreq.regional.core.positions import Positions
from floodfreq.regional.core.region import FEWEST_STATIONS, SUBREGION
from floodfreq.regional.engines.covariance import distances_between
from floodfreq.regional.evaluation.folds import (
    NEVER_HELD_OUT,
    fewest_training_stations,
    leave_one_out_folds,
    random_folds,
    spatial_folds,
)
from floodfreq.regional.models.registry import MODELS

_FEWEST_FOR_BLOCKS = 25
SPATIAL_FOLD = "spatial_fold"


@dataclass(frozen=True)
class RegionalInputs:
    """`stations` has the area, coordinates, subregion and descriptors of each station that all models can use.

    `incomplete` has those of the stations that only a model that takes gaps can use.
    """

    stations: pd.DataFrame
    incomplete: pd.DataFrame
    folds: pd.Series
    predictors: SettledPredictors
    findings: list[Finding]


@dataclass(frozen=True)
class Descriptors:
    table: StationTable
    options: ReadOptions

    @classmethod
    def read(cls, path: Origin, options: ReadOptions) -> Self:
        return cls(read_station_table(path, options), options)

    @property
    def areas_km2(self) -> dict[str, float]:
        return self.table.values[AREA].dropna().to_dict() if AREA in self.table.values else {}

    def with_gaps(self, predictors: Collection[str]) -> list[str]:
        """Those of the study file's predictors that some station lacks. `ALL` has gaps if any column has."""
        has_gaps = self.table.values.isna().any()
        incomplete = []
        for name in predictors:
            descriptor = predictor_named(name, self.table).descriptor
            if name == ALL:
                lacks_values = has_gaps.any()
            else:
                lacks_values = self.table.has(descriptor) and has_gaps.get(self.table.find(descriptor, "a predictor"))
            if lacks_values:
                incomplete.append(name)
        return incomplete

    def shared_stations(
        self,
        regional: RegionalSection,
        seed: int,
        gauged: Collection[str],
        folds_file: Origin | None,
        needed: list[str],
    ) -> tuple[pd.DataFrame, pd.Series]:
        """The stations that have an area and every predictor in `needed`, without any predictor, and their folds."""
        stations, reasons = self._with_area(gauged)
        descriptors = [predictor_named(name, self.table).descriptor for name in needed if name != ALL]
        if ALL in needed:
            descriptors += usable_descriptors(self.table, regional.predictor_choices((), False), stations).names
        columns = {name: self.table.column(name, "a predictor") for name in descriptors}
        usable = self._complete_stations(stations, columns, reasons, gauged)
        folds = self._folds(regional, seed, usable, folds_file)
        return self._station_table(regional, usable, {}), folds

    def incomplete_stations(
        self, regional: RegionalSection, seed: int, gauged: Collection[str], shared: pd.DataFrame
    ) -> tuple[pd.DataFrame, pd.Series]:
        """The other stations that have an area, and their folds. Each joins the spatial block of its nearest."""
        names = [station for station in self._with_area(gauged)[0] if station not in shared.index]
        table = self._station_table(regional.model_copy(update={"spatial_folds": 0, "regions": None}), names, {})
        if SPATIAL_FOLD in shared:
            points = Positions.of(shared, regional.coordinates or ())
            table[SPATIAL_FOLD] = shared[SPATIAL_FOLD].to_numpy()[
                distances_between(points(table), points(shared)).argmin(axis=1)
            ]
        if isinstance(regional.folds, int) and not regional.leave_one_out:
            return table, random_folds(names, regional.folds, seed).astype(int)
        return table, pd.Series(NEVER_HELD_OUT, table.index)

    def predictor_columns(
        self, choices: PredictorChoices, gauged: Collection[str]
    ) -> tuple[SettledPredictors, dict[str, pd.Series]]:
        """The predictors of some models, and the column of each descriptor that they take."""
        predictors = settle_predictors(self.table, choices, self._with_area(gauged)[0])
        listed, columns = sorted(set(gauged) & set(self.table.values.index)), {}
        for predictor in predictors.everything():
            columns[predictor.descriptor] = self.table.column(predictor.descriptor, "a predictor")
            values = columns[predictor.descriptor][listed].dropna()
            undefined = values[~np.isfinite(predictor.apply(values.to_numpy()))]
            if len(undefined):
                raise InputError(
                    f"{self.table.path}: the predictor {predictor} is undefined for station {undefined.index[0]}, "
                    f"whose {predictor.descriptor} is {undefined.iloc[0]:g}. Use another function, such as log1p."
                )
        return predictors, columns

    def regional_inputs(
        self, regional: RegionalSection, seed: int, gauged: Collection[str], folds_file: Origin | None
    ) -> RegionalInputs:
        """Of all models together, with every check that needs no floods."""
        stations, reasons = self._with_area(gauged)
        choices = regional.predictor_choices(regional.models, regional.has_selection)
        predictors, columns = self.predictor_columns(choices, gauged)
        for name in regional.gam.basis_sizes.keys() - columns.keys():
            self.table.find(name, option("regional.gam.basis_sizes"))
        required = {name: column for name, column in columns.items() if name in predictors.required()}
        usable = self._complete_stations(stations, required, reasons, gauged)
        folds = self._folds(regional, seed, usable, folds_file)
        predictors.require_spare_stations(fewest_training_stations(folds))
        tolerant = [model for model in regional.models if MODELS[model].takes_gaps]
        incomplete = [station for station in stations if station in reasons and tolerant]
        findings = []
        for station, reason in reasons.items():
            used_by = tolerant if station in incomplete else []
            findings.append(Finding("not_in_region.descriptors", station, reason=reason, used_by=used_by))
        others = self._station_table(
            regional.model_copy(update={"spatial_folds": 0, "regions": None}), incomplete, columns
        )
        return RegionalInputs(self._station_table(regional, usable, columns), others, folds, predictors, findings)

    def _with_area(self, gauged: Collection[str]) -> tuple[list[str], dict[str, str]]:
        """The stations that have an area, and why each other one is left out."""
        area = self.table.column(AREA, "a regional model")
        listed = sorted(set(gauged) & set(area.index))
        reasons = dict.fromkeys(sorted(set(gauged) - set(listed)), "the catchments table does not list it")
        reasons |= dict.fromkeys(area[listed].index[area[listed].isna()], f"it has no {AREA}")
        self._require_enough(gauged, reasons)
        return [station for station in listed if station not in reasons], reasons

    def _complete_stations(
        self, stations: list[str], columns: dict[str, pd.Series], reasons: dict[str, str], gauged: Collection[str]
    ) -> list[str]:
        """The stations with a value in every column. The others are added to `reasons`."""
        for name, column in columns.items():
            values = column[stations]
            for station in values.index[values.isna()]:
                reasons.setdefault(station, f"it has no {name}")
        self._require_enough(gauged, reasons)
        return [station for station in stations if station not in reasons]

    def _station_table(
        self, regional: RegionalSection, stations: list[str], descriptors: dict[str, pd.Series]
    ) -> pd.DataFrame:
        columns = {AREA: self.table.values[AREA]}
        columns |= {
            name: self.table.column(name, option("regional.coordinates")) for name in regional.coordinates or ()
        }
        table = pd.DataFrame(columns | descriptors).loc[stations]
        # With fewer stations, a block says more about the loss of its own than about distance.
        if regional.coordinates and regional.spatial_folds and len(stations) >= _FEWEST_FOR_BLOCKS:
            points = Positions.of(table, regional.coordinates)(table)
            table = table.assign(**{SPATIAL_FOLD: spatial_folds(points, regional.spatial_folds)})
        if regional.regions:
            table = table.assign(**{SUBREGION: subregions_of(self.table, regional.regions)})
        return table

    def _require_enough(self, gauged: Collection[str], reasons: dict[str, str]) -> None:
        if (usable := len(gauged) - len(reasons)) < FEWEST_STATIONS:
            why = enumerate_some((f"{station}: {reason}" for station, reason in reasons.items()), 3)
            remedy = f" Left out are {why}. Ids must match as text, leading zeros included." if reasons else ""
            raise InputError(
                f"{self.table.path}: regional models need {FEWEST_STATIONS} stations with descriptors and enough "
                f"years of floods, and there are {usable}.{remedy} Add stations. A study can also do "
                f"without, by 'regional: {{models: []}}'."
            )

    def _folds(self, regional: RegionalSection, seed: int, stations: list[str], path: Origin | None) -> pd.Series:
        if unknown := set(regional.leave_one_out) - set(stations):
            station = min(unknown)
            raise InputError(
                f"{option('regional.leave_one_out')} lists '{station}', which is no usable station. "
                f"{suggest(station, stations)}"
            )
        if regional.leave_one_out:
            return leave_one_out_folds(stations, regional.leave_one_out)
        if isinstance(regional.folds, int) or path is None:
            return random_folds(stations, int(regional.folds), seed)
        folds = read_station_table(path, self.options).column("fold", option("regional.folds")).reindex(stations)
        if (absent := folds.index[folds.isna() | (folds % 1 != 0)]).size:
            raise InputError(
                f"{name_of(path)}: no fold is given for {enumerate_some(absent)}. Give each station a whole number."
            )
        if folds.nunique() < 2:
            raise InputError(f"{name_of(path)}: all stations are in one fold. Spread them over two or more.")
        return folds.astype(int)
