"""The extension of one station at one duration: its relation, and what the tables and findings say of it."""

from dataclasses import dataclass

import pandas as pd

from floodfreq.atsite.extension.move3 import AddedYears
from floodfreq.atsite.extension.relation import Relation
from floodfreq.errors import year_spans
from floodfreq.findings import Finding
from floodfreq.frames import join_parts
from floodfreq.samples.flood_years import FloodYears

# The floods of the neighbour that extends each `station`. Beside a season's, those `of_whole_year` are there too.
NEIGHBOUR_MAXIMA_TYPES = {
    "station": "str",
    "neighbour": "str",
    "duration_h": float,
    "year": "int64",
    "discharge_m3s": float,
    "of_whole_year": bool,
}
# After the station and the duration.
COLUMNS = {
    "extensions": ["neighbour", "neighbour_duration_h", "shared_years", "further_years", "correlation", "years_gained"],
    "extended_years": ["year", "discharge_m3s", "neighbour_m3s"],
}


@dataclass(frozen=True)
class Extension:
    neighbour: str
    neighbour_duration_h: float
    relation: Relation

    @classmethod
    def of(cls, own: FloodYears, duration: float, maxima: pd.DataFrame, least_correlation: float) -> "Extension":
        """From the neighbour's `maxima`, at the nearest duration among those with the most further years.

        Raises `NoExtensionError`.
        """
        is_further = ~maxima["year"].isin(own.years[own.is_gauged])
        further = is_further.groupby(maxima["duration_h"]).sum()
        # A neighbour's hourly floods are often far fewer than its daily ones.
        chosen = min(further.index[further >= 0.8 * further.max()], key=lambda hours: abs(hours - duration))
        rows = maxima[maxima["duration_h"] == chosen].sort_values("year")
        neighbour = FloodYears.gauged(rows["year"].to_numpy(), rows["discharge_m3s"].to_numpy())
        return cls(rows["neighbour"].iloc[0], chosen, Relation.of(own, neighbour, least_correlation))

    @property
    def row(self) -> tuple:
        relation = self.relation
        counts = relation.short.size, relation.further.size
        return self.neighbour, self.neighbour_duration_h, *counts, relation.correlation, max(relation.years_gained, 0)

    def finding(self, models: list[str], added: AddedYears | None = None) -> Finding:
        facts = dict(zip(COLUMNS["extensions"], self.row, strict=True))
        if added is None:
            return Finding("extended.bayes", models=models, **facts)
        return Finding("extended.move3", models=models, count=added.years.size, added=year_spans(added.years), **facts)


def neighbour_floods(station: str, maxima: pd.DataFrame, year_maxima: pd.DataFrame | None) -> pd.DataFrame:
    """Rows with the `NEIGHBOUR_MAXIMA_TYPES`, from the neighbour's own maxima and any of the whole year beside them."""
    parts = [maxima.assign(of_whole_year=False)]
    if year_maxima is not None and len(year_maxima):
        parts.append(year_maxima.assign(of_whole_year=True, discharge_m3s=year_maxima["recorded_m3s"]))
    floods = join_parts(parts).rename(columns={"station": "neighbour"})
    return floods.assign(station=station)[list(NEIGHBOUR_MAXIMA_TYPES)]
