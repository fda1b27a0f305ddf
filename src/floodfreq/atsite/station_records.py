"""What the fits know of each record besides its floods: the years left out, its rating and its neighbour."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from floodfreq.errors import InputError
from floodfreq.frames import join_parts, typed_table
from floodfreq.samples.choices import RecordChoice, RecordChoices
from floodfreq.samples.flood_years import FloodYears, is_numbered
from floodfreq.samples.ratings import RATING_TYPES, Ratings, RecordDraws

# The name of the rating whose error an option gives.
_WHOLE_RECORD = "all years"


@dataclass(frozen=True)
class StationRecord:
    """Each table has the station's own rows, or is None."""

    station: str
    choice: RecordChoice
    excluded_years: pd.DataFrame | None = None
    ratings: pd.DataFrame | None = None
    record_ratios: pd.DataFrame | None = None
    neighbour_maxima: pd.DataFrame | None = None

    @property
    def is_plain(self) -> bool:
        """Whether one fit will do: the rating is taken as exact, and no neighbour extends the record."""
        tables = self.ratings, self.record_ratios, self.neighbour_maxima
        return not self.choice.rating_error and all(table is None for table in tables)

    def without_left_out(self, years: FloodYears) -> FloodYears:
        """A year that is left out must not come back through the history. Its earlier years stay."""
        if not self.choice.years.is_made:
            return years
        gauged = years.years[years.is_gauged]
        first = gauged.min() if self.excluded_years is None else min(gauged.min(), self.excluded_years["year"].min())
        is_earlier = (years.years < first) & ~self.choice.years.excludes(years.years)
        return years.select(is_earlier | self.choice.years.keeps(years.years))

    def errors(self, years: FloodYears, duration: float) -> Ratings | RecordDraws | None:
        """None where the rating is taken as exact."""
        parts = [] if self.ratings is None else [self.ratings]
        if self.choice.rating_error:
            row = (self.station, _WHOLE_RECORD, np.nan, np.nan, self.choice.rating_above, self.choice.rating_error)
            parts.append(typed_table([row], RATING_TYPES))
        if self.record_ratios is not None:
            if parts:
                raise InputError(
                    f"Station {self.station} has both draws of its record and an error of its rating. The draws "
                    "already carry that error, so give only one of them."
                )
            return RecordDraws.of(self.record_ratios, duration)
        if self.ratings is not None and is_numbered(years.years):
            raise InputError(
                f"Station {self.station}: its maxima have no years to match the ratings' periods. Add them."
            )
        return Ratings.of(join_parts(parts), years.years) if parts else None


@dataclass(frozen=True)
class StationRecords:
    """`tables` has, under the name of a field of `StationRecord`, each station's rows."""

    choices: RecordChoices = field(default_factory=RecordChoices)
    tables: Mapping[str, Mapping[str, pd.DataFrame]] = field(default_factory=dict)

    def at(self, station: str) -> StationRecord:
        return StationRecord(
            station, self.choices.at(station), **{name: rows.get(station) for name, rows in self.tables.items()}
        )
