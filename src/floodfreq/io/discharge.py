"""Reading any file of discharge. To add a format, write a module like `hydra.py` and list it in `FORMATS`."""

from floodfreq.io.formats import (
    ana,
    camels_us,
    caravan,
    ehyd,
    gkd,
    grdc,
    hubeau,
    hydapi,
    hydat,
    hydra,
    mlit,
    netcdf,
    peakfq,
    peakfqsa,
    plain,
    sildre,
    smhi,
    source_results,
    threshold_peaks,
    usgs,
    usgs_water_data,
    waterml,
    watstore,
    winfap,
    wsc,
    zrxp,
)
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.options import COLUMN_OPTIONS, ReadOptions
from floodfreq.io.tables.source import Origin, load_source
from floodfreq.io.tables.table import MissingColumnError

# Each has `READS`, `recognises(reading)` and `read(reading)`. A file that none recognises is a plain table.
# Those that are not one table come first, since the others look at `reading.table`.
FORMATS = (
    *(peakfq, netcdf, waterml, hydapi, zrxp, threshold_peaks, winfap, watstore, peakfqsa, ehyd, mlit, source_results),
    *(hydra, camels_us, usgs, usgs_water_data, grdc, wsc, hydat, sildre, smhi, gkd, ana, hubeau, caravan),
)
# Only the shape of their rows shows these, so a layout that the user states comes first.
_WITHOUT_NAMES = (hydra, camels_us)
_LAYOUT_OPTIONS = ("header_row", *COLUMN_OPTIONS, "holds", "series", "missing")


def formats_read() -> dict[str, str]:
    """The name of each format, and its unit."""
    return dict(sorted(item for format_ in (*FORMATS, plain) for item in format_.READS.items()))


def read_discharge(path: Origin, options: ReadOptions) -> Reading:
    """The records or annual maxima in a file, whose format is recognised by its content."""
    options = options.for_file(path)
    source = load_source(path, options.encoding)
    stated = [name for name in _LAYOUT_OPTIONS if getattr(options, name) not in (None, ())]
    has_layout = not {"header_row", *COLUMN_OPTIONS}.isdisjoint(stated)
    reading = Reading(source, options)
    formats = [format_ for format_ in FORMATS if not (has_layout and format_ in _WITHOUT_NAMES)]
    format_ = next((format_ for format_ in formats if format_.recognises(reading)), plain)
    try:
        format_.read(reading)
    except MissingColumnError:
        # It only resembles the agency's table.
        if not has_layout or format_ is plain:
            raise
        format_, reading = plain, Reading(source, options)
        plain.read(reading)
    for name in sorted(set(stated) - reading.options_used):
        read_as = "a plain table" if format_ is plain else next(iter(format_.READS))
        reading.note_everywhere("layout_unused", option=name, file=source.path.name, format=read_as)
    if not reading.stations and not options.wanted:
        if "historic_peak" in {finding.code for finding in reading.findings}:
            raise source.error("it has only historic peaks, and no gauged year. Use another station.")
        raise source.error("every discharge value is missing. Export a period that has data.")
    for station in reading.stations:
        if source.guessed_encoding and not station.isascii():
            reading.note("encoding_guessed", station, encoding=source.guessed_encoding)
    return reading
