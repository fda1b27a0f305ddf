"""The durations of floods, in hours. Light to import."""

from collections.abc import Iterable

PEAK = 0.0
LONGEST_DURATION_H = 24.0 * 120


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
