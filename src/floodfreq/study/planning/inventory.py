"""What each input file holds, found before any job starts and remembered while the file is unchanged.

Reading every file up front turns bad input into one early message, and the digest of each station's data lets
a rerun skip the stations that did not change, even within one large table.
"""

import dataclasses
import hashlib
import sys
from pathlib import Path

from pydantic import BaseModel, TypeAdapter, ValidationError

from floodfreq.errors import InputError, enumerate_some
from floodfreq.files import digest_of, sha256_of, write_text
from floodfreq.io.options import ReadOptions
from floodfreq.samples.durations import PEAK
from floodfreq.study.planning.digests import reader_digest
from floodfreq.study.store import folder, ownership

# Two batches of records. With fewer stations, parsing a file again costs less than keeping each station.
_MOST_PARSED_AGAIN = 64


class FileContents(BaseModel):
    """`stations` has a digest of each station's data. `durations` are those of its annual maxima.

    `companions` has the state of each other file that this one names, as a PeakFQ project names its peaks.
    """

    state: str
    sha256: str
    stations: dict[str, str]
    has_records: bool
    durations: list[float]
    areas_used: dict[str, float]
    companions: dict[str, str] = {}
    is_project: bool = False
    interval: float | None = None
    has_peak_lists: bool = False
    has_dated_maxima: bool = False
    has_monthly_maxima: bool = False
    has_subdaily_records: bool = False
    has_labels: bool = False

    @property
    def is_kept_by_station(self) -> bool:
        return not self.durations and len(self.stations) > _MOST_PARSED_AGAIN

    def parsed_path(self, station: str) -> str:
        """Its path in the results folder."""
        return f"{folder.PARSED_STATIONS}/{digest_of(station, self.stations[station], reader_digest())}.npz"


_Inventory = TypeAdapter(dict[str, FileContents])


def file_state(path: Path, *settings: object) -> str:
    """Changes whenever the file may have, or the way it is read."""
    status = path.stat()
    # A program can put a file's old time back, but not its time of change. Windows keeps no such time.
    change = sha256_of(path) if sys.platform == "win32" else status.st_ctime_ns
    return digest_of(status.st_size, status.st_mtime_ns, change, reader_digest(), settings)


def load_inventory(results: Path) -> dict[str, FileContents]:
    try:
        return _Inventory.validate_json((results / folder.INVENTORY).read_bytes())
    except (OSError, ValidationError):
        return {}


def save_inventory(results: Path, inventory: dict[str, FileContents]) -> None:
    write_text(results / folder.INVENTORY, _Inventory.dump_json(inventory).decode())
    current = {
        results / contents.parsed_path(station)
        for contents in inventory.values()
        if contents.is_kept_by_station
        for station in contents.stations
    }
    for path in set((results / folder.PARSED_STATIONS).glob("?" * 16 + ".npz")) - current:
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
        message = problems[first]
        if others:
            message += f" Also unreadable: {enumerate_some(Path(path).name for path in others)}."
        if inventory:
            message += " To go on without such files, use --skip-unreadable."
        raise InputError(message)
    return inventory, problems


def _still_holds(known: FileContents, options: ReadOptions) -> bool:
    return known.areas_used.items() <= options.areas_km2.items() and all(
        Path(path).is_file() and file_state(Path(path)) == state for path, state in known.companions.items()
    )


def inspect_file(
    path: Path, options: ReadOptions, known: FileContents | None, results: Path | None = None
) -> FileContents:
    """A file of many stations leaves their parsed records in `results`."""
    state = file_state(path, dataclasses.replace(options.for_file(path), areas_km2={}))
    if known and known.state == state and _still_holds(known, options):
        return known
    # The readers take a second to import, which a rerun with nothing to do is spared.
    from floodfreq.io.discharge import read_discharge
    from floodfreq.io.parsed_stations import save_stations
    from floodfreq.series.maxima import has_dates

    reading = read_discharge(path, options)
    digests = {station: hashlib.sha256() for station in reading.stations}
    for record in reading.records:
        digests[record.station].update(record.times.tobytes() + record.discharge_m3s.tobytes())
    for station, maxima in [*reading.maxima.items(), *reading.peak_lists.items()]:
        digests[station].update(maxima.to_csv(index=False).encode())
    for finding in reading.findings:
        digests.setdefault(finding.station, hashlib.sha256()).update(repr(finding).encode())
    for rows in [*reading.history, *reading.populations, *reading.monthly]:
        for station in set(rows["station"]) & digests.keys():
            digests[station].update(rows.to_csv(index=False).encode())
    for station in reading.settings.keys() & digests.keys():
        digests[station].update(repr(reading.settings[station]).encode())
    durations = {duration for maxima in reading.maxima.values() for duration in maxima["duration_h"]}
    contents = FileContents(
        state=state,
        sha256=sha256_of(path),
        stations={station: digest.hexdigest()[:16] for station, digest in digests.items()},
        has_records=bool(reading.records),
        durations=sorted(durations | {PEAK} if reading.peak_lists else durations),
        areas_used=reading.areas_used,
        companions={str(companion): file_state(companion) for companion in reading.companions},
        is_project=bool(reading.companions),
        interval=next((stated.get("interval") for stated in reading.settings.values()), None),
        has_peak_lists=bool(reading.peak_lists),
        has_dated_maxima=any(has_dates(maxima) for maxima in reading.maxima.values()),
        has_monthly_maxima=any(finding.code == "monthly_maxima" for finding in reading.findings),
        has_subdaily_records=not all(record.is_daily for record in reading.records),
        has_labels=bool(reading.populations),
    )
    if results and contents.is_kept_by_station:
        ownership.claim_folder(results)
        save_stations(reading, {station: results / contents.parsed_path(station) for station in contents.stations})
    return contents
