"""A reservoir's table of level, storage or area, and outflow."""

import re

import numpy as np

from floodfreq.arrays import Floats, first_true
from floodfreq.errors import enumerate_some
from floodfreq.io.inputs.number_tables import needed_numbers, open_number_table, without_remarks
from floodfreq.io.options import ReadOptions
from floodfreq.io.pool_units import AREAS, LENGTHS, VOLUMES, named_unit
from floodfreq.io.tables.source import Origin
from floodfreq.io.tables.table import Table
from floodfreq.io.units import find_unit
from floodfreq.io.vocabulary import all_words_of, hinted_role
from floodfreq.structures.pool import FEET, METRES, Pool, storages_from_areas

# The words that name each column, besides those of levels and of discharge in `vocabulary.py`.
_WORDS = {
    "storage": "storage volume capacity contents content vol s volum volumen magasin inhalt capacite",
    "area": "area areal flache superficie a",
    "outflow": "outflow release spill spillway outlet o",
    "level": "h z el pool lake kote cote hohe",
}
_EXAMPLES = {
    "level": "level_m or stage_ft",
    "storage": "storage_m3, storage_Mm3 or storage_acft",
    "area": "area_km2, area_ha or area_acres",
    "outflow": "outflow_m3s or outflow_cfs",
}
_SIZES = {"level": LENGTHS, "storage": VOLUMES, "area": AREAS}
# Left over before a unit, such a word may be a multiple that we do not know.
_ODD_MULTIPLE = re.compile(r"[kmx]|x?10+\d?|\d{1,3}|hundreds?|billions?")


def read_pool(origin: Origin, options: ReadOptions) -> Pool:
    options = options.for_other_table(origin)
    table = open_number_table(origin, options)
    columns = _columns(table)
    sizes = {role: _unit_size(table, column, role) for role, column in columns.items()}
    table = without_remarks(table, list(columns.values()))
    values = {role: sizes[role] * needed_numbers(table, column, options) for role, column in columns.items()}
    order = np.arange(len(table))
    # Some tables run from the crest down.
    if len(table) > 1 and np.all(np.diff(values["level"]) <= 0):
        order = order[::-1]
    # A row that was pasted twice adds nothing.
    rows = np.column_stack(list(values.values()))[order]
    order = order[np.r_[True, np.diff(rows, axis=0).any(axis=1)][: order.size]]
    table, values = table.take(order), {role: column[order] for role, column in values.items()}
    _check_rows(table, columns, values)
    storages = values["storage"] if "storage" in values else storages_from_areas(values["level"], values["area"])
    # Several of the lowest levels may hold no water, or too little to show.
    first = int(np.searchsorted(storages, storages[0], side="right")) - 1
    if first == storages.size - 1:
        raise table.source.error("a reservoir needs two rows or more that hold different volumes. Add some.")
    if (row := first_true(np.diff(storages[first:]) <= 0)) is not None:
        raise table.error(
            first + row + 1, "the storage is that of the level below. Give it more digits, or drop the row."
        )
    if values["outflow"][first] > values["outflow"][0]:
        raise table.error(first, "the outflow rises while the storage does not. Give the storage more digits.")
    unit = FEET if sizes["level"] == FEET.metres else METRES
    return Pool(values["level"][first:], storages[first:], values["outflow"][first:], unit)


def _role_of(name: str) -> str | None:
    """A unit says most: a pool's volume is no level, and the level of its spillway no outflow."""
    if find_unit(name):
        return None if {"inflow", "zufluss"} & set(all_words_of(name)) else "outflow"
    for role in ("storage", "area"):
        if named_unit(name, _SIZES[role])[1]:
            return role
    words, length = named_unit(name, LENGTHS)
    if length:
        is_level = hinted_role(" ".join(words)) == "level" or set(words) & set(_WORDS["level"].split())
        return "level" if is_level or not words else "length"
    by_vocabulary = {"level": "level", "discharge": "outflow"}.get(hinted_role(name) or "")
    return next((role for role, known in _WORDS.items() if set(words) & set(known.split())), by_vocabulary)


def _columns(table: Table) -> dict[str, int]:
    """The level or else any length, the storage or else the area, and the outflow."""
    roles = [_role_of(name) for name in table.names]
    if "level" not in roles:
        roles = ["level" if role == "length" else role for role in roles]
    columns = {}
    for role in ("level", "storage" if "storage" in roles else "area", "outflow"):
        matching = [column for column, found in enumerate(roles) if found == role]
        totals = [column for column in matching if {"total", "sum", "gross"} & set(all_words_of(table.names[column]))]
        if not matching:
            wanted = "storage" if role == "area" else role
            raise table.source.error(
                f"no column gives the {wanted}. {table.as_seen()} A reservoir's table has level_m, storage_m3 and "
                "outflow_m3s, or the same in other units, and area_km2 may stand for the storage. Rename them.",
                table.header_line,
            )
        if len(totals or matching) > 1:
            listed = enumerate_some(table.names[column] for column in matching)
            raise table.source.error(
                f"several columns give the {role}: {listed}. Keep one, or have the word total in its name.",
                table.header_line,
            )
        (columns[role],) = totals or matching
    return columns


def _unit_size(table: Table, column: int, role: str) -> float:
    name = table.names[column]
    if role == "outflow":
        unit = find_unit(name)
        size = None if unit is None or unit.per_area else unit.factor
    else:
        words, size = named_unit(name, _SIZES[role])
        if role != "level" and any(map(_ODD_MULTIPLE.fullmatch, words)):
            size = None
    if size is None:
        raise table.source.error(
            f"column '{name}' has no unit that is known. Write it into the name, as in {_EXAMPLES[role]}.",
            table.header_line,
        )
    return size


def _check_rows(table: Table, columns: dict[str, int], values: dict[str, Floats]) -> None:
    for role, column in columns.items():
        name, cells = table.names[column], table.columns[column]
        if role != "level" and (row := first_true(values[role] < 0)) is not None:
            raise table.error(row, f"{name} is {cells[row].as_py()}, below zero. Correct it.")
        steps = np.diff(values[role])
        if (row := first_true(steps <= 0 if role == "level" else steps < 0)) is not None:
            change = "falls" if steps[row] < 0 else "stays"
            raise table.error(
                row + 1,
                f"{name} {change} from {cells[row].as_py()} to {cells[row + 1].as_py()}. Each row must have a higher "
                "level than the last, and no less storage or outflow. Correct it.",
            )
