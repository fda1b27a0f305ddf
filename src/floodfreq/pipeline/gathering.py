"""The contents of several files, station by station."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from floodfreq.errors import InputError, enumerate_some
from floodfreq.findings import Finding
from floodfreq.frames import join_parts, typed_table
from floodfreq.io.discharge import read_discharge
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.source import Origin
from floodfreq.pipeline.file_settings import settings_table
from floodfreq.samples.peaks import PEAK_LIST_TYPES
from floodfreq.series.history import history_table
from floodfreq.series.maxima import MAXIMA_TYPES
from floodfreq.series.record import Record, join_records
from floodfreq.series.screen_records import screen_records

_KEY = ["station", "duration_h", "year"]
_LABELLED_TYPES = {"station": "str", "duration_h": float, "year": "int64", "population": "str", "discharge_m3s": float}


@dataclass(frozen=True)
class Gathered:
    """Each station's joined records, and the annual maxima, history and settings that files gave as such."""

    records: dict[str, list[Record]]
    maxima: pd.DataFrame
    findings: list[Finding]
    history: pd.DataFrame
    settings: pd.DataFrame
    peak_lists: pd.DataFrame
    populations: pd.DataFrame
    monthly: pd.DataFrame


def gather(
    readings: Iterable[Reading], year_start: int, wanted: Callable[[str], bool] = lambda station: True
) -> Gathered:
    parts = defaultdict(list)
    files = defaultdict(list)
    tables = [typed_table([], MAXIMA_TYPES)]
    findings, history, settings = [], [], []
    labelled = [typed_table([], _LABELLED_TYPES)]
    monthly = [typed_table([], MAXIMA_TYPES)]
    lists: dict[str, pd.DataFrame] = {}
    for reading in readings:
        for station in filter(wanted, reading.stations):
            files[station].append(reading.source.path)
        for record in reading.records:
            if wanted(record.station):
                parts[record.station].append(record)
        tables += [table for station, table in reading.maxima.items() if wanted(station)]
        history += [rows for rows in reading.history if len(rows) and wanted(rows["station"].iloc[0])]
        labelled += [rows for rows in reading.populations if wanted(rows["station"].iloc[0])]
        monthly += [rows.astype(MAXIMA_TYPES) for rows in reading.monthly if wanted(rows["station"].iloc[0])]
        for station in filter(wanted, reading.peak_lists):
            if not lists.setdefault(station, reading.peak_lists[station]).equals(reading.peak_lists[station]):
                raise reading.source.error(f"station {station} has a list of peaks in another file too. Keep one.")
        settings += [(station, stated) for station, stated in reading.settings.items() if wanted(station)]
        findings += [finding for finding in reading.findings if wanted(finding.station)]
    records = {}
    for station in sorted(parts):
        try:
            records[station], repairs = join_records(parts[station])
        except InputError as error:
            raise InputError(f"{enumerate_some(files[station])}: {error}") from None
        findings += repairs + screen_records(records[station], year_start)
    maxima = pd.concat(tables, ignore_index=True).drop_duplicates([*_KEY, "discharge_m3s"])
    if len(repeated := maxima[maxima.duplicated(_KEY)]):
        row = next(repeated.itertuples())
        raise InputError(
            f"{enumerate_some(files[row.station])}: these files give different maxima for station {row.station} in "
            f"{row.year}. Keep one of them, or give the stations different names."
        )
    stated = settings_table(settings).drop_duplicates()
    if len(twice := stated[stated.duplicated("station")]):
        station = twice["station"].iloc[0]
        raise InputError(
            f"{enumerate_some(files[station])}: these files give different options for station {station}. Analyse "
            "them one at a time."
        )
    peak_lists = pd.concat([typed_table([], PEAK_LIST_TYPES), *lists.values()], ignore_index=True)
    known_history = history_table(history).drop_duplicates(ignore_index=True)
    populations = join_parts(labelled, list(_LABELLED_TYPES)).drop_duplicates([*_KEY, "population"])
    months = join_parts(monthly, list(MAXIMA_TYPES)).drop_duplicates()
    return Gathered(records, maxima, findings, known_history, stated, peak_lists, populations, months)


def records_of(station: str, paths: Sequence[Origin], options: ReadOptions) -> tuple[list[Record], list[Finding]]:
    """One station's joined records. A file of one station alone is taken to be this one, whatever it calls it."""
    readings = [read_discharge(path, options) for path in paths]
    for reading in readings:
        if len(reading.stations) == 1:
            reading.records = [replace(record, station=station) for record in reading.records]
            reading.findings = [finding.at(station) for finding in reading.findings]
        if not any(record.station == station for record in reading.records):
            raise reading.source.error(f"it has no record of {station}, only of {enumerate_some(reading.stations)}.")
    gathered = gather(readings, options.year_start or 1, lambda name: name == station)
    return gathered.records.get(station, []), gathered.findings


def records_table(records: Mapping[str, list[Record]]) -> pd.DataFrame:
    """A row for each record, with its times and values as arrays."""
    rows = [(record.station, record.times, record.discharge_m3s) for group in records.values() for record in group]
    return pd.DataFrame(rows, columns=["station", "times", "discharge_m3s"])


def records_in(table: pd.DataFrame) -> dict[str, list[Record]]:
    records = defaultdict(list)
    for station, times, discharge in table.itertuples(index=False):
        # Arrays that were read from a file cannot be written to, and the kernels are compiled for those that can.
        arrays = (np.require(times, requirements="W"), np.require(discharge, float, "W"))
        records[station].append(Record(station, *arrays))
    return dict(records)
