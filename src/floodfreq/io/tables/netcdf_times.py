"""The times of a netCDF file, by the CF conventions."""

import re

import numpy as np
import pyarrow as pa

from floodfreq.arrays import Ints
from floodfreq.io.tables.intervals import interval_column, written_times
from floodfreq.io.tables.netcdf_variables import Variable
from floodfreq.io.tables.source import Source
from floodfreq.io.tables.times import parse_times

_SINCE = re.compile(r"\s*([a-z]+?)s? +since +(\d+)(?:-(\d+))?(?:-(\d+))?[ T]?([\d:]*)", re.IGNORECASE)
# As UDUNITS spells them, without the plural's s. Its months and years are of a fixed length, and so give no dates.
_SECONDS = {
    **dict.fromkeys(["day", "d"], 86400),
    **dict.fromkeys(["hour", "hr", "h"], 3600),
    **dict.fromkeys(["minute", "min"], 60),
    **dict.fromkeys(["second", "sec", "s"], 1),
    **dict.fromkeys(["millisecond", "millisec", "msec", "m"], 1e-3),
    **dict.fromkeys(["microsecond", "u"], 1e-6),
    **dict.fromkeys(["nanosecond", "n"], 1e-9),
    "week": 7 * 86400,
}
_REAL_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")


def time_variable(source: Source, variables: list[Variable]) -> Variable:
    times = [v for v in variables if len(v.dimensions) == 1 and _SINCE.match(v.text("units"))]
    if not times:
        raise source.error("no variable is a time, with units such as 'days since 2001-01-01'. Save the data as CSV.")
    # Others may say when each station opened.
    return min(times, key=lambda v: (v.name != v.dimensions[0], v.text("standard_name") != "time"))


def time_column(
    source: Source, time: Variable, variables: list[Variable], is_at_points: bool
) -> tuple[str, pa.StringArray]:
    """A column's name and cells. Where the values have bounds, the time itself may lie anywhere between those."""
    if time.text("climatology"):
        raise source.error("it holds a climatology over many years, which cannot show floods. Get the record.")
    bounds = next((v for v in variables if v.name == time.text("bounds") and v.shape == (*time.shape, 2)), None)
    if bounds is None or is_at_points:
        return "time", written_times(seconds_of(source, time, time.numbers()))
    edges = seconds_of(source, time, bounds.numbers())
    return interval_column(edges.min(axis=1), edges.max(axis=1))


def seconds_of(source: Source, time: Variable, counts: np.ndarray) -> Ints:
    """Since 1970, from counts in the units of `time`."""
    since = _SINCE.match(time.text("units"))
    assert since is not None
    step, year, month, day, clock = since.groups()
    if step.lower() not in _SECONDS:
        raise source.error(f"its times are in '{time.text('units')}'. Count them in days, hours or seconds.")
    calendar = time.text("calendar").lower() or "standard"
    # Before 1582 the standard calendar is the Julian, which NumPy does not have.
    if calendar not in _REAL_CALENDARS or (int(year) <= 1582 and calendar != "proleptic_gregorian"):
        raise source.error(
            f"its times are in '{time.text('units')}' of the {calendar} calendar. Count them from a date after 1582, "
            "in the standard one."
        )
    written = pa.array([f"{year:0>4}-{month or 1}-{day or 1} {_clock(clock)}"])
    start = parse_times(written, lambda _, problem: source.error(f"variable '{time.name}': {problem}"), None).local[0]
    # Fractions of a day are often stored with too few digits to hold the seconds.
    seconds = start + np.round(counts.astype(float) * _SECONDS[step.lower()] / 60) * 60
    if not seconds.size or not np.all(np.abs(seconds) < 5e10):
        raise source.error(f"variable '{time.name}' has missing or impossible times. Export the data again.")
    return seconds.astype(np.int64)


def _clock(text: str) -> str:
    """UDUNITS allows 0:0:0, and the hour alone."""
    hour, minute, *_ = [*text.split(":"), "", ""]
    return f"{hour:0>2}:{minute:0>2}"
