"""Water years. Each is named after the calendar year in which it ends."""

import numpy as np

from floodfreq.arrays import Ints

MONTH_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def water_year(days: Ints, year_start: int) -> Ints:
    """The water year of each day since 1970, for years that start on the first of month `year_start`."""
    months = days.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)
    return 1970 + (months + (13 - year_start) % 12) // 12


def first_day(years: Ints, year_start: int, months_later: int = 0) -> Ints:
    """The day since 1970 on which each water year starts, or a later month of it."""
    months = (years - 1970) * 12 - (13 - year_start) % 12 + months_later
    return months.astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)


def month_of(days: Ints) -> Ints:
    """The month, from 1 to 12, of each day since 1970."""
    return days.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64) % 12 + 1
