"""The parsed records of a file of many stations, kept a file to a station, so that no batch parses it all again.

Each is named after its contents, so it can be missing but never stale.
"""

import contextlib
import json
import zipfile
from collections import defaultdict
from collections.abc import Collection, Mapping
from pathlib import Path

import numpy as np

from floodfreq.files import replacing
from floodfreq.findings import Finding
from floodfreq.io.discharge import read_discharge
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.source import Origin, Source
from floodfreq.series.record import Record


def save_stations(reading: Reading, paths: Mapping[str, Path]) -> None:
    """`paths` has each station's path."""
    records: dict[str, list[np.ndarray]] = defaultdict(list)
    findings = defaultdict(list)
    for record in reading.records:
        records[record.station] += [record.times, record.discharge_m3s]
    for finding in reading.findings:
        findings[finding.station].append([finding.kind, finding.year, finding.duration_h, finding.fields])
    for station, path in paths.items():
        if not path.exists():
            with replacing(path) as temporary, temporary.open("wb") as file:
                np.savez(file, *records[station], about=json.dumps([station, findings[station]], default=int))


def read_stations(original: Origin, paths: Collection[Path], options: ReadOptions) -> Reading:
    """These stations of the `original`, which is parsed instead if none were kept, or one is lost or damaged."""
    if paths and isinstance(original, Path):
        with contextlib.suppress(OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
            return _joined(original, paths, options)
    return read_discharge(original, options)


def _joined(original: Path, paths: Collection[Path], options: ReadOptions) -> Reading:
    reading = Reading(Source(original, "text", b""), options)
    for path in paths:
        with path.open("rb") as file, np.load(file) as stored:
            station, findings = json.loads(str(stored["about"]))
            arrays = [stored[f"arr_{index}"] for index in range(len(stored) - 1)]
        reading.records += [Record(station, *series) for series in zip(arrays[::2], arrays[1::2], strict=True)]
        for kind, year, duration_h, fields in findings:
            reading.findings.append(Finding(kind, station, year, duration_h, **fields))
    return reading
