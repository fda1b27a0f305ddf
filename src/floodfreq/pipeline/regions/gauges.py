"""The recommended curves of a region's gauges, for the sites that name one of them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.curves.table import RECOMMENDED, curves_in
from floodfreq.curves.tabulated import TabulatedCurve
from floodfreq.design.columns import SEPARATOR
from floodfreq.design.treatments import SEASON
from floodfreq.io.inputs.catchments import AREA


@dataclass(frozen=True)
class Gauges:
    """The tables `design_floods` and `catchments`, and a table of the recommended curves."""

    floods: pd.DataFrame
    catchments: pd.DataFrame
    curves: pd.DataFrame

    @classmethod
    def of(cls, design_floods: pd.DataFrame, catchments: pd.DataFrame, curves: pd.DataFrame) -> Self:
        return cls(design_floods, catchments, curves[curves["model"] == RECOMMENDED])

    @cached_property
    def stations(self) -> pd.DataFrame:
        """The `catchments` of those that have a curve of whole years, by station."""
        is_of_years = ~self.floods["source"].str.split("+").map(lambda parts: SEASON in parts)
        stations = self.catchments.set_index("station").dropna(subset=AREA)
        return stations[stations.index.isin(self.floods.loc[is_of_years, "station"])]

    def named(self, text: str) -> str | None:
        """The station that a cell names. A spreadsheet may have made a number of its id."""
        if text in self.stations.index:
            return text
        digits = text.removesuffix(".0").lstrip("0")
        alike = self.stations.index[self.stations.index.str.lstrip("0") == digits]
        return alike[0] if digits.isdigit() and len(alike) == 1 else None

    def curves_of(self, station: str, interval: float) -> dict[float, TabulatedCurve]:
        """By duration. `interval` stands in where a release before 0.3.0 stored none."""
        by_duration = {}
        for key, curve in curves_in(self.curves[self.curves["station"] == station]):
            # With the digits of a stored curve, so that a study and `predict` on its results agree.
            levels = curve.levels.astype(np.float32).astype(float)
            if curve.has_interval:
                stated = interval if np.isnan(curve.interval) else curve.interval
                by_duration[key.duration_h] = replace(curve, levels=levels, interval=stated)
        return by_duration

    def cautions_of(self, station: str) -> list[str]:
        """Those that hold at all return periods, of one duration or more."""
        cautions: dict[str, None] = {}
        for _, cells in self.floods[self.floods["station"] == station].groupby("duration_h")["cautions"]:
            rows = [cell.split(SEPARATOR) for cell in cells]
            cautions |= dict.fromkeys(text for text in rows[0] if text and all(text in row for row in rows))
        return list(cautions)
