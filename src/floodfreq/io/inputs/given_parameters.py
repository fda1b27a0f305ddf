"""Another program's parameters of a log-Pearson III curve: one row, or a row for each draw."""

import numpy as np

from floodfreq.arrays import first_true
from floodfreq.io.inputs.number_tables import needed_numbers, open_number_table, without_remarks
from floodfreq.io.inputs.side_tables import flow_unit
from floodfreq.io.options import ReadOptions
from floodfreq.io.pool_units import TIMES, named_unit
from floodfreq.io.tables.source import Origin
from floodfreq.io.tables.table import Table
from floodfreq.io.vocabulary import all_words_of
from floodfreq.option_names import option
from floodfreq.structures.given_curves import GivenParameters

# The words of each moment's column, and the values that it can have.
_MOMENTS = (({"mean"}, (-6, 8)), ({"sd", "std", "stdev", "deviation"}, (1e-6, 2)), ({"skew", "skewness"}, (-9, 9)))
_RECORD_YEARS = (5, 5000)


def read_parameters(origin: Origin, options: ReadOptions) -> GivenParameters:
    options = options.for_other_table(origin)
    table = open_number_table(origin, options)
    columns = [column for words, _ in _MOMENTS if (column := _column_with(table, words)) is not None]
    if len(columns) < len(_MOMENTS) or _column_with(table, {"ln"}) is not None:
        raise table.source.error(
            f"the parameters are those of log-Pearson III. {table.as_seen()} Name them mean_log10_m3s or "
            "mean_log10_cfs, sd_log10 and skew_log10.",
            table.header_line,
        )
    if (unit := flow_unit(table.names[columns[0]], options)) is None:
        raise table.source.error(
            f"the mean has no unit. Name it mean_log10_m3s or mean_log10_cfs, or give {option('unit')}.",
            table.header_line,
        )
    table = without_remarks(table, columns)
    moments = np.column_stack(
        [_within(table, c, limits, options) for c, (_, limits) in zip(columns, _MOMENTS, strict=True)]
    )
    moments[:, 0] += np.log10(unit.factor)
    duration_h = record_years = None
    if (column := _column_with(table, {"duration"})) is not None:
        if (hours := named_unit(table.names[column], TIMES)[1]) is None:
            raise table.source.error(
                "the duration has no unit. Name it duration_h or duration_days.", table.header_line
            )
        durations = hours * _within(table, column, (0, 3000), options)
        if (row := first_true(durations != durations[0])) is not None:
            raise table.error(row, "another duration starts here. Keep the rows of the critical duration alone.")
        duration_h = float(durations[0])
    if len(table) == 1 and (column := _column_with(table, {"record", "erl"})) is not None:
        record_years = round(_within(table, column, _RECORD_YEARS, options)[0])
    return GivenParameters(moments, duration_h, record_years)


def _column_with(table: Table, words: set[str]) -> int | None:
    return next((column for column, name in enumerate(table.names) if words & {*all_words_of(name)}), None)


def _within(table: Table, column: int, limits: tuple[float, float], options: ReadOptions) -> np.ndarray:
    values = needed_numbers(table, column, options)
    if (row := first_true((values < limits[0]) | (values > limits[1]))) is not None:
        problem = f"{table.names[column]} is {values[row]:g}, and must lie between {limits[0]:g} and {limits[1]:g}."
        raise table.error(row, f"{problem} Correct it.")
    return values
