"""What a user can tell the readers that a file does not. Light to import."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

# What an agency's code does to an annual peak, unless the user keeps such peaks as ordinary years.
PEAK_RULES = ("dam_failure", "opportunistic", "historic", "less_than", "greater_than", "rejected")
# Only bulletin17c leaves out the peaks of regulated and urbanised rivers.
KEEPABLE = (*PEAK_RULES, "regulated")


@dataclass(frozen=True)
class ReadOptions:
    """`area_km2` serves a station that `areas_km2` lacks. `durations` and `year_start` label maxima.

    `keep` names those of `KEEPABLE` that are switched off.
    With `record_years`, a plain table of dated values is a list of peaks over a threshold.
    A reader may save itself the work of stations that are not `wanted`.
    """

    unit: str | None = None
    column: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    keep: tuple[str, ...] = ()
    record_years: float | None = None
    takes_peak_lists: bool = False
    area_km2: float | None = None
    areas_km2: Mapping[str, float] = field(default_factory=dict)
    durations: tuple[float, ...] | None = None
    year_start: int | None = None
    wanted: Callable[[str], bool] | None = None
