"""Reading any file of discharge. To add a format, write a module like `hydra.py` and list it in `FORMATS`."""

from pathlib import Path

from floodfreq.io import hydra, plain
from floodfreq.io.options import ReadOptions, option
from floodfreq.io.reading import Reading
from floodfreq.io.source import load_source

# Each has `recognises(source)` and `read(reading)`. A file that none recognises is a plain table.
FORMATS = (hydra,)


def read_discharge(path: Path, options: ReadOptions) -> Reading:
    """The records or annual maxima in a file, whose format is recognised by its content."""
    source = load_source(path, options.encoding)
    reading = Reading(source, options)
    next((format_ for format_ in FORMATS if format_.recognises(source)), plain).read(reading)
    if not reading.stations:
        raise source.error("every discharge value is missing. Export a period that has data.")
    for station in reading.stations:
        if source.guessed_encoding and not station.isascii():
            detail = f"The name was read as {source.guessed_encoding}. If it is wrong, use {option('encoding')}."
            reading.note(station, "encoding_guessed", detail)
    return reading
