"""What a user can tell the readers that a file does not. Light to import."""

import fnmatch
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any, Self

# What an agency's code does to an annual peak, unless the user keeps such peaks as ordinary years.
PEAK_RULES = ("dam_failure", "opportunistic", "historic", "less_than", "greater_than", "rejected")
# Numbers that are taken for a missing value, though the file does not call them so.
MISSING_CODES = "missing_codes"
# Values outside the range that a netCDF file calls valid.
VALID_RANGE = "valid_range"
# Only bulletin17c leaves out the peaks of regulated and urbanised rivers.
KEEPABLE = (*PEAK_RULES, "regulated", MISSING_CODES, VALID_RANGE)
COLUMN_OPTIONS = ("time_columns", "station_column")
# One name or position, several with commas between them, or a tuple of them.
Choice = str | tuple[str, ...] | None


@dataclass(frozen=True)
class ReadOptions:
    """`area_km2` serves a station that `areas_km2` lacks. `durations`, `year_start` and `min_days` concern maxima.

    `keep` names those of `KEEPABLE` that are switched off.
    With `record_years`, a plain table of dated values is a list of peaks over a threshold.
    `files` has the options that differ for the files that match a pattern.
    A reader may save itself the work of stations that are not `wanted`.
    """

    unit: str | None = None
    column: Choice = None
    header_row: int | None = None
    time_columns: Choice = None
    station_column: str | None = None
    holds: str | None = None
    series: Choice = None
    missing: tuple[float, ...] = ()
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    keep: tuple[str, ...] = ()
    record_years: float | None = None
    files: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    takes_peak_lists: bool = False
    area_km2: float | None = None
    areas_km2: Mapping[str, float] = field(default_factory=dict)
    durations: tuple[float, ...] | None = None
    year_start: int | None = None
    min_days: int = 0
    wanted: Callable[[str], bool] | None = None

    def for_file(self, path: object) -> Self:
        """With the file's own options. Where several patterns match it, the last one's come first."""
        own_options: dict[str, Any] = {}
        for pattern, stated in self.files.items():
            if isinstance(path, PurePath) and is_matched_by(path, pattern):
                own_options |= stated
        return replace(self, files={}, **own_options)

    def for_other_table(self, path: object) -> Self:
        """For catchments, history and the like. A header row that is stated for all files is that of the discharge."""
        return replace(self, header_row=None).for_file(path)


def is_matched_by(path: PurePath, pattern: str) -> bool:
    """Whether the path ends as the pattern does, so that a study's folder can be moved."""
    parts = [part for part in pattern.replace("\\", "/").split("/") if part not in ("", ".", "..", "~")]
    if not 0 < len(parts) <= len(path.parts):
        return False
    pairs = zip(reversed(path.parts), reversed(parts), strict=False)
    return all(name == part or fnmatch.fnmatchcase(name, part) for name, part in pairs)


def each_chosen(choice: Choice, is_known: Callable[[str], object]) -> list[str]:
    """The names in a choice. A text with commas is one name if that `is_known`."""
    if not isinstance(choice, str):
        return list(choice or ())
    if is_known(choice):
        return [choice]
    return [part.strip() for part in choice.split(",") if part.strip()]
