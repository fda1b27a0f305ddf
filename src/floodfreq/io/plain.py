"""Plain tables: long or wide, of one station or many, with records or annual maxima."""

import contextlib
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.arrays import Floats, Ints
from floodfreq.errors import InputError, count_of, enumerate_some
from floodfreq.io import units
from floodfreq.io.codes import Codes, peak_codes, record_codes
from floodfreq.io.columns import LEVEL_REFUSAL, Columns, duration_in_name, identify_columns
from floodfreq.io.numbers import Numbers, read_numbers
from floodfreq.io.options import option
from floodfreq.io.peaks import peak_times, peak_years
from floodfreq.io.reading import Reading, clean_station, rows_by_station
from floodfreq.io.table import Table, as_mask, is_filled
from floodfreq.io.table_times import row_times, with_written_dates, without_footer
from floodfreq.io.vocabulary import FLOW_ROLES, hinted_role, role_of, words_of
from floodfreq.series.rules import PEAK, check_duration


@dataclass(frozen=True)
class _Series:
    """One station's rows of one column."""

    station: str
    column: int
    rows: Ints | slice
    numbers: Numbers
    unit: units.Unit | None
    flags: pa.StringArray | None


def read(reading: Reading) -> None:
    read_arranged(reading, reading.table, reading.options.column)


def read_arranged(reading: Reading, table: Table, column: str | None = None, codes: Codes | None = None) -> None:
    """Read a table by the names of its columns. Agency formats rename theirs, and explain their `codes`."""
    columns = identify_columns(table, column)
    keys = columns.keys
    table, skipped = without_footer(table, keys.get("year", keys.get("date", 0)), columns.flows)
    if "date" in keys:
        table = with_written_dates(table, keys["date"])
    if "variable" in keys:
        table = _discharge_rows(table, keys["variable"])
    if _holds_maxima(table, columns):
        _read_maxima(reading, table, columns, codes)
    else:
        times = row_times(table, keys, reading.options.date_order)
        for series in _each_series(reading, table, columns):
            own, values = times.select(series.rows), series.numbers.values
            reading.add_record(series.station, own, values, series.unit, table.lines[series.rows])
            reading.note_missing(series.station, series.numbers.marks)
            if series.flags is not None:
                year_start = reading.options.year_start or 1
                reading.findings += record_codes(series.station, series.flags, codes, own.local, values, year_start)
    if skipped:
        reading.note_everywhere(
            "rows_skipped", f"{count_of(skipped, 'row')} of remarks or totals, with no date, left out."
        )
    if columns.ignored and not column:
        used, ignored = ([table.names[c] for c in group] for group in (columns.flows, columns.ignored))
        detail = f"Discharge is read from {enumerate_some(used)}, and not from {enumerate_some(ignored)}."
        reading.note_everywhere("columns_ignored", detail)


def _discharge_rows(table: Table, column: int) -> Table:
    """The rows of a table that lists several variables beneath each other."""
    cells = table.columns[column]
    names = cells.unique().to_pylist()
    flows = [name for name in names if hinted_role(name) in FLOW_ROLES]
    if levels := [name for name in names if hinted_role(name) == "level" and not flows]:
        raise table.source.error(LEVEL_REFUSAL.format(what=f"'{levels[0]}'"))
    if len(flows or names) > 1:
        raise table.source.error(
            f"column '{table.names[column]}' lists several series ({enumerate_some(flows or names)}). Keep the "
            "rows of one discharge series."
        )
    return table.select(as_mask(pc.equal(cells, (flows or names)[0])))


def _holds_maxima(table: Table, columns: Columns) -> bool:
    """Whether the table has about one row a year, for each station and duration."""
    keys = columns.keys
    if "duration" in keys or not ("date" in keys or {"month", "day"} <= keys.keys()):
        return True
    cells = table.columns[keys.get("year", keys.get("date", 0))]
    if "station" in keys:
        ids = table.columns[keys["station"]]
        counts = pc.value_counts(ids)
        cells = cells.filter(pc.equal(ids, counts.field("values")[int(np.argmax(counts.field("counts")))]))
    found = (re.search(r"\d{4}", cell) or re.search(r"\d\d$", cell) for cell in cells[:500].to_pylist())
    years = [match[0] for match in found if match]
    return len(set(years)) > max(1, len(years) / 2.5)


def _each_series(reading: Reading, table: Table, columns: Columns) -> Iterator[_Series]:
    decimal = reading.options.decimal
    flags = table.columns[columns.keys["quality"]] if "quality" in columns.keys and len(columns.flows) == 1 else None
    for column in columns.flows:
        name = table.names[column]
        if "station" not in columns.keys:
            label = clean_station(units.without_unit(name))
            is_wide = len(columns.flows) > 1 and duration_in_name(name) is None
            station = label if is_wide or re.fullmatch(r"\d[\w.-]*\d", label) else reading.source.stem
            if not is_wide or not reading.options.wanted or reading.options.wanted(station):
                numbers, every = read_numbers(table, column, decimal), slice(None)
                yield _Series(
                    station, column, every, numbers, _stated_unit(reading, table, columns, column, every), flags
                )
            continue
        numbers, ids = read_numbers(table, column, decimal), table.columns[columns.keys["station"]]
        for row in np.flatnonzero(~is_filled(ids))[:1]:
            raise table.error(row, "the station is missing. Write it on every row.")
        for station, rows in rows_by_station(ids):
            if reading.options.wanted and not reading.options.wanted(station):
                continue
            own = Numbers(numbers.values[rows], numbers.marks)
            if numbers.marks and rows.size < len(table):
                missing = np.zeros(len(table), bool)
                missing[rows[np.isnan(own.values)]] = True
                own = Numbers(own.values, read_numbers(table.select(missing), column, decimal).marks)
            yield _Series(
                station,
                column,
                rows,
                own,
                _stated_unit(reading, table, columns, column, rows),
                flags and flags.take(rows),
            )


def _stated_unit(
    reading: Reading, table: Table, columns: Columns, column: int, rows: Ints | slice
) -> units.Unit | None:
    """From the column's name, a column of units, or the title rows."""
    name = table.names[column]
    if "unit" in columns.keys:
        cells = table.columns[columns.keys["unit"]]
        stated = set(filter(None, (cells if isinstance(rows, slice) else cells.take(rows)).unique().to_pylist()))
        if len({units.find_unit(text) or text for text in stated}) > 1:
            raise table.source.error(f"one station has several units ({enumerate_some(sorted(stated))}). Use one.")
        name += "".join(f" ({text})" for text in list(stated)[:1])
    if unit := units.find_unit(name):
        return unit
    if units.is_length(name):
        raise table.source.error(LEVEL_REFUSAL.format(what=f"'{name}'"))
    if (foreign := units.foreign_unit(name)) and not reading.options.unit:
        raise table.source.error(
            f"the unit '{foreign}' of column '{table.names[column]}' is unknown. Convert the values to one of "
            f"{units.UNIT_NAMES}, or say which it is with {option('unit')}."
        )
    in_titles = set(filter(None, map(units.find_unit, table.title_lines)))
    levels = [
        title for title in table.title_lines if re.search(r"water level|\bstage\b|vannstand", title, re.IGNORECASE)
    ]
    if levels and not in_titles and hinted_role(name) not in FLOW_ROLES and not reading.options.unit:
        raise table.source.error(LEVEL_REFUSAL.format(what=f"'{levels[0].strip()[:60]}'"))
    if len(in_titles) > 1 and not reading.options.unit:
        listed = enumerate_some(sorted(unit.name for unit in in_titles))
        raise table.source.error(f"the title rows name several units ({listed}). Choose with {option('unit')}.")
    return in_titles.pop() if len(in_titles) == 1 else None


def _read_maxima(reading: Reading, table: Table, columns: Columns, codes: Codes | None) -> None:
    keys = columns.keys
    if "year" in keys:
        years, times = _years(table, keys["year"]), _times_as_text(reading, table, keys)
    else:
        parsed = row_times(table, keys, reading.options.date_order, partial=True)
        years, times = peak_years(parsed, reading.options.year_start or 1), peak_times(parsed)
    listed = _listed_durations(reading, table, keys["duration"]) if "duration" in keys else None
    for series in _each_series(reading, table, columns):
        rows = series.rows
        durations = _implied_duration(reading, table, series) if listed is None else listed[rows]
        found = {"year": years[rows], "duration_h": durations, "value": series.numbers.values}
        maxima = pd.DataFrame(found | {"time": times[rows], "line": table.lines[rows]})
        reading.add_maxima(series.station, maxima, series.unit)
        if series.flags is not None:
            reading.findings += peak_codes(series.station, series.flags, codes, years[rows])


def _years(table: Table, column: int) -> Ints:
    # A water year written 1990/91 ends in 1991.
    encoded = table.columns[column].dictionary_encode()
    parts = encoded.dictionary.to_pandas().str.extract(r"^(\d{1,4})(?:[.,]0+|[-/](\d\d|\d{4}))?$").astype(float)
    parts = parts.iloc[encoded.indices.to_numpy()]
    spans = parts[1].notna()
    bad = parts[0].isna() | (spans & ((parts[0] + 1 - parts[1]) % 100 != 0))
    for row in np.flatnonzero(bad)[:1]:
        raise table.error(row, f"'{table.columns[column][row].as_py()[:40]}' is not a year. Write it as 2001.")
    return (parts[0] + spans).to_numpy(dtype=np.int64)


def _times_as_text(reading: Reading, table: Table, keys: dict[str, int]) -> np.ndarray:
    """Beside a year the time only informs, so one that cannot be read is passed on as it stands."""
    if "date" not in keys:
        return np.full(len(table), "", dtype=object)
    text = table.columns[keys["date"]].to_numpy(zero_copy_only=False).copy()
    given = text != ""
    if given.any():
        with contextlib.suppress(InputError):
            text[given] = peak_times(row_times(table.select(given), keys, reading.options.date_order, partial=True))
    return text


def _listed_durations(reading: Reading, table: Table, column: int) -> Floats:
    if re.search(r"\b(d|days?|min|minutes?)\b", re.sub(r"[\W_]", " ", table.names[column]), re.IGNORECASE):
        raise table.source.error(f"column '{table.names[column]}' must be in hours. Convert it and name it duration_h.")
    durations = read_numbers(table, column, reading.options.decimal).values
    for duration, row in zip(*np.unique(durations, return_index=True), strict=True):
        try:
            check_duration(duration)
        except ValueError as error:
            raise table.error(row, f"'{table.columns[column][row].as_py()}' is no duration: {error}.") from None
    return durations


def _implied_duration(reading: Reading, table: Table, series: _Series) -> float:
    name, asked = table.names[series.column], reading.options.durations or ()
    if (in_name := duration_in_name(name)) is not None:
        return in_name
    if len(asked) == 1:
        return asked[0]
    if "daily" in words_of(name):
        return 24.0
    if role_of(name) != "peak":
        detail = "The table states no duration, so its maxima are labelled as instantaneous peaks (0 h)."
        reading.note(series.station, "duration_assumed", detail)
    return PEAK
