"""Values that belong to an interval of time, as in netCDF and WaterML, dated as a plain table would date them."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.arrays import Ints
from floodfreq.series.record import DAY, HOUR

# A day in spring may have 23 hours.
_SHORTEST_DAY = 23 * HOUR
_SHORTEST_MONTH = 28 * DAY
_SHORTEST_YEAR = 360 * DAY


def written_times(seconds: Ints) -> pa.StringArray:
    return pc.cast(pa.array(seconds, pa.timestamp("s")), pa.string())


def interval_column(starts: Ints, ends: Ints) -> tuple[str, pa.StringArray]:
    """A column's name and cells. A year is named after its end, a day or month after its middle, and a shorter
    interval after its start."""
    lengths = ends - starts
    middles = starts + lengths // 2
    if np.median(lengths) >= _SHORTEST_YEAR:
        # The year may run into the morning of 1 January.
        return "year", pc.utf8_slice_codeunits(written_times(ends - 2 * DAY), 0, len("2001"))
    if np.median(lengths) >= _SHORTEST_MONTH:
        return "time", pc.utf8_slice_codeunits(written_times(middles), 0, len("2001-12"))
    # A day from noon to noon belongs to the date on which it starts.
    return "time", written_times(np.where(lengths >= _SHORTEST_DAY, (middles - 1) // DAY * DAY, starts))
