"""A file of one hydrograph or several: times and flows, beneath each other or side by side."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints, first_true
from floodfreq.findings import Finding
from floodfreq.io.detection.columns import time_and_value_columns
from floodfreq.io.detection.stated import columns_named
from floodfreq.io.inputs.dated_values import dated_values
from floodfreq.io.inputs.number_tables import needed_numbers, open_number_table, without_remarks
from floodfreq.io.inputs.reading import clean_station
from floodfreq.io.inputs.side_tables import flow_unit
from floodfreq.io.options import ReadOptions
from floodfreq.io.pool_units import TIMES, named_unit
from floodfreq.io.tables.source import Origin
from floodfreq.io.tables.table import Table, is_filled
from floodfreq.io.tables.times import looks_like_date
from floodfreq.io.units import find_unit, without_unit
from floodfreq.io.vocabulary import FLOW_ROLES, all_words_of, hinted_role, role_of, words_of
from floodfreq.option_names import option
from floodfreq.series.record import HOUR
from floodfreq.structures.shapes import Shape

# Columns of these names tell the hydrographs of one table apart.
_LABELS = "station site reservoir return_period shape method name pattern event flood hydrograph scenario scale".split()
# A spreadsheet's number of a day from 1927 on.
_DAY_NUMBER = re.compile(r"[1-7]\d{4}([.,]\d+)?")
_TIME_WORDS = {"t", "time", "elapsed", "since", "start", "in", "tid", "zeit", "temps"}


class GivenHydrograph(NamedTuple):
    """`labels` has the cells that name it, by their column. `hours` rise, and count from the first date if any."""

    labels: dict[str, str]
    hours: Floats
    flows_m3s: Floats


def read_shapes(origin: Origin, options: ReadOptions) -> list[Shape]:
    """A column that is stated for all files is that of the record, and does not hold here."""
    options = replace(options, column=None).for_other_table(origin)
    table = open_number_table(origin, options)
    shapes = []
    for labels, hours, flows in _hydrographs_in(table, options)[0]:
        shapes.append(Shape.from_ordinates(" ".join(labels.values()) or table.source.stem, hours, flows))
        if not flows.any():
            raise table.source.error(f"the hydrograph {shapes[-1].name} has no flow to scale. Remove it.")
    return shapes


def read_hydrographs(origin: Origin, options: ReadOptions) -> tuple[list[GivenHydrograph], list[Finding]]:
    options = options.for_file(origin)
    return _hydrographs_in(open_number_table(origin, options), options)


def _hydrographs_in(table: Table, options: ReadOptions) -> tuple[list[GivenHydrograph], list[Finding]]:
    labels = [column for column, name in enumerate(table.names) if "_".join(all_words_of(name)) in _LABELS]
    flows, findings = _flow_columns(table, labels, options)
    table, hours = _elapsed_hours(table, flows, labels, options)
    cells = pd.DataFrame({column: table.columns[column].to_pylist() for column in labels}, np.arange(len(table)))
    # A name may stand on its hydrograph's first row alone.
    cells = cells.replace("", None).ffill().fillna("").map(clean_station)
    cells = cells.loc[:, cells.nunique() > 1]
    groups = cells.groupby(list(cells), sort=False).indices.values() if cells.shape[1] else [np.arange(len(table))]
    hydrographs = []
    for column in flows:
        for rows in sorted(groups, key=lambda rows: rows[0]):
            names = {"_".join(all_words_of(table.names[label])): cells[label][rows[0]] for label in cells}
            if len(flows) > 1:
                names["column"] = without_unit(table.names[column])
            own_rows = _filled_span(table, rows, column) if len(flows) > 1 else rows
            hydrographs.append(GivenHydrograph(names, *_ordinates(table, own_rows, column, hours, options)))
    return hydrographs, findings


def _flow_columns(table: Table, labels: list[int], options: ReadOptions) -> tuple[list[int], list[Finding]]:
    """An inflow goes before other flows. Of one flow in several units, or with an allowance, the first is taken."""
    if options.column is not None:
        return list(columns_named(table, options.column, "column")), []
    names = {column: name for column, name in enumerate(table.names) if column not in labels}
    flows = [column for column, name in names.items() if find_unit(name)]
    flows = flows or [column for column, name in names.items() if hinted_role(name) in (*FLOW_ROLES, "value")]
    if not flows:
        raise table.source.error(
            f"no column holds a flow. {table.as_seen()} A hydrograph has the columns hour and discharge_m3s, or the "
            "same in other units. Rename them.",
            table.header_line,
        )
    chosen = [column for column in flows if "inflow" in words_of(names[column])] or flows
    chosen = [column for column in chosen if "climate" not in words_of(names[column])] or chosen
    by_name: dict[str, int] = {}
    for column in chosen:
        by_name.setdefault(without_unit(names[column]).casefold(), column)
    others = [names[column] for column in flows if without_unit(names[column]).casefold() not in by_name]
    findings = [Finding("hydrograph_column", column=names[chosen[0]], others=others)] if others else []
    return list(by_name.values()), findings


def _elapsed_hours(table: Table, flows: list[int], labels: list[int], options: ReadOptions) -> tuple[Table, Floats]:
    """The rows that have a time, and that time in hours."""
    others = [column for column in range(len(table.names)) if column not in (*flows, *labels)]
    roles = {column: role_of(table.names[column]) for column in others}
    has_dates = "year" in roles.values() or any(
        looks_like_date(cell) for column in others for cell in table.samples[column][:2]
    )
    sizes = {column: named_unit(table.names[column], TIMES) for column in others}
    elapsed = [(column, size) for column, (words, size) in sizes.items() if size and all(map(_is_time_word, words))]
    if elapsed and not has_dates:
        column, size = elapsed[0]
        table = without_remarks(table, [column, *flows])
        return table, size * needed_numbers(table, column, options)
    times = [column for column in others if roles[column] == "time"]
    has_day_numbers = any(_DAY_NUMBER.fullmatch(cell) for column in times for cell in table.samples[column][:1])
    if not has_dates and not has_day_numbers:
        raise table.source.error(
            f"no column holds dates, or times with their unit. {table.as_seen()} Name it hour, time_min or time_d.",
            table.header_line,
        )
    keys, _ = time_and_value_columns(table)
    table, seconds, _, _ = dated_values(table, keys, flows[0], options)
    return table, (seconds - seconds.min()) / HOUR


def _is_time_word(word: str) -> bool:
    return word in _TIME_WORDS or named_unit(word, TIMES)[1] is not None


def _filled_span(table: Table, rows: Ints, column: int) -> Ints:
    """Side by side, a hydrograph may start later or end sooner than the table."""
    filled = np.flatnonzero(is_filled(table.columns[column].take(rows)))
    return rows[filled[0] : filled[-1] + 1] if filled.size else rows


def _ordinates(table: Table, rows: Ints, column: int, hours: Floats, options: ReadOptions) -> tuple[Floats, Floats]:
    """The hours and the flows in m³/s, in order of time."""
    if hours[rows[0]] > hours[rows[-1]] and np.all(np.diff(hours[rows]) <= 0):
        rows = rows[::-1]
    if rows.size < 2:
        raise table.error(rows[0], f"a hydrograph needs two flows or more in {table.label(column)}. Add some.")
    table, times = table.take(rows), hours[rows]
    flows = needed_numbers(table, column, options)
    if (row := first_true(flows < 0)) is not None:
        raise table.error(row, f"{table.label(column)} is {flows[row]:g}, below zero. Correct it.")
    is_repeat = np.r_[False, (np.diff(times) == 0) & (np.diff(flows) == 0)]
    if (row := first_true(np.r_[False, np.diff(times) <= 0] & ~is_repeat)) is not None or (~is_repeat).sum() < 2:
        raise table.error(
            row or 1,
            "the time does not rise from the row before. Correct it. If another hydrograph starts here, name each in a "
            "column shape.",
        )
    return times[~is_repeat], flows[~is_repeat] * _flow_factor(table, column, options)


def _flow_factor(table: Table, column: int, options: ReadOptions) -> float:
    name = table.names[column]
    if (unit := flow_unit(name, options)) is None:
        raise table.source.error(
            f"column '{name}' has no unit of discharge that is known. Write it into the name, as in "
            f"inflow_m3s or inflow_cfs, or give {option('unit')}.",
            table.header_line,
        )
    return unit.factor
