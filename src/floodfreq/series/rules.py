"""The rules that turn a record into annual maxima, and their defaults. Light to import."""

import math
from dataclasses import dataclass, replace
from typing import Self

from floodfreq.samples.choices import Season

# A year counts as sub-daily if this many of its days are (Barna 2024, section 3.3).
SUBDAILY_DAYS = 200
# In hours: the default for hydrographs and reservoirs, which need the volumes of a whole flood.
STRUCTURE_DURATIONS = (1.0, 6.0, 12.0, 24.0, 48.0, 72.0, 120.0, 168.0, 240.0, 360.0, 720.0)


@dataclass(frozen=True)
class MaximaRules:
    """Without `durations`, records give the `default_durations`: those under 24 h in sub-daily years alone.

    With a `season`, only the days of its months count.
    """

    durations: tuple[float, ...] | None = None
    year_start: int = 1
    min_days: int = 300
    max_gap_h: float = 24.0
    fill_from_daily: bool = True
    season: Season | None = None
    default_durations: tuple[float, ...] = (1.0, 24.0)

    def of_season(self, season: Season | None) -> Self:
        """A season that spans the start of the year starts a year of its own, which is named after its end."""
        if season is None:
            return self
        return replace(self, season=season, year_start=season.year_start(self.year_start))

    @property
    def needed_days(self) -> int:
        """A season needs the same share of its days as a year does."""
        return self.min_days if self.season is None else math.ceil(min(self.min_days, 365) * self.season.share - 1e-9)

    @property
    def averaging_durations(self) -> tuple[float, ...]:
        return self.durations or self.default_durations
