"""What the figures and the page are made from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from floodfreq.atsite.settings import MODELS, QDF_MODELS

# The result tables of a study, by name. A stage that did not run has none.
Tables = Mapping[str, pd.DataFrame]


@dataclass(frozen=True)
class FigureContext:
    synthetic: bool = False
    interval: float = 0.9
    coordinates: Sequence[str] | None = None
    station_figures: Mapping[str, str] = field(default_factory=dict)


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


def _leading_rows(table: pd.DataFrame, preferred: Sequence[str]) -> pd.DataFrame:
    """The rows of the first of these models that the table has; none if it has none of them."""
    fitted = set(table["model"])
    return table[table["model"] == next((model for model in preferred if model in fitted), "")]


def main_levels(tables: Tables) -> pd.DataFrame:
    """The return levels of the leading at-site model: `gev`, if it was fitted."""
    return _leading_rows(tables["return_levels"], ("combined", *MODELS, *QDF_MODELS, "hierarchical"))


def fullest_qdf_rows(table: pd.DataFrame) -> pd.DataFrame:
    """The rows of the most flexible QDF model that was fitted."""
    return _leading_rows(table, ("double_delta", "qdf_mixture", "javelle"))


def growth_factors(tables: Tables) -> pd.DataFrame:
    """`main_levels`, with each level's ratio to the station's sample median as `growth`."""
    medians = tables["annual_maxima"].groupby(["station", "duration_h"])["discharge_m3s"].median()
    levels = main_levels(tables)
    own = medians.reindex(pd.MultiIndex.from_frame(levels[["station", "duration_h"]])).to_numpy()
    return levels.assign(growth=levels["estimate_m3s"] / own)[own > 0]
