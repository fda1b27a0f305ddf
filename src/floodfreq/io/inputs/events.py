"""Tables with a row for each year: flood events, and overrides of the rule that finds them."""

import re
from pathlib import Path

import pandas as pd

from floodfreq.arrays import first_true
from floodfreq.io.inputs.reading import clean_station
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.opening import open_table
from floodfreq.io.tables.row_times import row_times, with_written_dates, without_footer
from floodfreq.io.tables.table import Table, is_filled
from floodfreq.series.events import Override

# Each column's other names, and the unit that it may state.
_CHARACTERISTICS = {
    "peak_m3s": ("peak", "m3s"),
    "volume_m3": ("volume", "m3"),
    "duration_days": ("duration", "d(ays?)?"),
}


def _years_and_stations(table: Table, options: ReadOptions, default: str) -> tuple[Table, pd.DataFrame]:
    column = table.require("year")
    table, _ = without_footer(table, column, [other for other in range(len(table.names)) if other != column])
    years, named = read_numbers(table, column, options.decimal).values, table.find("station", "site")
    if (row := first_true(years % 1 != 0)) is not None:
        raise table.error(row, "the year is missing, or is no whole number. Write it as 2001.")
    stations = default if named is None else [clean_station(name) for name in table.columns[named].to_pylist()]
    return table, pd.DataFrame({"station": stations, "year": years.astype(int)})


def _without_repeats(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    rows = rows.drop_duplicates()
    if len(repeated := rows.index[rows.duplicated(["station", "year"])]):
        row = repeated[0]
        raise table.error(row, f"the year {rows['year'][row]} is listed a second time. Keep one row a year.")
    return rows


def read_events(path: Path, station: str, options: ReadOptions) -> pd.DataFrame:
    """`year`, and two or more of `peak_m3s`, `volume_m3` and `duration_days`, from a table of one station or many."""
    options = options.for_other_table(path)
    table, rows = _years_and_stations(open_table(path, options), options, station)
    for name, (short, unit) in _CHARACTERISTICS.items():
        if (column := table.find(name, short)) is None:
            continue
        stated = re.sub(r"[\W_]", "", table.names[column].lower().replace("³", "3")).removeprefix(short)
        if not re.fullmatch(f"({unit})*", stated):
            raise table.source.error(
                f"column '{table.names[column]}' is in another unit. Convert it and name it {name}."
            )
        rows[name] = read_numbers(table, column, options.decimal).values
        if (row := first_true(rows[name] <= 0)) is not None:
            raise table.error(row, f"{name} is not above zero. Leave the cell empty if it is unknown.")
    if rows.shape[1] < 4:
        raise table.source.error(f"a table of events needs the column year, and two of {', '.join(_CHARACTERISTICS)}.")
    rows = _without_repeats(table, rows)
    station_rows = rows if rows["station"].nunique() == 1 else rows[rows["station"] == station]
    if station_rows.empty:
        raise table.source.error(f"it has no events of station {station}.")
    return station_rows.drop(columns="station").sort_values("year", ignore_index=True)


def read_overrides(path: Path, options: ReadOptions) -> dict[str, dict[int, Override]]:
    """By station and year. Without a column `station`, the overrides stand under ""."""
    options = options.for_other_table(path)
    table, rows = _years_and_stations(open_table(path, options), options, "")
    if table.find(*Override._fields) is None:
        raise table.source.error("a table of overrides needs one of the columns start, recession_start and exclude.")
    for name in ("start", "recession_start"):
        rows[name] = pd.Series(pd.NaT, rows.index, "datetime64[s]")
        if (column := table.find(name)) is not None and (given := is_filled(table.columns[column])).any():
            times = row_times(with_written_dates(table.select(given), column), {"date": column}, options.date_order)
            rows.loc[given, name] = pd.to_datetime(times.standard(), unit="s").floor("D")
        if (row := first_true((rows[name].dt.year - rows["year"]).abs() > 1)) is not None:
            raise table.error(row, f"the {name} is not in or next to the year {rows['year'][row]}. Correct it.")
    if (row := first_true(rows["start"] >= rows["recession_start"])) is not None:
        raise table.error(row, "the start is not before the recession_start. Correct one.")
    column = table.find("exclude")
    marks = [""] * len(table) if column is None else [mark.lower() for mark in table.columns[column].to_pylist()]
    rows["exclude"] = [mark not in ("", "0", "no", "n", "false") for mark in marks]
    overrides: dict[str, dict[int, Override]] = {}
    for station, year, *dates, exclude in _without_repeats(table, rows).itertuples(index=False):
        start, turn = (None if pd.isna(date) else date for date in dates)
        overrides.setdefault(station, {})[year] = Override(start, turn, exclude)
    return overrides
