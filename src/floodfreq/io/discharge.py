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
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.source import Origin, load_source

# Each has `READS`, `recognises(reading)` and `read(reading)`. A file that none recognises is a plain table.
# Those that are not one table come first, since the others look at `reading.table`.
FORMATS = (
    *(peakfq, netcdf, waterml, hydapi, zrxp, threshold_peaks, winfap, watstore, peakfqsa, ehyd, mlit, hydra, camels_us),
    *(usgs, usgs_water_data, grdc, wsc, hydat, sildre, smhi, gkd, ana, hubeau, caravan),
)


def formats_read() -> dict[str, str]:
    """The name of each format, and its unit."""
    return dict(sorted(item for format_ in (*FORMATS, plain) for item in format_.READS.items()))


def read_discharge(path: Origin, options: ReadOptions) -> Reading:
    """The records or annual maxima in a file, whose format is recognised by its content."""
    source = load_source(path, options.encoding)
    reading = Reading(source, options)
    next((format_ for format_ in FORMATS if format_.recognises(reading)), plain).read(reading)
    if not reading.stations and not options.wanted:
        if "historic_peak" in {finding.code for finding in reading.findings}:
            raise source.error("it has only historic peaks, and no gauged year. Use another station.")
        raise source.error("every discharge value is missing. Export a period that has data.")
    for station in reading.stations:
        if source.guessed_encoding and not station.isascii():
            reading.note("encoding_guessed", station, encoding=source.guessed_encoding)
    return reading
