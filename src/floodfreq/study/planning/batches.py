"""Batches of stations, so that start-up does not dominate the jobs.

A batch holds the stations whose hashes start with its bits, and splits in two when it outgrows the batch size.
Adding a station therefore changes its own batch and no other.
"""

import math
from collections.abc import Iterable

from floodfreq.files import digest_of
from floodfreq.pipeline.batch_names import ROOT_BATCH, address_of
from floodfreq.pipeline.scope import Batch, InputFile
from floodfreq.study.datasets.registry import DATA_FOLDER, Dataset
from floodfreq.study.planning.inventory import FileContents

_WITH_RECORDS = 32
_WITH_MAXIMA = 128
# Once there are eight batches to share among cores, more of them mainly add start-up.
_EIGHTH = len(ROOT_BATCH) + 3
_LATER_WITH_MAXIMA = 256


def make_batches(stations: Iterable[str], size: int, unnamed: int = 0, later_size: int = 0) -> dict[str, list[str]]:
    """Each batch's stations. Room is left for `unnamed` more, whose names are not known yet.

    A batch that has been split three times may grow to `later_size`.
    """
    least_bits = math.ceil(math.log2(max(unnamed / size, 1)))
    addresses = {station: address_of(station) for station in sorted(set(stations))}

    def split(batch: str, members: list[str]) -> dict[str, list[str]]:
        most = max(size, later_size) if len(batch) >= _EIGHTH else size
        if len(members) <= most and len(batch) > least_bits:
            return {batch: members} if members or unnamed else {}
        halves = (split(batch + bit, [s for s in members if addresses[s][len(batch)] == bit]) for bit in "01")
        return next(halves) | next(halves)

    return split(ROOT_BATCH, list(addresses))


def _stations_of(path: str, inventory: dict[str, FileContents], dataset: Dataset | None) -> list[str]:
    """Empty for a data set's table, which is not written yet."""
    if path in inventory:
        return list(inventory[path].stations)
    station = dataset.provides.get(path.removeprefix(f"{DATA_FOLDER}/")) if dataset else None
    return [station] if station else []


def record_files(
    sources: list[str], inventory: dict[str, FileContents], dataset: Dataset | None
) -> dict[str, list[InputFile]]:
    """The files with each station's records. Their digests follow that station's data alone."""
    files: dict[str, list[InputFile]] = {}
    for path in sources:
        if path in inventory and not inventory[path].has_records:
            continue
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
        if not stations:
            everywhere.append(path)
        for station in stations:
            files_of.setdefault(station, []).append(path)
    has_records = any(contents.has_records for contents in inventory.values()) or bool(
        dataset and any(dataset.provides.values())
    )
    first, later = (size or _WITH_RECORDS, 0) if size or has_records else (_WITH_MAXIMA, _LATER_WITH_MAXIMA)
    batches = {}
    unnamed = dataset.stations if dataset and everywhere else 0
    for name, members in make_batches(files_of, first, unnamed, later).items():
        pairs = [(station, path) for station in members for path in files_of[station]]
        users = [(station, inventory[path]) for station, path in pairs if path in inventory]
        parsed: dict[str, list[str]] = {}
        for station, path in pairs:
            if path in inventory and inventory[path].is_kept_by_station:
                parsed.setdefault(path, []).append(inventory[path].parsed_path(station))
        batches[name] = Batch(
            files=sorted({path for _, path in pairs} | set(everywhere)),
            parsed=parsed,
            digest=digest_of([(station, contents.stations[station]) for station, contents in users]),
            areas_km2={
                station: contents.areas_used[station] for station, contents in users if station in contents.areas_used
            },
            has_records=any(path not in inventory or inventory[path].has_records for _, path in pairs),
        )
    return batches
