"""Tables of annual or monthly maxima."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.arrays import Floats
from floodfreq.io.detection.columns import duration_in_name, has_times
from floodfreq.io.inputs.codes import peak_codes
from floodfreq.io.inputs.maxima_years import RowYears, row_years
from floodfreq.io.inputs.monthly_maxima import largest_of_each_year, require_maxima
from floodfreq.io.inputs.peaks import apply_rules, rules_of
from floodfreq.io.inputs.populations import largest_of_populations
from floodfreq.io.inputs.reading import MAX_RECORD_YEARS, Reading
from floodfreq.io.inputs.table_series import Columns, Series, each_series
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.table import Table, as_mask
from floodfreq.io.vocabulary import DAILY_WORDS, all_words_of, role_of, words_of
from floodfreq.option_names import option
from floodfreq.samples.durations import HOURS_IN, MOST_DURATIONS, PEAK, check_duration, stated_hours

_YEAR = ["year", "duration_h"]


def read_maxima(reading: Reading, table: Table, columns: Columns, are_months: bool) -> None:
    keys = columns.keys
    placed = RowYears(np.zeros(len(table), np.int64), np.zeros(len(table), np.int64), np.full(len(table), ""))
    if has_times(keys):
        placed = row_years(table, keys, reading.options, are_months)
    listed = _listed_durations(reading, table, keys["duration"]) if "duration" in keys else None
    table, bounds = _without_signs(table, columns.flows)
    for series in each_series(reading, table, columns):
        rows, station = series.rows, series.station
        maxima = pd.DataFrame(
            {
                "year": placed.years[rows],
                "duration_h": _implied_duration(reading, table, series) if listed is None else listed[rows],
                "value": series.numbers.values,
                "time": placed.times[rows],
                "line": table.lines[rows],
            }
        )
        rules = [bounds[series.column][rows].tolist()] if series.column in bounds else []
        rules += [rules_of(flags, columns.codes) for flags in series.flags]
        if rules:
            maxima["rule"] = [" ".join(dict.fromkeys(" ".join(row).split())) for row in zip(*rules, strict=True)]
        if "population" in keys and not are_months:
            maxima["population"] = table.columns[keys["population"]].to_numpy(zero_copy_only=False)[rows]
        if are_months:
            require_maxima(reading, table, series)
            maxima = largest_of_each_year(reading, series, maxima.assign(month=placed.months[rows]))
        elif not has_times(keys):
            maxima = _numbered(reading, station, maxima)
        gauged = apply_rules(reading, station, maxima, series.unit)
        may_have_codes = has_times(keys) and not are_months
        if "population" in gauged:
            if may_have_codes:
                gauged = gauged.assign(value=reading.without_codes(station, gauged["value"].to_numpy(dtype=float)))
            gauged, may_have_codes = largest_of_populations(reading, station, gauged, series.unit), False
        if placed.are_regrouped and not are_months:
            gauged = _largest_after_regrouping(reading, station, gauged)
        reading.add_maxima(station, gauged, series.unit, table.names[series.column], may_have_codes)
        reading.findings += [finding.at(station) for finding in placed.findings]
        for flags in series.flags:
            of_maxima = flags.take(pa.array(maxima.index.to_numpy(), pa.int64()))
            reading.findings += peak_codes(station, of_maxima, columns.codes, maxima["year"].to_numpy())


def _numbered(reading: Reading, station: str, maxima: pd.DataFrame) -> pd.DataFrame:
    """Maxima without years are numbered from 1, which tells every later step that their order means nothing."""
    maxima = maxima.assign(value=reading.without_codes(station, maxima["value"].to_numpy())).dropna(subset="value")
    numbers = maxima.groupby("duration_h").cumcount() + 1
    if numbers.max() > MAX_RECORD_YEARS:
        raise reading.source.error(
            f"station {station} has {numbers.max():,} values without years, which is beyond the limit of "
            f"{MAX_RECORD_YEARS} annual maxima. If it is a record, name its times with {option('time_columns')}."
        )
    reading.note("years_unknown", station)
    return maxima.assign(year=numbers)


def _largest_after_regrouping(reading: Reading, station: str, maxima: pd.DataFrame) -> pd.DataFrame:
    """The maxima of two calendar years can fall in one water year. Two of one date are left to be refused."""
    ranked = maxima.sort_values("value", ascending=False, kind="stable")
    is_smaller = ranked.duplicated(_YEAR) & ~ranked.duplicated([*_YEAR, "time"], keep=False)
    for row in ranked[is_smaller].dropna(subset="value").itertuples():
        reading.note("conflicting_times.regrouped", station, row.year, time=row.time)
    return ranked[~is_smaller].sort_index()


def _without_signs(table: Table, flows: list[int]) -> tuple[Table, dict[int, np.ndarray]]:
    """The table without the signs of cells such as <50, and the rule that they give on each row."""
    columns, bounds = list(table.columns), {}
    for column in flows:
        less, greater = (as_mask(pc.match_substring_regex(columns[column], rf"^{sign} ?\d")) for sign in "<>")
        if less.any() or greater.any():
            bounds[column] = np.select([less, greater], ["less_than", "greater_than"], "")
            columns[column] = pc.utf8_ltrim(columns[column], "<> ")
    return replace(table, columns=columns), bounds


def _listed_durations(reading: Reading, table: Table, column: int) -> Floats:
    """In hours, unless the column's name or a cell has another unit."""
    words = re.findall(r"[a-z]+", table.names[column].lower())
    hours_in_unit = next((HOURS_IN[word] for word in words if word in HOURS_IN), 1.0)
    encoded = table.columns[column].dictionary_encode()
    kinds, cells = encoded.indices.to_numpy(), encoded.dictionary.to_pylist()
    if len(cells) > MOST_DURATIONS:
        raise table.source.error(
            f"column '{table.names[column]}' has {len(cells):,} durations, beyond the limit of {MOST_DURATIONS}. It "
            "should say over how long each maximum is averaged.",
            table.header_line,
        )
    first_rows = np.unique(kinds, return_index=True)[1]
    durations = np.array([stated_hours(cell) for cell in cells], dtype=float)
    is_bare = np.isnan(durations)
    bare = table.only([column]).take(first_rows[is_bare])
    if is_bare.any():
        durations[is_bare] = np.round(read_numbers(bare, 0, reading.options.decimal).values * hours_in_unit, 10)
    for duration, row, cell in zip(durations, first_rows, cells, strict=True):
        try:
            check_duration(duration)
        except ValueError as error:
            raise table.error(row, f"'{cell}' is no duration: {error}.") from None
    return durations[kinds]


def _implied_duration(reading: Reading, table: Table, series: Series) -> float:
    name, asked = table.names[series.column], reading.options.durations or ()
    if (in_name := duration_in_name(name)) is not None:
        return in_name
    if len(asked) == 1:
        return asked[0]
    if not DAILY_WORDS.isdisjoint(words_of(name)):
        return 24.0
    if role_of(name) != "peak" and {"inst", "instantaneous"}.isdisjoint(all_words_of(name)):
        reading.note("duration_assumed", series.station)
    return PEAK
