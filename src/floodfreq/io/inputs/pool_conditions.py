"""What floods find at a reservoir: a record of its level, and the months in which they come."""

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, first_true
from floodfreq.errors import enumerate_some
from floodfreq.findings import Finding
from floodfreq.io.detection.columns import time_and_value_columns
from floodfreq.io.inputs.dated_values import dated_values
from floodfreq.io.inputs.number_tables import needed_numbers, open_number_table, without_remarks
from floodfreq.io.inputs.side_tables import from_any_sheet
from floodfreq.io.months import month_number
from floodfreq.io.options import ReadOptions
from floodfreq.io.pool_units import LENGTHS, named_unit
from floodfreq.io.tables.opening import open_table
from floodfreq.io.tables.source import Origin
from floodfreq.io.tables.table import Table
from floodfreq.io.units import find_unit
from floodfreq.io.vocabulary import hinted_role, role_of, words_of
from floodfreq.samples.years import month_of
from floodfreq.series.record import DAY
from floodfreq.structures.assumptions import ObservedLevels
from floodfreq.structures.pool import Pool
from floodfreq.structures.starts import MONTHS

# More of the levels below the table than this speak of another datum or unit.
_MOST_BELOW = 0.95
_CHANCE_WORDS = ({"probability", "chance", "share", "frequency", "weight"}, {"floods", "count", "events"})


def read_levels(origin: Origin, options: ReadOptions, pool: Pool) -> tuple[ObservedLevels, list[Finding]]:
    """Each day's mean level. A column without a unit has that of the reservoir's table."""
    options = options.for_other_table(origin)
    table = from_any_sheet(lambda tried: open_table(origin, tried, is_dated=True), options)
    keys, candidates = time_and_value_columns(table)
    column = _level_column(table, candidates)
    table, seconds, numbers, _ = dated_values(table, keys, column, options)
    levels = numbers.values * (named_unit(table.names[column], LENGTHS)[1] or pool.level_unit.metres)
    if np.isnan(levels).all():
        raise table.source.error("every level is missing. Export a period that has data.")
    remedy = f"which runs from {pool.span_text}. Check the unit and the datum, or extend the table."
    if (row := first_true(levels > pool.levels_m[-1])) is not None:
        raise table.error(row, f"{pool.level_unit.text(levels[row])} is above the reservoir's table, {remedy}")
    daily = pd.Series(levels).groupby(seconds // DAY).mean().dropna()
    below = float(np.mean(daily < pool.levels_m[0]))
    if below > _MOST_BELOW:
        raise table.source.error(f"{below:.0%} of the levels lie below the reservoir's table, {remedy}")
    bottom = pool.level_unit.text(pool.levels_m[0])
    findings = [Finding("levels_below_table", file=table.source.path.name, share=below, bottom=bottom)] if below else []
    return ObservedLevels(month_of(daily.index.to_numpy()), daily.to_numpy()), findings


def _level_column(table: Table, candidates: list[int]) -> int:
    names = {column: table.names[column] for column in candidates}
    named = [column for column, name in names.items() if hinted_role(name) == "level" or named_unit(name, LENGTHS)[1]]
    unnamed = [column for column, name in names.items() if role_of(name) in (None, "value") and not find_unit(name)]
    if len(matching := named or (unnamed if len(candidates) == 1 else [])) != 1:
        listed = enumerate_some(table.label(column) for column in named or candidates) or "none"
        raise table.source.error(
            f"the column of levels is not clear; those with numbers are {listed}. Keep one, named level_m or stage_ft."
        )
    return matching[0]


def read_month_chances(origin: Origin, options: ReadOptions) -> Floats:
    """The twelve chances, scaled to a sum of 1. A month that is not listed has none."""
    options = options.for_other_table(origin)
    table = open_number_table(origin, options)
    month = next((column for column, name in enumerate(table.names) if role_of(name) == "month"), None)
    named = [column for words in _CHANCE_WORDS for column, name in enumerate(table.names) if words & {*words_of(name)}]
    if month is None or not named:
        raise table.source.error(
            f"the seasons need the columns month and probability. {table.as_seen()} Rename them.", table.header_line
        )
    table = without_remarks(table, [month, named[0]])
    cells = table.columns[month].to_pylist()
    months = pd.to_numeric(pd.Series([month_number(cell) or cell.replace(",", ".") for cell in cells]), errors="coerce")
    if (row := first_true(~months.isin(range(1, MONTHS + 1)) | months.duplicated())) is not None:
        raise table.error(row, f"'{cells[row]}' is no month, or comes twice. Give each once, by name or from 1 to 12.")
    chances = needed_numbers(table, named[0], options)
    if (chances < 0).any() or not chances.any():
        raise table.error(
            int(np.argmin(chances)), "no chance may be negative, and some must be above zero. Correct it."
        )
    return np.bincount(months.to_numpy(dtype=int) - 1, chances, MONTHS) / chances.sum()
