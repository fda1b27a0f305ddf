"""A table of covariates by year, such as a climate index or the share of a catchment that is built up."""

from dataclasses import replace

import pandas as pd

from floodfreq.arrays import first_true
from floodfreq.io.inputs.maxima_years import read_years
from floodfreq.io.inputs.reading import clean_station
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.layout import is_value
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.opening import open_table
from floodfreq.io.tables.source import Origin
from floodfreq.io.vocabulary import role_of


def read_covariates(path: Origin, options: ReadOptions) -> pd.DataFrame:
    """`station`, which is empty where a row serves all stations, `year`, and every column of numbers."""
    options = replace(options, sheet=None).for_other_table(path)
    table = open_table(path, options)
    table = table.select(table.filled_cells() > 1)
    keys = {role: column for column, name in enumerate(table.names) if (role := role_of(name)) in ("station", "year")}
    numeric = [
        column
        for column, name in enumerate(table.names)
        if name and column not in keys.values() and any(map(is_value, table.sample(column)))
    ]
    if "year" not in keys or not numeric:
        raise table.source.error("a table of covariates needs a column 'year', and a named column of numbers.")
    stations = [*map(clean_station, table.columns[keys["station"]].to_pylist())] if "station" in keys else ""
    rows = pd.DataFrame({"station": stations, "year": read_years(table, keys["year"])})
    for column in numeric:
        rows[table.names[column]] = read_numbers(table, column, options.decimal).values
    if (row := first_true(rows.duplicated(["station", "year"]) & ~rows.duplicated())) is not None:
        raise table.error(row, "this year is listed a second time, with other values. Keep one row a year.")
    return rows.drop_duplicates()
