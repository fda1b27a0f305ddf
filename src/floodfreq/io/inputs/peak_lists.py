"""Lists of peaks over a threshold, with the time in which they were observed."""

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.units import Unit
from floodfreq.option_names import option
from floodfreq.samples.peaks import DAYS_A_YEAR, PEAK_LIST_TYPES

_MOST_A_YEAR = 50


def add_peak_list(
    reading: Reading,
    station: str,
    days: Ints,
    values: Floats,
    unit: Unit | None,
    years: float,
    threshold: float | None = None,
) -> None:
    """The user's `record_years` come before the file's `years`. Without a `threshold` the list is taken to be complete
    above its smallest peak."""
    days, values, years = days[values > 0], values[values > 0], reading.options.record_years or years
    if not values.size or not years > 0:
        raise reading.source.error(f"station {station} has no peak within its record. Fetch the file again.")
    if values.size > _MOST_A_YEAR * years:
        raise reading.source.error(
            f"station {station} has {values.size / years:.0f} values a year, as a record has and no list of peaks. "
            f"Leave out {option('record_years')}."
        )
    if years < np.unique(days // DAYS_A_YEAR).size / 2 - 1:
        raise reading.source.error(
            f"the peaks of {station} fall in far more than {years:g} years. Correct {option('record_years')}."
        )
    lowest = threshold if threshold is not None and threshold >= 0 else values.min()
    flows = reading.to_m3s(station, np.r_[values, lowest], unit)
    rows = pd.DataFrame({"station": station, "day": days, "discharge_m3s": flows[:-1], "threshold_m3s": flows[-1]})
    reading.peak_lists[station] = rows.assign(years=years).drop_duplicates().astype(PEAK_LIST_TYPES)
