"""The catchments table as the regional models need it: checked, with each model's predictors and the folds."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.errors import InputError, count_of, enumerate_some
from floodfreq.findings import Finding
from floodfreq.io.catchments import AREA, StationTable, read_station_table
from floodfreq.io.options import ReadOptions
from floodfreq.io.vocabulary import same_name
from floodfreq.regional.folds import random_folds
from floodfreq.regional.predictors import Predictor, log_if_skewed
from floodfreq.regional.registry import MODELS
from floodfreq.study.schema import ALL, RegionalSection, Study

FEWEST_STATIONS = 6
# Where the study file does not ask for regional models, they run only if they have a fair chance.
_STATIONS_FOR_EACH_DESCRIPTOR, _FEWEST_UNASKED = 3, 10


@dataclass(frozen=True)
class RegionalInputs:
    """`stations` has the area, fold, coordinates and descriptors of each station that the models can use."""

    stations: pd.DataFrame
    folds: pd.Series
    predictors: dict[str, list[str]]
    findings: list[Finding]


@dataclass(frozen=True)
class Descriptors:
    table: StationTable
    options: ReadOptions

    @classmethod
    def read(cls, path: Path, options: ReadOptions) -> Self:
        return cls(read_station_table(path, options), options)

    @property
    def areas_km2(self) -> dict[str, float]:
        return self.table.values[AREA].dropna().to_dict() if AREA in self.table.values else {}

    def settle_regional(self, study: Study, stations: Collection[str], folds: str | None) -> tuple[Study, list[str]]:
        """Check the regional stage, or decide on it if the study file does not. Also returns notes for the user."""
        if study.priors == "paper":
            self.table.column(AREA, "'priors: paper'")
        if study.regional:
            self.regional_inputs(study.regional, study.seed, stations, folds)
            return study, []
        gauged = sorted(self.areas_km2.keys() & set(stations))
        descriptors = self._all_descriptors(RegionalSection(), gauged)
        needed = max(_FEWEST_UNASKED, _STATIONS_FOR_EACH_DESCRIPTOR * len(descriptors))
        if descriptors and len(gauged) >= needed:
            return study.model_copy(update={"regional": RegionalSection()}), []
        return study, [
            f"No regional models were fitted: {count_of(len(gauged), 'station')} with an {AREA} are too few for "
            "all the descriptors. To fit them anyway, list some under regional.predictors."
        ]

    def regional_inputs(
        self, regional: RegionalSection, seed: int, gauged: Collection[str], folds_file: str | None
    ) -> RegionalInputs:
        area = self.table.column(AREA, "a regional model")
        listed = sorted(set(gauged) & set(area.index))
        reasons = dict.fromkeys(sorted(set(gauged) - set(listed)), "the catchments table does not list it")
        reasons |= {station: f"it has no {AREA}" for station in listed if np.isnan(area[station])}
        self._require_enough(gauged, reasons)
        predictors = {model: self._predictors(regional, model, listed) for model in regional.models}
        columns = {AREA: area} | {
            name: self.table.column(name, "regional.coordinates") for name in regional.coordinates or ()
        }
        for predictor in dict.fromkeys(p for group in predictors.values() for p in group):
            values = columns[predictor.descriptor] = self.table.column(predictor.descriptor, "a predictor")
            own = values[listed]
            for station, value in own[~np.isfinite(predictor.apply(own.to_numpy()))].items():
                if not np.isnan(value):
                    raise InputError(
                        f"{self.table.path}: the predictor {predictor} is undefined for station {station}, whose "
                        f"{predictor.descriptor} is {value:g}. Use another function, such as log1p."
                    )
                reasons.setdefault(str(station), f"it has no {predictor.descriptor}")
        self._require_enough(gauged, reasons)
        usable = [station for station in listed if station not in reasons]
        return RegionalInputs(
            pd.DataFrame(columns).loc[usable],
            self._folds(regional, seed, usable, folds_file),
            {model: list(map(str, group)) for model, group in predictors.items()},
            [
                Finding(s, None, "not_in_region", f"Left out of the regional models: {why}.")
                for s, why in reasons.items()
            ],
        )

    def _require_enough(self, gauged: Collection[str], reasons: dict[str, str]) -> None:
        if (usable := len(gauged) - len(reasons)) < FEWEST_STATIONS:
            why = enumerate_some((f"{station}: {reason}" for station, reason in reasons.items()), 3)
            remedy = f" Left out are {why}. Ids must match as text, leading zeros included." if reasons else ""
            raise InputError(
                f"{self.table.path}: regional models need {FEWEST_STATIONS} stations with both floods and "
                f"descriptors, and there are {usable}.{remedy} Add stations, or remove 'regional' from the study."
            )

    def _all_descriptors(self, regional: RegionalSection, stations: list[str]) -> list[str]:
        for name in regional.exclude:
            if name not in self.table.faults:
                self.table.column(name, "regional.exclude")
        skipped = [*regional.exclude, *(regional.coordinates or ())]
        values = self.table.values.loc[stations]
        usable = values.columns[values.notna().all() & (values.nunique() > 1)]
        return [name for name in usable if not any(same_name(name, other) for other in skipped)]

    def _predictors(self, regional: RegionalSection, model: str, stations: list[str]) -> list[Predictor]:
        names = [
            name
            for text in regional.predictors_of(model)
            for name in (self._all_descriptors(regional, stations) if text == ALL else [text])
        ]
        if not names:
            raise InputError(
                f"{self.table.path}: no descriptor is complete and varies. List some under regional.predictors."
            )
        predictors = []
        for name in names:
            predictor = Predictor(name) if name in self.table.values else Predictor.parse(name)
            values = self.table.column(predictor.descriptor, f"the predictor list of {model}")[stations].to_numpy()
            predictors.append(
                log_if_skewed(predictor, values) if regional.auto_log and MODELS[model].auto_log else predictor
            )
        for name in regional.gam.basis_sizes if model == "gam" else ():
            if name not in {predictor.descriptor for predictor in predictors}:
                raise InputError(f"regional.gam.basis_sizes names '{name}', which is no predictor of gam. Remove it.")
        return list(dict.fromkeys(predictors))

    def _folds(self, regional: RegionalSection, seed: int, stations: list[str], path: str | None) -> pd.Series:
        if isinstance(regional.folds, int) or path is None:
            return random_folds(stations, int(regional.folds), seed)
        folds = read_station_table(Path(path), self.options).column("fold", "regional.folds").reindex(stations)
        if (absent := folds.index[folds.isna() | (folds % 1 != 0)]).size:
            raise InputError(
                f"{path}: no fold is given for {enumerate_some(absent)}. Give each station a whole number."
            )
        if folds.nunique() < 2:
            raise InputError(f"{path}: all stations are in one fold. Spread them over two or more.")
        return folds.astype(int)
