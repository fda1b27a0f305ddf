"""The rules that turn a record into annual maxima, and their defaults. Light to import."""

from dataclasses import dataclass

PEAK = 0.0
LONGEST_DURATION_H = 24.0 * 120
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


def check_duration(hours: float) -> float:
    """Raise ValueError unless this is 0, or a whole number of minutes within the limit."""
    if not 0 <= hours <= LONGEST_DURATION_H:
        raise ValueError(f"a duration is in hours, from 0 (the peak) to {LONGEST_DURATION_H:g}")
    if abs(hours * 60 - round(hours * 60)) > 0.05 or (hours > 0 and round(hours * 60) == 0):
        raise ValueError("a duration must be a whole number of minutes, such as 0.25 or 1.5 hours")
    return hours
