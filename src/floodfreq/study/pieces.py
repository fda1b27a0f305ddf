"""The parsed records of a file of many stations, kept one station to a piece, so that no batch parses it all again.

A piece is named after its contents, so it can be missing but never stale.
"""

import dataclasses
import json
from collections import defaultdict
from collections.abc import Collection, Mapping
from pathlib import Path

import numpy as np

from floodfreq.findings import Finding
from floodfreq.io.discharge import read_discharge
from floodfreq.io.options import ReadOptions
from floodfreq.io.reading import Reading
from floodfreq.io.source import Source
from floodfreq.series.record import Record
from floodfreq.study.files import replacing


def save_pieces(reading: Reading, pieces: Mapping[str, Path]) -> None:
    """`pieces` has each station's path."""
    records: dict[str, list[np.ndarray]] = defaultdict(list)
    findings = defaultdict(list)
    for record in reading.records:
        records[record.station] += [record.times, record.discharge_m3s]
    for finding in reading.findings:
        findings[finding.station].append(dataclasses.astuple(finding))
    for station, path in pieces.items():
        if not path.exists():
            with replacing(path) as temporary, temporary.open("wb") as file:
                np.savez(file, *records[station], about=json.dumps([station, findings[station]], default=int))


def read_pieces(original: Path, pieces: Collection[Path], options: ReadOptions) -> Reading:
    """These stations of the `original`, which is parsed instead if it has no pieces or has lost one."""
    if not pieces or not all(path.exists() for path in pieces):
        return read_discharge(original, options)
    reading = Reading(Source(original, "text", b""), options)
    for path in pieces:
        with np.load(path) as piece:
            station, findings = json.loads(str(piece["about"]))
            arrays = [piece[f"arr_{index}"] for index in range(len(piece) - 1)]
        reading.records += [Record(station, *own) for own in zip(arrays[::2], arrays[1::2], strict=True)]
        reading.findings += [Finding(*row) for row in findings]
    return reading
