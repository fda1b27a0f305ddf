"""From the contents of files to annual maxima and fits, station by station. Studies and single commands share this."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.stations import AtSiteFits, fit_stations
from floodfreq.errors import InputError, enumerate_some
from floodfreq.findings import Finding
from floodfreq.io.discharge import read_discharge
from floodfreq.io.options import ReadOptions
from floodfreq.io.reading import Reading
from floodfreq.series.maxima import COVERAGE_TYPES, MAXIMA_TYPES, Maxima, annual_maxima, typed_table
from floodfreq.series.record import Record, join_records
from floodfreq.series.rules import MaximaRules
from floodfreq.series.screen_maxima import screen_given_dates, screen_maxima, screen_return_periods
from floodfreq.series.screen_records import screen_records
from floodfreq.series.screen_years import screen_years

_KEY = ["station", "duration_h", "year"]


@dataclass(frozen=True)
class Gathered:
    """Each station's joined records, and the annual maxima that files gave as such."""

    records: dict[str, list[Record]]
    maxima: pd.DataFrame
    findings: list[Finding]


def gather(
    readings: Iterable[Reading], year_start: int, wanted: Callable[[str], bool] = lambda station: True
) -> Gathered:
    parts, files = defaultdict(list), defaultdict(list)
    tables, findings = [typed_table([], MAXIMA_TYPES)], []
    for reading in readings:
        for station in filter(wanted, reading.stations):
            files[station].append(reading.source.path)
        for record in reading.records:
            if wanted(record.station):
                parts[record.station].append(record)
        tables += [table for station, table in reading.maxima.items() if wanted(station)]
        findings += [finding for finding in reading.findings if wanted(finding.station)]
    records = {}
    for station in sorted(parts):
        try:
            records[station], repairs = join_records(parts[station])
        except InputError as error:
            raise InputError(f"{enumerate_some(files[station])}: {error}") from None
        findings += repairs + screen_records(records[station], year_start)
    maxima = pd.concat(tables, ignore_index=True).drop_duplicates([*_KEY, "discharge_m3s"])
    for row in maxima[maxima.duplicated(_KEY)].head(1).itertuples():
        raise InputError(
            f"{enumerate_some(files[row.station])}: these files give different maxima for station {row.station} in "
            f"{row.year}. Keep one of them, or give the stations different names."
        )
    return Gathered(records, maxima, findings)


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
    found = [annual_maxima(station, table, rules) for station, table in peaks.items()]
    stations = {*peaks, *given["station"]}
    if rules.durations is not None:
        given = given[given["duration_h"].isin(rules.durations)]
    table = pd.concat([given, *(maxima.table for maxima in found)]).drop_duplicates(_KEY)
    findings = [finding for maxima in found for finding in maxima.findings]
    for (station, days), maxima in zip(peaks.items(), found, strict=True):
        findings += screen_years(station, days, sorted(set(maxima.table["year"])), rules.year_start)
    findings += [*(screen_given_dates(given) if len(given) else ()), *screen_maxima(table)]
    for station in sorted(stations - set(table["station"])):
        findings.append(Finding(station, None, "set_aside", "It has no annual maximum at the study's durations."))
    return Maxima(
        table.sort_values(_KEY, ignore_index=True),
        pd.concat([typed_table([], COVERAGE_TYPES), *(maxima.coverage for maxima in found)], ignore_index=True),
        tuple(findings),
    )


def fit_and_screen(maxima: pd.DataFrame, settings: FitSettings, areas_km2: Mapping[str, float]) -> AtSiteFits:
    fits = fit_stations(maxima, settings, areas_km2)
    far = screen_return_periods(fits.return_levels, maxima, settings.return_periods)
    return replace(fits, findings=(*fits.findings, *far))


def measured_maxima(maxima: pd.DataFrame, screening: pd.DataFrame) -> pd.DataFrame:
    """Without the daily means that stand in for shorter durations: they would make every flood look flat."""
    filled = screening.loc[screening["finding"] == "daily_fill", ["station", "year"]].dropna()
    is_filled = pd.MultiIndex.from_frame(maxima[["station", "year"]]).isin(list(filled.itertuples(index=False)))
    return maxima[~(is_filled & (maxima["duration_h"] < 24))]
