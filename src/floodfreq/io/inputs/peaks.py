"""Listed annual peaks: their years and times, and the codes that set some of them apart."""

import calendar
import re

import numpy as np
import pandas as pd
import pyarrow as pa

from floodfreq.arrays import Ints
from floodfreq.io.inputs.codes import USGS_PEAKS, USGS_QUALIFIERS, Codes, peak_codes
from floodfreq.io.inputs.reading import Reading, rows_by_station
from floodfreq.io.options import PEAK_RULES
from floodfreq.io.tables.numbers import doubtful_decimal_mark, read_numbers
from floodfreq.io.tables.row_times import row_times
from floodfreq.io.tables.table import Table
from floodfreq.io.tables.times import Times
from floodfreq.io.units import CFS, Unit
from floodfreq.samples.durations import PEAK
from floodfreq.samples.years import water_year
from floodfreq.series.history import HISTORY_TYPES
from floodfreq.series.record import DAY, MINUTE

OCTOBER = 10
# The code of each rule's finding.
_RULES = {
    "dam_failure": "dam_failure",
    "opportunistic": "opportunistic_peak",
    "rejected": "rejected",
    "historic": "historic_peak",
    "less_than": "censored_peak",
    "greater_than": "censored_peak",
}
_LEFT_OUT = frozenset(["dam_failure", "opportunistic", "rejected"])
_SPELT = {"<": "less_than", ">": "greater_than", "historical": "historic", "historic_peak": "historic"}


def peak_years(times: Times, year_start: int) -> Ints:
    """The water year of each peak. One that is dated by its year alone keeps that year."""
    days = times.local // DAY
    return np.where(times.precision == 0, water_year(days, 1), water_year(days, year_start))


def peak_times(times: Times) -> np.ndarray:
    """Each time as text, with no more precision than it was given with."""
    lengths = np.where(times.local % DAY > 0, 16, np.array([4, 7, 10])[times.precision])
    minutes = np.datetime_as_string((times.local // MINUTE).astype("datetime64[m]")).tolist()
    return np.array([time[:length].replace("T", " ") for time, length in zip(minutes, lengths, strict=True)])


def add_agency_peaks(reading: Reading, station: str, rows: pd.DataFrame, unit: Unit, year_start: int) -> None:
    """Instantaneous peaks that an agency chose by its own water year, which cannot be changed afterwards.

    `rows` has `year`, `value`, `time` and `line`, and perhaps `rule`.
    """
    rows = apply_rules(reading, station, rows.assign(duration_h=PEAK), unit)
    rows = rows.sort_values(["year", "value"], ascending=[True, False])
    for row in rows[rows.duplicated("year")].dropna(subset="value").itertuples():
        reading.note("conflicting_times.second_peak", station, row.year, time=row.time)
    reading.add_maxima(station, rows.drop_duplicates("year"), unit)
    if reading.options.year_start not in (None, year_start):
        reading.note("year_start_kept", station, month=calendar.month_name[year_start])


def add_usgs_peaks(reading: Reading, table: Table, years: Ints | None = None, unit: Unit = CFS) -> None:
    """From a table of `station`, `date`, `peak` and `flag`. Without `years`, the dates give the water years.

    A further column, `qualifiers`, may have words for which the USGS has no code that changes an analysis.
    """
    times = row_times(table, {"date": table.require("date")}, reading.options.date_order, partial=True)
    values = read_numbers(table, table.require("peak"), reading.options.decimal).values
    doubtful_mark = doubtful_decimal_mark(table, table.require("peak"))
    flags = table.columns[table.require("flag")]
    rows = pd.DataFrame({"value": values, "time": peak_times(times), "line": table.lines})
    rows["year"], rows["rule"] = peak_years(times, OCTOBER) if years is None else years, rules_of(flags, USGS_PEAKS)
    for station, chosen in rows_by_station(table.columns[table.require("station")]):
        peaks, codes = rows.iloc[chosen], flags.take(chosen)
        if reading.coded_peaks is not None:
            cubic_feet = peaks["value"] * (unit.factor / CFS.factor)
            reading.coded_peaks.append(peaks.assign(station=station, value=cubic_feet, code=codes.to_pylist()))
            continue
        add_agency_peaks(reading, station, peaks, unit, OCTOBER)
        reading.note_decimal_mark(station, doubtful_mark)
        reading.findings += peak_codes(station, codes, USGS_PEAKS, peaks["year"].to_numpy())
        if (qualifiers := table.find("qualifiers")) is not None:
            words = table.columns[qualifiers].take(chosen)
            reading.findings += peak_codes(station, words, USGS_QUALIFIERS, peaks["year"].to_numpy())
        regulated = peaks.loc[[is_regulated(code) for code in codes.to_pylist()], "year"]
        if len(regulated) and "regulated" not in reading.options.keep:
            reading.settings[station] = {"regulated_years": sorted(set(regulated.tolist()))}


def is_regulated(code: str) -> bool:
    """By the USGS's codes for a known effect of regulation or urbanisation."""
    return any(meaning[0] in "6C" for _, meaning in USGS_PEAKS.explain(code))


def rules_of(flags: pa.StringArray, codes: Codes | None) -> list[str]:
    """The rules that each cell calls for, apart by spaces. With no agency's `codes`, it must spell them out."""
    rules = {}
    for cell in flags.unique().to_pylist():
        spelt = [re.sub(r"[\s_-]+", "_", part.strip().lower()) for part in re.split("[,;]", cell)]
        findings = [finding for finding, _ in codes.explain(cell)] if codes else [_SPELT.get(s, s) for s in spelt]
        rules[cell] = " ".join(rule for rule in PEAK_RULES if rule in findings)
    return [rules[cell] for cell in flags.to_pylist()]


def apply_rules(reading: Reading, station: str, rows: pd.DataFrame, unit: Unit | None) -> pd.DataFrame:
    """The gauged years among `rows`. Historic peaks move to the reading's history, and bounds are added there."""
    if "rule" not in rows:
        return rows
    is_gauged, floods = np.ones(len(rows), dtype=bool), []
    for index in np.flatnonzero((rows["rule"] != "") & (rows["value"] >= 0)):
        row = rows.iloc[index]
        year, flood = int(row["year"]), float(reading.to_m3s(station, np.array([row["value"]]), unit)[0])
        rules = [rule for rule in row["rule"].split() if rule not in reading.options.keep]
        for rule in row["rule"].split():
            reading.note(
                f"{_RULES[rule]}.coded_peak", station, year, flood_m3s=flood, rule=rule, is_obeyed=rule in rules
            )
        is_left_out = not _LEFT_OUT.isdisjoint(rules)
        is_gauged[index] = not is_left_out and "historic" not in rules
        if rules and not is_left_out:
            lower, upper = np.nan if "less_than" in rules else flood, np.nan if "greater_than" in rules else flood
            floods.append((station, year, year, lower, upper, np.nan, row["duration_h"], np.nan))
    if floods:
        reading.history.append(pd.DataFrame(floods, columns=list(HISTORY_TYPES)))
    if len(rows) and not is_gauged.any():
        reading.note("set_aside.by_codes", station)
    return rows[is_gauged]
