"""Reading any file of discharge. To add a format, write a module like `hydra.py` and list it in `FORMATS`."""

from pathlib import Path

from floodfreq.io import camels_us, caravan, grdc, hydapi, hydra, plain, sildre, smhi, usgs, winfap, wsc
from floodfreq.io.options import ReadOptions, option
from floodfreq.io.reading import Reading
from floodfreq.io.source import load_source

# Each has `recognises(reading)` and `read(reading)`. A file that none recognises is a plain table.
# Those that are not one table come first, since the others look at `reading.table`.
FORMATS = (hydapi, winfap, hydra, camels_us, usgs, grdc, wsc, sildre, smhi, caravan)


def read_discharge(path: Path, options: ReadOptions) -> Reading:
    """The records or annual maxima in a file, whose format is recognised by its content."""
    source = load_source(path, options.encoding)
    reading = Reading(source, options)
    next((format_ for format_ in FORMATS if format_.recognises(reading)), plain).read(reading)
    if not reading.stations and not options.wanted:
        raise source.error("every discharge value is missing. Export a period that has data.")
    for station in reading.stations:
        if source.guessed_encoding and not station.isascii():
            detail = f"The name was read as {source.guessed_encoding}. If it is wrong, use {option('encoding')}."
            reading.note(station, "encoding_guessed", detail)
    return reading
