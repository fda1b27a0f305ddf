"""Time series in OGC WaterML 2 (OGC 10-126r4)."""

import re
from collections import Counter

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.arrays import Mask
from floodfreq.io.detection.statements import quantity_of, refusal_of
from floodfreq.io.formats import plain
from floodfreq.io.inputs.codes import USGS_VALUES, Codes
from floodfreq.io.inputs.described_series import Description, check_agreement, series_to_read
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.intervals import interval_column, written_times
from floodfreq.io.tables.table import Table, as_mask
from floodfreq.io.tables.times import parse_times
from floodfreq.io.tables.waterml_points import TimeSeries, parse_series
from floodfreq.series.record import DAY

READS = {"WaterML 2": "As stated"}
# The standard's own categories of quality.
_QUALITY = {
    "estimate": ("estimated", "an estimate"),
    "suspect": ("quality_code", "suspect"),
    "poor": ("not_recommended", "of low quality, and perhaps rejected"),
    "unchecked": ("provisional", "not checked"),
    "missing": ("quality_code", "missing"),
}
_QUALITY |= {code.capitalize(): meaning for code, meaning in _QUALITY.items()}
# The Bureau of Meteorology's codes for its classes B, C, E and F. 10 is A, the best.
_BUREAU = {
    "90": ("quality_code", "compromised"),
    "110": ("estimated", "an estimate"),
    "140": ("quality_code", "of unknown quality"),
    "210": ("not_recommended", "not of release quality, or missing"),
}
_CODES = Codes({**USGS_VALUES.meanings, **_QUALITY}, ordinary=("good", "Good", "A"), pattern="[^;]+")
_CODES_OF_THE_BUREAU = Codes(_QUALITY | _BUREAU, ordinary=("good", "Good", "10"), pattern="[^;]+")


def recognises(reading: Reading) -> bool:
    return reading.source.kind == "text" and bool(re.match(rb"\s*<[?!\w]", reading.source.data[:1000]))


def read(reading: Reading) -> None:
    source = reading.source
    if b"MeasurementTimeseries" not in source.data:
        raise source.error("this is XML or HTML, but has no time series of WaterML 2. Save the data as CSV.")
    filled = [series for series in parse_series(source) if series.points]
    quantities = [quantity_of(s.about.get("variable", "")) or quantity_of(f"({s.points[0].unit})") for s in filled]
    flows = [series for series, quantity in zip(filled, quantities, strict=True) if quantity in ("discharge", None)]
    if filled and not flows:
        what = filled[0].about.get("variable") or filled[0].points[0].unit
        raise refusal_of(source, str(quantities[0]), f"'{what[:60]}'")
    if not flows:
        raise source.error("its time series have no values. Fetch a period that has data.")
    described = [_described(reading, series) for series in flows]
    for place in series_to_read(reading, described):
        _read_series(reading, flows[place], described[place].station)
    check_agreement(reading, described)


def _described(reading: Reading, series: TimeSeries) -> Description:
    ((interpolation, _),) = Counter(point.interpolation for point in series.points).most_common(1)
    is_cumulative = series.about.get("cumulative") in ("true", "1")
    station = series.about.get("station") or reading.source.stem
    return Description(station, series.about["name"], "cumulative" if is_cumulative else interpolation)


def _read_series(reading: Reading, series: TimeSeries, station: str) -> None:
    lines, *cells = zip(*series.points, strict=True)
    names = ["time", "value", "unit", "statistic", "flag"]
    table = Table(reading.source, names, [pa.array(column, pa.string()) for column in cells], np.array(lines), [])
    # A bare date names the whole day, and so does its hour 24.
    is_at_end = as_mask(pc.match_substring(table.columns[3], "prec", ignore_case=True))
    is_at_end = is_at_end & as_mask(pc.match_substring_regex(table.columns[0], r"[T ]\d"))
    if is_at_end.any() and not as_mask(pc.match_substring(table.columns[0], "T24:00")).all():
        table = _dated_by_intervals(table, is_at_end)
    table = table.with_column("station", station)
    if "variable" in series.about:
        table = table.with_column("variable", series.about["variable"])
    plain.read_arranged(reading, table, _CODES_OF_THE_BUREAU if series.about.get("agency") == "bom" else _CODES)


def _dated_by_intervals(table: Table, is_at_end: Mask) -> Table:
    """The types that end in Prec give a value for the interval that precedes its time."""
    ends = parse_times(table.columns[0], table.error, None).standard()
    distinct = np.unique(ends)
    steps = np.diff(distinct)
    usual = int(np.median(steps)) if steps.size else DAY
    previous = np.r_[distinct[0] - usual, distinct][np.searchsorted(distinct, ends)]
    if steps.size and np.mean(np.abs(steps - usual) <= usual / 9) < 0.5:
        return table.with_cells(0, written_times(np.where(is_at_end, previous, ends)))
    # In an even series, a longer step is a gap.
    starts = np.where(ends - previous > 1.2 * usual, ends - usual, previous)
    name, times = interval_column(np.where(is_at_end, starts, ends), np.where(is_at_end, ends, ends + usual))
    return table.with_cells(0, times).renamed(0, name)
