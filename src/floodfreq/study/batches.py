"""Batches of stations, so that start-up does not dominate the jobs.

A batch holds the stations whose hashes start with its bits, and splits in two when it outgrows the batch size.
Adding a station therefore changes its own batch and no other.
"""

import hashlib
import math
from collections.abc import Iterable

from pydantic import BaseModel

from floodfreq.study import folder
from floodfreq.study.datasets.registry import Dataset
from floodfreq.study.inventory import FileContents, digest_of
from floodfreq.study.paths import InputFile

_ROOT = "b"
_WITH_RECORDS, _WITH_MAXIMA = 32, 128
# Once there are eight batches to share among cores, more of them mainly add start-up.
_EIGHTH, _LATER_WITH_MAXIMA = len(_ROOT) + 3, 256


def _address(station: str) -> str:
    return _ROOT + f"{int.from_bytes(hashlib.sha256(station.encode()).digest()[:8]):064b}"


def in_batch(station: str, batch: str) -> bool:
    return _address(station).startswith(batch)


def make_batches(stations: Iterable[str], size: int, unnamed: int = 0, later_size: int = 0) -> dict[str, list[str]]:
    """Each batch's stations. Room is left for `unnamed` more, whose names are not known yet.

    A batch that has been split three times may grow to `later_size`.
    """
    least_bits = math.ceil(math.log2(max(unnamed / size, 1)))
    addresses = {station: _address(station) for station in sorted(set(stations))}

    def split(batch: str, members: list[str]) -> dict[str, list[str]]:
        if len(members) <= max(size, later_size * (len(batch) >= _EIGHTH)) and len(batch) > least_bits:
            return {batch: members} if members or unnamed else {}
        halves = (split(batch + bit, [s for s in members if addresses[s][len(batch)] == bit]) for bit in "01")
        return next(halves) | next(halves)

    return split(_ROOT, list(addresses))


class Batch(BaseModel):
    """`pieces` has, for each of the `files` that has any, those of this batch's stations."""

    files: list[str]
    pieces: dict[str, list[str]]
    digest: str
    areas_km2: dict[str, float]
    has_records: bool


def _stations_of(path: str, inventory: dict[str, FileContents], dataset: Dataset | None) -> list[str]:
    """Empty for a data set's table, which is not written yet."""
    provided = dataset.provides.get(path.removeprefix(f"{folder.DATA}/")) if dataset else None
    return list(inventory[path].stations) if path in inventory else [provided] if provided else []


def record_files(
    sources: list[str], inventory: dict[str, FileContents], dataset: Dataset | None
) -> dict[str, list[InputFile]]:
    """The files with each station's records. Their digests follow that station's data alone."""
    files: dict[str, list[InputFile]] = {}
    for path in (own for own in sources if own not in inventory or inventory[own].has_records):
        for station in _stations_of(path, inventory, dataset):
            digest = inventory[path].stations[station] if path in inventory else ""
            files.setdefault(station, []).append(InputFile(path=path, digest=digest))
    return files


def plan_batches(
    sources: list[str], inventory: dict[str, FileContents], dataset: Dataset | None, size: int | None
) -> dict[str, Batch]:
    files_of: dict[str, list[str]] = {}
    everywhere = []
    for path in sources:
        stations = _stations_of(path, inventory, dataset)
        everywhere += [] if stations else [path]
        for station in stations:
            files_of.setdefault(station, []).append(path)
    has_records = any(contents.has_records for contents in inventory.values()) or bool(
        dataset and any(dataset.provides.values())
    )
    first, later = (size or _WITH_RECORDS, 0) if size or has_records else (_WITH_MAXIMA, _LATER_WITH_MAXIMA)
    batches = {}
    for name, members in make_batches(
        files_of, first, dataset.stations if dataset and everywhere else 0, later
    ).items():
        pairs = [(station, path) for station in members for path in files_of[station]]
        users = [(station, inventory[path]) for station, path in pairs if path in inventory]
        pieces: dict[str, list[str]] = {}
        for station, path in pairs:
            if path in inventory and inventory[path].has_pieces:
                pieces.setdefault(path, []).append(inventory[path].piece(station))
        batches[name] = Batch(
            files=sorted({path for _, path in pairs} | set(everywhere)),
            pieces=pieces,
            digest=digest_of([(station, contents.stations[station]) for station, contents in users]),
            areas_km2={station: own.areas_used[station] for station, own in users if station in own.areas_used},
            has_records=any(path not in inventory or inventory[path].has_records for _, path in pairs),
        )
    return batches
