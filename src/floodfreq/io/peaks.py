"""Annual peaks that are listed by date: their years and times."""

import calendar

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints
from floodfreq.io.reading import Reading
from floodfreq.io.times import Times
from floodfreq.io.units import Unit
from floodfreq.series.record import DAY, format_time
from floodfreq.series.rules import PEAK
from floodfreq.series.years import water_year


def peak_years(times: Times, year_start: int) -> Ints:
    """The water year of each peak. One that is dated by its year alone keeps that year."""
    days = times.local // DAY
    return np.where(times.precision == 0, water_year(days, 1), water_year(days, year_start))


def peak_times(times: Times) -> np.ndarray:
    """Each time as text, with no more precision than it was given with."""
    lengths = np.where(times.local % DAY > 0, 16, np.array([4, 7, 10])[times.precision])
    return np.array([format_time(time)[:length] for time, length in zip(times.local, lengths, strict=True)])


def add_agency_peaks(
    reading: Reading, station: str, years: Ints, times: Times, values: Floats, lines: Ints, unit: Unit, year_start: int
) -> None:
    """Instantaneous peaks that an agency chose by its own water year, which cannot be changed afterwards."""
    rows = pd.DataFrame({"year": years, "duration_h": PEAK, "value": values, "time": peak_times(times), "line": lines})
    rows = rows.sort_values(["year", "value"], ascending=[True, False])
    for row in rows[rows.duplicated("year")].dropna().itertuples():
        detail = f"The file has a second, smaller peak in this year, on {row.time}. It is left out."
        reading.note(station, "conflicting_times", detail, row.year)
    reading.add_maxima(station, rows.drop_duplicates("year"), unit)
    if reading.options.year_start not in (None, year_start):
        detail = f"The agency's years start in {calendar.month_name[year_start]}, and its peaks keep those years."
        reading.note(station, "year_start_kept", detail)
