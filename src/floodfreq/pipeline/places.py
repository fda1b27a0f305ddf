"""The gauges and sites with design floods, each with all that its hydrographs and reservoirs need."""

import functools
import itertools
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

import pandas as pd

from floodfreq.atsite.models import MODELS, PEAK_FROM_DAILY, models_by
from floodfreq.curves.table import RECOMMENDED, curves_in
from floodfreq.design.columns import LABEL
from floodfreq.errors import InputError, suggest
from floodfreq.frames import by_station
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.gathering import records_in
from floodfreq.series.maxima import months_in
from floodfreq.series.record import Record
from floodfreq.structures.inflow import Inflow
from floodfreq.structures.place import Place
from floodfreq.structures.shapes import DAY_H, Shape


@dataclass(frozen=True)
class Places:
    """The tables are what the earlier steps gave under these names. Any may be empty."""

    curves: pd.DataFrame
    site_curves: pd.DataFrame
    design_floods: pd.DataFrame
    transfers: pd.DataFrame
    transferred_floods: pd.DataFrame
    site_predictions: pd.DataFrame
    annual_maxima: pd.DataFrame
    simulated_hydrographs: pd.DataFrame
    options: Analysis

    @functools.cached_property
    def _curves(self) -> dict[str, pd.DataFrame]:
        """Each place's curves of any model. A gauge goes before a site of the same name."""
        by_place = by_station(self.site_curves) | by_station(self.curves)
        return {name: curves for name, curves in by_place.items() if (curves["model"] == RECOMMENDED).any()}

    @functools.cached_property
    def _carried(self) -> dict[str, tuple[str, float]]:
        """For each site that takes a gauge's floods, that gauge and the factor."""
        return {row.site: (row.station, row.factor) for row in self.transfers.itertuples()}

    @property
    def names(self) -> list[str]:
        return sorted(self._curves)

    def require(self, names: Collection[str]) -> None:
        for name in names:
            if name not in self._curves:
                known = suggest(name, self.names) if self.names else "No station or site has any."
                raise InputError(f"There are no design floods at '{name}'. {known}")

    def each(self, names: Collection[str], records_parts: Iterable[pd.DataFrame]) -> Iterator[Place]:
        """The places with records come first, so that only one batch's records are held at a time."""
        gauges = {name: self._carried.get(name, (name,))[0] for name in names}
        for part in records_parts if gauges else ():
            records = records_in(part[part["station"].isin(gauges.values())])
            for name in [name for name, gauge in gauges.items() if gauge in records]:
                yield self._place(name, records[gauges.pop(name)])
        yield from (self._place(name, []) for name in gauges)

    def _place(self, name: str, records: list[Record]) -> Place:
        gauge, factor = self._carried.get(name, (name, 1.0))
        curves = _to_design_with(self._curves[name])
        maxima = _rows_of(self.annual_maxima, "station", gauge)
        inflow = None
        if records and len(maxima):
            rules = self.options.maxima_rules().of_season(self.options.record.choices().at(gauge).season)
            inflow = Inflow.from_records(records, maxima, rules).times(factor)
        months = {hours: months_in(rows) for hours, rows in maxima.groupby("duration_h")} if len(maxima) else {}
        floods, allowance_key = self._design_floods(name)
        climate = self.options.climate
        return Place(
            name,
            {key.duration_h: curve for key, curve in curves_in(curves)},
            has_area="unit" not in curves or bool((curves["unit"] == "m3s").all()),
            allowance=climate.stations.get(name, climate.stations.get(allowance_key, climate.factor)),
            cautions={(row.duration_h, row.return_period): row.cautions for row in floods.itertuples()},
            inflow=inflow,
            flood_months={hours: known[known > 0] for hours, known in months.items() if known.any()},
            simulated=self._simulated(gauge, factor),
        )

    def _design_floods(self, name: str) -> tuple[pd.DataFrame, str]:
        """The place's rows, and the name in their first column, under which they take their climate allowance."""
        tables = ((self.design_floods, "station"), (self.transferred_floods, "site"), (self.site_predictions, LABEL))
        for table, column in tables:
            if len(rows := _rows_of(table, column, name)):
                return rows.fillna({"cautions": ""}), str(rows.iloc[0, 0])
        return pd.DataFrame(), name

    def _simulated(self, gauge: str, factor: float) -> dict[float, list[Shape]]:
        shapes: dict[float, list[Shape]] = {}
        if len(rows := _rows_of(self.simulated_hydrographs, "station", gauge)):
            for (period, name), flood in rows.groupby(["return_period", "shape"], sort=False):
                shapes.setdefault(period, []).append(Shape(name, 1.0, factor * flood["discharge_m3s"].to_numpy()))
        return shapes


def _to_design_with(curves: pd.DataFrame) -> pd.DataFrame:
    """The recommended curves by rising duration. If all are of days, any peak that was estimated from them leads."""
    recommended = curves[curves["model"] == RECOMMENDED].sort_values("duration_h")
    if recommended["duration_h"].iloc[0] < DAY_H:
        return recommended
    peaks = (curves[curves["model"] == model] for model in models_by(PEAK_FROM_DAILY, MODELS))
    return pd.concat([*itertools.islice(filter(len, peaks), 1), recommended])


def _rows_of(table: pd.DataFrame, column: str, name: str) -> pd.DataFrame:
    """A table that no step wrote has no columns."""
    return table[table[column] == name] if len(table) else table
