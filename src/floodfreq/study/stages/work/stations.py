"""From the contents of files to annual maxima and fits, station by station. Studies and single commands share this."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from floodfreq.atsite.fit_rows import AtSiteFits
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.stations import fit_stations
from floodfreq.errors import InputError, enumerate_some
from floodfreq.findings import Finding
from floodfreq.io.discharge import read_discharge
from floodfreq.io.options import ReadOptions
from floodfreq.io.reading import Reading
from floodfreq.samples.peaks import PEAK_LIST_TYPES
from floodfreq.series.history import history_table
from floodfreq.series.maxima import COVERAGE_TYPES, MAXIMA_TYPES, Maxima, annual_maxima, typed_table
from floodfreq.series.record import Record, join_records
from floodfreq.series.rules import MaximaRules
from floodfreq.series.screen_maxima import screen_given_dates, screen_maxima, screen_return_periods
from floodfreq.series.screen_records import screen_records
from floodfreq.series.screen_years import screen_years
from floodfreq.study.stages.work.file_settings import settings_table

_KEY = ["station", "duration_h", "year"]


@dataclass(frozen=True)
class Gathered:
    """Each station's joined records, and the annual maxima, history and settings that files gave as such."""

    records: dict[str, list[Record]]
    maxima: pd.DataFrame
    findings: list[Finding]
    history: pd.DataFrame
    settings: pd.DataFrame
    peak_lists: pd.DataFrame


def gather(
    readings: Iterable[Reading], year_start: int, wanted: Callable[[str], bool] = lambda station: True
) -> Gathered:
    parts, files = defaultdict(list), defaultdict(list)
    tables, findings, history, settings = [typed_table([], MAXIMA_TYPES)], [], [], []
    lists: dict[str, pd.DataFrame] = {}
    for reading in readings:
        for station in filter(wanted, reading.stations):
            files[station].append(reading.source.path)
        for record in reading.records:
            if wanted(record.station):
                parts[record.station].append(record)
        tables += [table for station, table in reading.maxima.items() if wanted(station)]
        history += [rows for rows in reading.history if len(rows) and wanted(rows["station"].iloc[0])]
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
    return Gathered(records, maxima, findings, known_history, stated, peak_lists)


def records_of(station: str, paths: Sequence[str], options: ReadOptions) -> tuple[list[Record], list[Finding]]:
    """One station's joined records. A file of one station alone is taken to be this one, whatever it calls it."""
    readings = [read_discharge(Path(path), options) for path in paths]
    for reading in readings:
        if len(reading.stations) == 1:
            reading.records = [replace(record, station=station) for record in reading.records]
            reading.findings = [replace(finding, station=station) for finding in reading.findings]
        if not any(record.station == station for record in reading.records):
            raise reading.source.error(f"it has no record of {station}, only of {enumerate_some(reading.stations)}.")
    gathered = gather(readings, options.year_start or 1, lambda name: name == station)
    return gathered.records.get(station, []), gathered.findings


def collect_maxima(peaks: Mapping[str, pd.DataFrame], given: pd.DataFrame, rules: MaximaRules) -> Maxima:
    """The maxima of all records, with the given ones taking precedence for the years that they cover."""
    by_station = [annual_maxima(station, table, rules) for station, table in peaks.items()]
    stations = {*peaks, *given["station"]}
    if rules.durations is not None:
        given = given[given["duration_h"].isin(rules.durations)]
    table = pd.concat([given, *(maxima.table for maxima in by_station)]).drop_duplicates(_KEY)
    findings = [finding for maxima in by_station for finding in maxima.findings]
    for (station, days), maxima in zip(peaks.items(), by_station, strict=True):
        findings += screen_years(station, days, sorted(set(maxima.table["year"])), rules.year_start)
    findings += [*(screen_given_dates(given) if len(given) else ()), *screen_maxima(table)]
    for station in sorted(stations - set(table["station"])):
        findings.append(Finding(station, None, "set_aside", "It has no annual maximum at the study's durations."))
    return Maxima(
        table.sort_values(_KEY, ignore_index=True),
        pd.concat([typed_table([], COVERAGE_TYPES), *(maxima.coverage for maxima in by_station)], ignore_index=True),
        tuple(findings),
    )


def fit_and_screen(
    maxima: pd.DataFrame,
    settings: FitSettings,
    areas_km2: Mapping[str, float],
    history: pd.DataFrame | None = None,
    shape_priors: pd.DataFrame | None = None,
) -> AtSiteFits:
    fits = fit_stations(maxima, settings, areas_km2, history, shape_priors)
    far = screen_return_periods(fits.return_levels, maxima, settings.return_periods)
    return replace(fits, findings=(*fits.findings, *far))


def history_left_unused(history: pd.DataFrame, models: Sequence[str]) -> list[Finding]:
    detail = f"Its history does not enter {enumerate_some(models)}: only gauged years do."
    return [Finding(station, None, "history_unused", detail) for station in history["station"].unique()]


def measured_maxima(maxima: pd.DataFrame, screening: pd.DataFrame) -> pd.DataFrame:
    """Without the daily means that stand in for shorter durations: they would make every flood look flat."""
    filled = screening.loc[screening["finding"] == "daily_fill", ["station", "year"]].dropna()
    is_filled = pd.MultiIndex.from_frame(maxima[["station", "year"]]).isin(list(filled.itertuples(index=False)))
    return maxima[~(is_filled & (maxima["duration_h"] < 24))]
