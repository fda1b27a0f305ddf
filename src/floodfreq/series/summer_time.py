"""Records on a clock that is put back in autumn, with no offsets to say so."""

import numpy as np

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.samples.years import month_of
from floodfreq.series.record import DAY, HOUR

# Clocks go back in the autumn of either hemisphere.
_AUTUMN_MONTHS = (2, 3, 4, 9, 10, 11)
_USUAL_SUMMER = 210 * DAY
_LONGEST_SUMMER = 300 * DAY


def to_standard_time(times: Ints, values: Floats) -> tuple[Ints, int]:
    """The times, in the file's order, with each summer moved an hour back; and the number of such summers.

    The hour that autumn repeats then fills the one that spring skipped, and both of its readings are kept.
    """
    if times.size < 4 or np.all(times[1:] > times[:-1]):
        return times, 0
    if np.count_nonzero(times[1:] < times[:-1]) > times.size / 2:
        standard, summers = to_standard_time(times[::-1], values[::-1])
        return standard[::-1], summers
    steps = np.diff(times)
    repeats = np.flatnonzero((steps <= 0) & (steps > -HOUR)) + 1
    repeats = repeats[_is_sunday_night(times[repeats])]
    repeats = repeats[np.isin(month_of(times[repeats] // DAY), _AUTUMN_MONTHS)]
    nights = (times[repeats] + HOUR) // DAY
    standard, summers = times.copy(), 0
    for night in np.unique(nights):
        if (summer := _summer_before(times, values, steps, repeats[nights == night])) is not None:
            standard[summer] -= HOUR
            summers += 1
    return standard, summers


def _is_sunday_night(times: Ints) -> Mask:
    """From 23:00 on Saturday to 04:00. The first of January 1970 was a Thursday."""
    return (times + HOUR - 3 * DAY) % (7 * DAY) <= 5 * HOUR


def _summer_before(times: Ints, values: Floats, steps: Ints, repeats: Ints) -> Ints | None:
    """The rows in summer time, or None if these `repeats` of one night are ordinary duplicates."""
    first, last = repeats[0], repeats[-1]
    around = np.r_[steps[max(first - 7, 0) : first - 1], steps[last : last + 6]]
    if times[last] - times[first] >= HOUR or not around.size or around.min() <= 0 or np.median(around) > HOUR:
        return None
    age = times[first] - times[:first]
    gaps = np.flatnonzero((steps[: first - 1] > HOUR) & (age[1:] < _LONGEST_SUMMER))
    spring = gaps[_is_sunday_night(times[gaps + 1]) & (steps[gaps] <= 2 * HOUR) & (age[gaps] > 100 * DAY)]
    if not spring.size and np.all(steps[repeats - 1] == 0) and np.array_equal(values[repeats], values[repeats - 1]):
        return None
    # Where spring's skipped hour is not seen, another gap or the record's start gives the room.
    gaps = spring if spring.size else gaps
    start = gaps[np.argmin(np.abs(age[gaps] - _USUAL_SUMMER))] + 1 if gaps.size else 0
    # In a file that was sorted, the readings of the two hours alternate.
    return np.r_[np.arange(start, first), repeats[1:] - 1]
