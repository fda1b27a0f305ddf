"""What the figures and the page are made from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from floodfreq.atsite.models import MODELS, QDF_MODELS
from floodfreq.io.units import M3S, Unit, parse_unit
from floodfreq.regional.core.region import key_durations
from floodfreq.report.drawn_levels import levels_to_draw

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

    @property
    def unit(self) -> Unit:
        """Of the design floods at gauged sites."""
        return parse_unit(self.output_unit) if self.output_unit else M3S


@dataclass(frozen=True)
class PageContext(FigureContext):
    title: str = ""
    description: str = ""
    comparison_note: str = ""
    notes: Sequence[str] = ()
    checksums: Sequence[Mapping[str, str]] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)
    versions: Mapping[str, str] = field(default_factory=dict)
    predictors: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @property
    def climate_name(self) -> str:
        return self.settings.get("climate", {}).get("name") or "the factors given for this study"


def _leading_rows(table: pd.DataFrame, preferred: Sequence[str]) -> pd.DataFrame:
    """The rows of the first of these models that the table has; none if it has none of them."""
    fitted = set(table["model"])
    return table[table["model"] == next((model for model in preferred if model in fitted), "")]


def main_levels(tables: Tables, to_draw: bool = False) -> pd.DataFrame:
    """The return levels of the leading at-site model: `gev`, if it was fitted."""
    levels = levels_to_draw(tables) if to_draw else tables["return_levels"]
    return _leading_rows(levels, (*MODELS, *QDF_MODELS, "hierarchical", "combined"))


def fullest_qdf_rows(table: pd.DataFrame) -> pd.DataFrame:
    """The rows of the most flexible QDF model that was fitted."""
    return _leading_rows(table, ("double_delta", "qdf_mixture", "javelle"))


def growth_factors(tables: Tables, to_draw: bool = False) -> pd.DataFrame:
    """`main_levels`, with each level's ratio to the station's sample median as `growth`."""
    medians = tables["annual_maxima"].groupby(["station", "duration_h"])["discharge_m3s"].median()
    levels = main_levels(tables, to_draw)
    station_medians = medians.reindex(pd.MultiIndex.from_frame(levels[["station", "duration_h"]])).to_numpy()
    return levels.assign(growth=levels["estimate_m3s"] / station_medians)[station_medians > 0]


def at_key_durations(table: pd.DataFrame) -> pd.DataFrame:
    return table[table["duration_h"].isin(key_durations(table["duration_h"]))]
