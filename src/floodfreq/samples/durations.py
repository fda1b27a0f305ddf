"""The durations of floods, in hours. Light to import."""

import re
from collections.abc import Iterable, Sequence

PEAK = 0.0
LONGEST_DURATION_H = 24.0 * 120
MOST_DURATIONS = 500
HOURS_IN = {
    **dict.fromkeys(["min", "mins", "minute", "minutes"], 1 / 60),
    **dict.fromkeys(["h", "hr", "hrs", "hour", "hours"], 1.0),
    **dict.fromkeys(["d", "day", "days"], 24.0),
    **dict.fromkeys(["w", "week", "weeks"], 168.0),
}
WITH_TIME_UNIT = re.compile(rf"(\d+(?:\.\d*)?|\.\d+)[ _-]?({'|'.join(HOURS_IN)})", re.IGNORECASE)


def stated_hours(text: str) -> float | None:
    """The hours in a duration that has its unit, as 6h and 3d do."""
    match = WITH_TIME_UNIT.fullmatch(text.strip())
    return round(float(match[1]) * HOURS_IN[match[2].lower()], 10) if match else None


def look_like_days(durations: Sequence[float]) -> bool:
    """Whether numbers such as 1, 3 and 7 were hardly meant as hours by someone who has daily data."""
    short = [duration for duration in durations if 0 < duration < 24]
    long = [duration for duration in durations if duration >= 24]
    has_whole_days = bool(long) and all(duration % 24 == 0 for duration in long)
    return len(short) > 1 and all(duration % 1 == 0 for duration in short) and not has_whole_days and 24 not in long


def check_duration(hours: float) -> float:
    """Raise ValueError unless this is 0, or a whole number of minutes within the limit."""
    if not 0 <= hours <= LONGEST_DURATION_H:
        raise ValueError(f"a duration is in hours, from 0 (the peak) to {LONGEST_DURATION_H:g}")
    if abs(hours * 60 - round(hours * 60)) > 0.05 or (hours > 0 and round(hours * 60) == 0):
        raise ValueError("a duration must be a whole number of minutes, such as 0.25 or 1.5 hours")
    return hours


def durations_label(durations: Iterable[float]) -> str:
    """A set of durations as the tables name it: `24-48-72`."""
    return "-".join(f"{duration:g}" for duration in durations)
