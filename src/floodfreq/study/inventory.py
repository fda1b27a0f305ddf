"""What each input file holds, found before any job starts and remembered while the file is unchanged.

Reading every file up front turns bad input into one early message, and the digest of each station's data lets
a rerun skip the stations that did not change, even within one large table.
"""

import dataclasses
import hashlib
import json
from pathlib import Path

from pydantic import BaseModel, TypeAdapter, ValidationError

from floodfreq.errors import InputError, enumerate_some
from floodfreq.io.options import ReadOptions
from floodfreq.study import folder, ownership
from floodfreq.study.files import sha256_of, write_text
from floodfreq.study.installation import code_digest

# Two batches of records. With fewer stations, parsing a file again costs less than keeping its pieces.
_MOST_WITHOUT_PIECES = 64


class FileContents(BaseModel):
    """`stations` has a digest of each station's data. `durations` are those of its annual maxima."""

    state: str
    sha256: str
    stations: dict[str, str]
    has_records: bool
    durations: list[float]
    areas_used: dict[str, float]

    @property
    def has_pieces(self) -> bool:
        return not self.durations and len(self.stations) > _MOST_WITHOUT_PIECES

    def piece(self, station: str) -> str:
        """Its path in the results folder."""
        return f"{folder.PIECES}/{digest_of(station, self.stations[station], code_digest())}.npz"


_Inventory = TypeAdapter(dict[str, FileContents])


def digest_of(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=str).encode()).hexdigest()[:16]


def file_state(path: Path, *settings: object) -> str:
    """Changes whenever the file may have, or the way it is read."""
    status = path.stat()
    return digest_of(status.st_size, status.st_mtime_ns, status.st_ctime_ns, code_digest(), settings)


def load_inventory(results: Path) -> dict[str, FileContents]:
    try:
        return _Inventory.validate_json((results / folder.INVENTORY).read_bytes())
    except (OSError, ValidationError):
        return {}


def save_inventory(results: Path, inventory: dict[str, FileContents]) -> None:
    write_text(results / folder.INVENTORY, _Inventory.dump_json(inventory).decode())
    current = {results / own.piece(station) for own in inventory.values() if own.has_pieces for station in own.stations}
    for path in set((results / folder.PIECES).glob("?" * 16 + ".npz")) - current:
        path.unlink(missing_ok=True)


def inspect_files(
    paths: list[str], options: ReadOptions, known: dict[str, FileContents], skip_unreadable: bool, results: Path
) -> tuple[dict[str, FileContents], dict[str, str]]:
    """The contents of each file, and what is wrong with each that is skipped."""
    inventory, problems = {}, {}
    for path in paths:
        try:
            inventory[path] = inspect_file(Path(path), options, known.get(path), results)
        except InputError as error:
            problems[path] = str(error)
    if problems and not (skip_unreadable and inventory):
        first, *others = problems
        more = f" Also unreadable: {enumerate_some(Path(path).name for path in others)}." * bool(others)
        remedy = " To go on without such files, use --skip-unreadable." * bool(inventory)
        raise InputError(problems[first] + more + remedy)
    return inventory, problems


def inspect_file(
    path: Path, options: ReadOptions, known: FileContents | None, results: Path | None = None
) -> FileContents:
    """A file of many stations leaves its pieces in `results`."""
    state = file_state(path, dataclasses.replace(options, areas_km2={}))
    if known and known.state == state and known.areas_used.items() <= options.areas_km2.items():
        return known
    # The readers take a second to import, which a rerun with nothing to do is spared.
    from floodfreq.io.discharge import read_discharge
    from floodfreq.study.pieces import save_pieces

    reading = read_discharge(path, options)
    digests = {station: hashlib.sha256() for station in reading.stations}
    for record in reading.records:
        digests[record.station].update(record.times.tobytes() + record.discharge_m3s.tobytes())
    for station, maxima in reading.maxima.items():
        digests[station].update(maxima.to_csv(index=False).encode())
    for finding in reading.findings:
        digests.setdefault(finding.station, hashlib.sha256()).update(repr(finding).encode())
    contents = FileContents(
        state=state,
        sha256=sha256_of(path),
        stations={station: digest.hexdigest()[:16] for station, digest in digests.items()},
        has_records=bool(reading.records),
        durations=sorted({duration for maxima in reading.maxima.values() for duration in maxima["duration_h"]}),
        areas_used=reading.areas_used,
    )
    if results and contents.has_pieces:
        ownership.claim_folder(results)
        save_pieces(reading, {station: results / contents.piece(station) for station in contents.stations})
    return contents
