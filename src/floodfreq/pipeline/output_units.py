"""Result tables in another unit than m³/s, with their volumes and levels in the units that go with it."""

import pandas as pd

from floodfreq.design.columns import VOLUME_COLUMNS, with_design_last
from floodfreq.io.units import (
    CFS,
    CUBIC_METRES,
    FOOT_M,
    M3S,
    OUTPUT_UNITS,
    Unit,
    converted,
    output_unit_named,
    volume_unit_of,
)


def in_output_unit(table: pd.DataFrame, unit_name: str | None, keep_m3s: bool = False) -> pd.DataFrame:
    """Each column whose name ends in _m3s, converted and renamed. With `keep_m3s` these follow the others.

    The volumes of design floods go along, and so do a reservoir's storage and levels.
    """
    unit = output_unit_named(unit_name)
    if unit == M3S:
        return table
    names = {name: name.removesuffix("m3s") + OUTPUT_UNITS[unit] for name in table.columns if name.endswith("_m3s")}
    in_unit = converted(table, unit)
    for name, (new_name, size) in _other_columns(table, unit).items():
        names[name] = new_name
        in_unit[name] = table[name] / size
    in_unit = in_unit.rename(columns=names)
    return with_design_last(pd.concat([table, in_unit[list(names.values())]], axis=1)) if keep_m3s else in_unit


def _other_columns(table: pd.DataFrame, unit: Unit) -> dict[str, tuple[str, float]]:
    """The new name of each column of volumes or levels, and the size of its new unit."""
    is_of_a_pool = "level_m" in table and ("reservoir" in table or "storage_m3" in table)
    has_flood_volumes = "upper_volume_m3" in table
    volume = volume_unit_of(unit)
    columns = {}
    for name in table.columns:
        is_volume = name.endswith("_m3") if is_of_a_pool else has_flood_volumes and name in VOLUME_COLUMNS.values()
        if is_volume and volume != CUBIC_METRES:
            columns[name] = (name.removesuffix("m3") + volume.suffix, volume.cubic_metres)
        elif is_of_a_pool and name.endswith("_m") and unit == CFS:
            columns[name] = (name.removesuffix("m") + "ft", FOOT_M)
    return columns
