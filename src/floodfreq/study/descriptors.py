"""The catchments table as the regional models need it: checked, with each model's predictors and the folds."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.errors import InputError, enumerate_some, suggest
from floodfreq.findings import Finding
from floodfreq.io.catchments import AREA, StationTable, read_site_table, read_station_table
from floodfreq.io.options import ReadOptions
from floodfreq.regional.folds import fewest_training_stations, leave_one_out_folds, random_folds, spatial_folds
from floodfreq.regional.positions import Positions
from floodfreq.regional.region import SUBREGION
from floodfreq.study.predictor_lists import SettledPredictors, settle_predictors, usable_descriptors
from floodfreq.study.regional_keys import RegionalSection, RegionsSection
from floodfreq.study.schema import Study

FEWEST_STATIONS = 6
# Where the study file does not ask for regional models, they run only if they have a fair chance.
_FEWEST_UNASKED = 10
_FEWEST_FOR_BLOCKS = 25
SPATIAL_FOLD = "spatial_fold"


@dataclass(frozen=True)
class RegionalInputs:
    """`stations` has the area, coordinates, subregion and descriptors of each station that the models can use."""

    stations: pd.DataFrame
    folds: pd.Series
    predictors: SettledPredictors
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

    def settle_regional(
        self, study: Study, stations: Collection[str], folds: str | None, sites: str | None
    ) -> tuple[Study, list[str]]:
        """Check the regional stage, or decide on it if the study file does not. Also returns notes for the user."""
        if study.priors == "paper":
            self.table.column(AREA, "'priors: paper'")
        if study.regional and not study.regional.models:
            return study, []
        if not study.regional:
            gauged = sorted(self.areas_km2.keys() & set(stations))
            if len(gauged) < _FEWEST_UNASKED or not usable_descriptors(self.table, RegionalSection(), gauged).names:
                return study, [
                    f"No regional models were fitted: they need {_FEWEST_UNASKED} stations with an {AREA} and "
                    f"descriptors, and the study has {len(gauged)}. To fit them anyway, list regional.predictors."
                ]
        regional = (study.regional or RegionalSection()).under_priors(study.priors)
        predictors = self.regional_inputs(regional, study.seed, stations, folds).predictors
        if sites:
            table = read_site_table(Path(sites), self.options)
            needs = {
                model: [p.descriptor for own in predictors.of(model).values() for p in own] for model in regional.models
            }
            nearest = min(needs, key=lambda model: sum(not table.has(name) for name in needs[model]))
            for name in needs[nearest]:
                table.column(name, f"the model {nearest}")
        return study.model_copy(update={"regional": regional}), predictors.notes

    def regional_inputs(
        self, regional: RegionalSection, seed: int, gauged: Collection[str], folds_file: str | None
    ) -> RegionalInputs:
        area = self.table.column(AREA, "a regional model")
        listed = sorted(set(gauged) & set(area.index))
        reasons = dict.fromkeys(sorted(set(gauged) - set(listed)), "the catchments table does not list it")
        reasons |= {station: f"it has no {AREA}" for station in listed if np.isnan(area[station])}
        self._require_enough(gauged, reasons)
        columns = {AREA: area} | {
            name: self.table.column(name, "regional.coordinates") for name in regional.coordinates or ()
        }
        predictors = settle_predictors(self.table, regional, [station for station in listed if station not in reasons])
        for predictor in predictors.everything():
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
        folds = self._folds(regional, seed, usable, folds_file)
        predictors.require_spare_stations(fewest_training_stations(folds))
        if regional.coordinates and regional.spatial_folds:
            places = pd.DataFrame(columns).loc[usable]
            blocks = spatial_folds(Positions.of(places, regional.coordinates)(places), regional.spatial_folds)
            # With fewer, a block says more about the loss of its stations than about distance.
            if len(usable) >= _FEWEST_FOR_BLOCKS:
                columns[SPATIAL_FOLD] = pd.Series(blocks, usable).reindex(area.index, fill_value=0)
        if regional.regions:
            columns[SUBREGION] = subregions_of(self.table, regional.regions)
        findings = [
            Finding(s, None, "not_in_region", f"Left out of the regional models: {why}.") for s, why in reasons.items()
        ]
        return RegionalInputs(pd.DataFrame(columns).loc[usable], folds, predictors, findings)

    def _require_enough(self, gauged: Collection[str], reasons: dict[str, str]) -> None:
        if (usable := len(gauged) - len(reasons)) < FEWEST_STATIONS:
            why = enumerate_some((f"{station}: {reason}" for station, reason in reasons.items()), 3)
            remedy = f" Left out are {why}. Ids must match as text, leading zeros included." if reasons else ""
            raise InputError(
                f"{self.table.path}: regional models need {FEWEST_STATIONS} stations with descriptors and enough "
                f"years of floods, and there are {usable}.{remedy} Add stations, or set 'regional: {{models: []}}'."
            )

    def _folds(self, regional: RegionalSection, seed: int, stations: list[str], path: str | None) -> pd.Series:
        for station in sorted(set(regional.leave_one_out) - set(stations)):
            raise InputError(
                f"regional.leave_one_out lists '{station}', which is no usable station. {suggest(station, stations)}"
            )
        if regional.leave_one_out:
            return leave_one_out_folds(stations, regional.leave_one_out)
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


def subregions_of(table: StationTable, regions: RegionsSection, every_region: bool = True) -> pd.Series:
    """The name of each station's region."""
    column = table.find(regions.column, "regional.regions")
    texts = table.texts[column]
    if not regions.groups:
        return texts.where(texts != "", regions.rest)
    numbers, names = table.values.get(column, pd.Series(np.nan, texts.index)), pd.Series(regions.rest, texts.index)
    for name, members in regions.groups.items():
        inside = np.array(texts.isin(members))
        for span in filter(None, (re.fullmatch(r"(\d+)(?: *- *(\d+))?", member) for member in members)):
            inside |= numbers.between(int(span[1]), int(span[2] or span[1])).to_numpy()
        if every_region and not inside.any():
            raise InputError(
                f"{table.path}: no station's {column} puts it in the region '{name}'. Check regional.regions."
            )
        for station in names.index[inside & (names != regions.rest).to_numpy()][:1]:
            raise InputError(
                f"regional.regions puts station {station} in both '{names[station]}' and '{name}'. Keep one."
            )
        names[inside] = name
    return names
