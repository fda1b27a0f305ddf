"""What the figures and the page are made from."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from floodfreq.atsite.models import MODELS, QDF_MODELS
from floodfreq.curves.table import LEVEL_COLUMNS, RECOMMENDED
from floodfreq.io.units import Unit, VolumeUnit, output_unit_named, volume_unit_of
from floodfreq.regional.core.region import key_durations

# The result tables of a study, by name. A stage that did not run has none.
Tables = Mapping[str, pd.DataFrame]


@dataclass(frozen=True)
class FigureContext:
    synthetic: bool = False
    interval: float = 0.9
    return_periods: Sequence[float] = ()
    coordinates: Sequence[str] | None = None
    station_figures: Mapping[str, str] = field(default_factory=dict)
    output_unit: str | None = None
    # The `meaning` and `unit` of each descriptor that the study labels.
    descriptors: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    @property
    def unit(self) -> Unit:
        """Of the design floods."""
        return output_unit_named(self.output_unit)

    @property
    def volume_unit(self) -> VolumeUnit:
        return volume_unit_of(self.unit)


@dataclass(frozen=True)
class PageContext(FigureContext):
    title: str = ""
    # The id of the section that is shown first, if that is not the design floods.
    opens_on: str = ""
    description: str = ""
    comparison_note: str = ""
    notes: Sequence[str] = ()
    # Sentences on the files and descriptors that were left out.
    left_out: Sequence[str] = ()
    crs: str | None = None
    checksums: Sequence[Mapping[str, str]] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)
    versions: Mapping[str, str] = field(default_factory=dict)
    predictors: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        """Short enough for the name of a file."""
        return self.settings.get("name") or self.title

    @property
    def climate_name(self) -> str:
        return self.settings.get("climate", {}).get("name") or "the factors given for this study"


def flat_settings(settings: Mapping[str, Any], prefix: str = "") -> dict[str, str]:
    """Each value as text, under a key such as `design.source`."""
    flat: dict[str, str] = {}
    for key, value in settings.items():
        if isinstance(value, Mapping):
            flat |= flat_settings(value, f"{prefix}{key}.")
        else:
            flat[f"{prefix}{key}"] = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return flat


def _leading_rows(table: pd.DataFrame, preferred: Sequence[str]) -> pd.DataFrame:
    """The rows of the first of these models that the table has; none if it has none of them."""
    fitted = set(table["model"])
    return table[table["model"] == next((model for model in preferred if model in fitted), "")]


def main_levels(tables: Tables) -> pd.DataFrame:
    """The return levels of the leading at-site model: `gev`, if it was fitted."""
    return _leading_rows(tables["return_levels"], (*MODELS, *QDF_MODELS, "hierarchical", "combined"))


def fullest_qdf_rows(table: pd.DataFrame) -> pd.DataFrame:
    """The rows of the most flexible QDF model that was fitted."""
    return _leading_rows(table, ("double_delta", "qdf_mixture", "javelle"))


def growth_factors(tables: Tables, to_draw: bool = False) -> pd.DataFrame:
    """The design floods, with each one's ratio to the median of the station's annual maxima as `growth`."""
    medians = tables["annual_maxima"].groupby(["station", "duration_h"])["discharge_m3s"].median()
    levels = tables.get("design_floods", pd.DataFrame()).reindex(columns=LEVEL_COLUMNS)
    if to_draw and "drawn_levels" in tables:
        levels = tables["drawn_levels"][tables["drawn_levels"]["model"] == RECOMMENDED]
    station_medians = medians.reindex(pd.MultiIndex.from_frame(levels[["station", "duration_h"]])).to_numpy()
    return levels.assign(growth=levels["estimate_m3s"] / station_medians)[station_medians > 0]


def at_key_durations(table: pd.DataFrame) -> pd.DataFrame:
    return table[table["duration_h"].isin(key_durations(table["duration_h"]))]


def at_main_duration(table: pd.DataFrame) -> pd.DataFrame:
    """The rows of the longer key duration, for a finding or a figure that has room for one."""
    return table[table["duration_h"] == key_durations(table["duration_h"])[-1]]
