"""Tables of annual maxima: how to tell one from a record, and the year and duration of each row."""

import contextlib
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from floodfreq.arrays import Floats, Ints, first_true
from floodfreq.errors import InputError
from floodfreq.io.detection.columns import duration_in_name
from floodfreq.io.inputs.codes import Codes, peak_codes
from floodfreq.io.inputs.peaks import apply_rules, peak_times, peak_years, rules_of
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.inputs.table_series import Series, each_series
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.row_times import row_times
from floodfreq.io.tables.table import Table, as_mask
from floodfreq.io.vocabulary import role_of, words_of
from floodfreq.samples.durations import PEAK, check_duration


def holds_maxima(table: Table, keys: dict[str, int]) -> bool:
    """Whether the table has about one row a year, for each station, duration, variable and statistic."""
    if "duration" in keys or not ({"date", "day_of_year"} & keys.keys() or {"month", "day"} <= keys.keys()):
        return True
    cells, is_usual = table.columns[keys.get("year", keys.get("date", 0))], None
    for role in keys.keys() & {"station", "statistic"}:
        ids = table.columns[keys[role]]
        counts = pc.value_counts(ids)
        is_commonest = pc.equal(ids, counts.field("values")[int(np.argmax(counts.field("counts")))])
        is_usual = is_commonest if is_usual is None else pc.and_(is_usual, is_commonest)
    cells = cells if is_usual is None else cells.filter(is_usual)
    year_matches = (re.search(r"\d{4}", cell) or re.search(r"\d\d$", cell) for cell in cells[:500].to_pylist())
    years = [match[0] for match in year_matches if match]
    return len(set(years)) > max(1, len(years) / 2.5)


def read_maxima(reading: Reading, table: Table, keys: dict[str, int], flows: list[int], codes: Codes | None) -> None:
    if "year" in keys:
        years, times = read_years(table, keys["year"]), _times_as_text(reading, table, keys)
    else:
        parsed = row_times(table, keys, reading.options.date_order, partial=True)
        years, times = peak_years(parsed, reading.options.year_start or 1), peak_times(parsed)
    listed = _listed_durations(reading, table, keys["duration"]) if "duration" in keys else None
    by_date = _water_years(reading, table, keys, years) if listed is None else None
    table, bounds = _without_signs(table, flows)
    for series in each_series(reading, table, keys, flows):
        rows, station = series.rows, series.station
        durations = _implied_duration(reading, table, series) if listed is None else listed[rows]
        by_column = {"year": years[rows], "duration_h": durations, "value": series.numbers.values}
        maxima = pd.DataFrame(by_column | {"time": times[rows], "line": table.lines[rows]})
        if by_date is not None and np.unique(by_date[rows]).size == len(maxima):
            maxima["year"] = by_date[rows]
            reading.note("years_from_dates", station)
        if series.column in bounds:
            maxima["rule"] = bounds[series.column][rows]
        if series.flags is not None:
            maxima["rule"] = (maxima.get("rule", "") + " " + pd.Series(rules_of(series.flags, codes))).str.strip()
        gauged = apply_rules(reading, station, maxima, series.unit)
        reading.add_maxima(station, gauged, series.unit, table.names[series.column])
        if series.flags is not None:
            reading.findings += peak_codes(station, series.flags, codes, maxima["year"].to_numpy())


def _without_signs(table: Table, flows: list[int]) -> tuple[Table, dict[int, np.ndarray]]:
    """The table without the signs of cells such as <50, and the rule that they give on each row."""
    columns, bounds = list(table.columns), {}
    for column in flows:
        less, greater = (as_mask(pc.match_substring_regex(columns[column], rf"^{sign} ?\d")) for sign in "<>")
        if less.any() or greater.any():
            bounds[column] = np.select([less, greater], ["less_than", "greater_than"], "")
            columns[column] = pc.utf8_ltrim(columns[column], "<> ")
    return replace(table, columns=columns), bounds


def _water_years(reading: Reading, table: Table, keys: dict[str, int], years: Ints) -> Ints | None:
    """The years by the user's first month, if the table's own are merely the calendar years of its dates."""
    year_start = reading.options.year_start or 1
    if year_start == 1 or "year" not in keys or not ("date" in keys or {"month", "day"} <= keys.keys()):
        return None
    try:
        times = row_times(table, keys, reading.options.date_order, partial=True)
    except InputError:
        return None
    by_date = peak_years(times, year_start)
    return by_date if np.array_equal(peak_years(times, 1), years) and not np.array_equal(by_date, years) else None


def read_years(table: Table, column: int) -> Ints:
    # A water year written 1990/91 ends in 1991.
    encoded = table.columns[column].dictionary_encode()
    parts = encoded.dictionary.to_pandas().str.extract(r"^(\d{1,4})(?:[.,]0+|[-/](\d\d|\d{4}))?$").astype(float)
    parts = parts.iloc[encoded.indices.to_numpy()]
    spans = parts[1].notna()
    bad = parts[0].isna() | (spans & ((parts[0] + 1 - parts[1]) % 100 != 0))
    if (row := first_true(bad)) is not None:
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


def _implied_duration(reading: Reading, table: Table, series: Series) -> float:
    name, asked = table.names[series.column], reading.options.durations or ()
    if (in_name := duration_in_name(name)) is not None:
        return in_name
    if len(asked) == 1:
        return asked[0]
    if "daily" in words_of(name):
        return 24.0
    if role_of(name) != "peak":
        reading.note("duration_assumed", series.station)
    return PEAK
