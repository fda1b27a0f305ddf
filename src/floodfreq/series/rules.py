"""The rules that turn a record into annual maxima, and their defaults. Light to import."""

from dataclasses import dataclass

# A year counts as sub-daily if this many of its days are (Barna 2024, section 3.3).
SUBDAILY_DAYS = 200


@dataclass(frozen=True)
class MaximaRules:
    """Without `durations`, daily data give 24 h and sub-daily years give 1 h as well."""

    durations: tuple[float, ...] | None = None
    year_start: int = 1
    min_days: int = 300
    max_gap_h: float = 24.0
    fill_from_daily: bool = True

    @property
    def averaging_durations(self) -> tuple[float, ...]:
        return self.durations or (1.0, 24.0)
