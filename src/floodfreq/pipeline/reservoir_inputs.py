"""A reservoir's files and keys, read and checked against its table."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from floodfreq.errors import InputError
from floodfreq.findings import Finding
from floodfreq.io.inputs.given_parameters import read_parameters
from floodfreq.io.inputs.hydrographs import read_shapes
from floodfreq.io.inputs.pool_conditions import read_levels, read_month_chances
from floodfreq.io.inputs.reservoirs import read_pool
from floodfreq.io.options import ReadOptions
from floodfreq.io.pool_units import split_level
from floodfreq.io.tables.source import Origin, name_of
from floodfreq.option_names import option
from floodfreq.structures.assumptions import ReservoirSettings
from floodfreq.structures.given_curves import GivenParameters
from floodfreq.structures.pool import Pool


class ReservoirInputs(NamedTuple):
    pool: Pool
    settings: ReservoirSettings
    parameters: GivenParameters | None
    findings: list[Finding]


def read_reservoir(
    files: Mapping[str, Sequence[Origin]], keys: Mapping[str, Any], options: ReadOptions
) -> ReservoirInputs:
    """`files` has the one file under each key that names one, and `keys` the other `ReservoirKeys`."""
    origins = {key: origin for key, (origin,) in files.items()}
    pool = read_pool(origins["table"], options)
    levels, findings = read_levels(origins["levels"], options, pool) if "levels" in origins else (None, [])
    parameters = read_parameters(origins["parameters"], options) if "parameters" in origins else None
    duration_h = keys["critical_duration"]
    if parameters is not None:
        stated = {duration_h, parameters.duration_h} - {None}
        if len(stated) != 1:
            raise InputError(
                f"{name_of(origins['parameters'])}: the parameters need one duration. State it once, with "
                f"{option('critical_duration')} or in a column duration_days."
            )
        (duration_h,) = stated

    def in_metres(level: str, name: str) -> float:
        return level_within(pool, origins["table"], level, name)

    settings = ReservoirSettings(
        shapes=read_shapes(origins["shapes"], options) if "shapes" in origins else (),
        shape_count=keys["shape_count"],
        critical_duration=duration_h,
        start_level=None if keys["start_level"] is None else in_metres(keys["start_level"], "start_level"),
        levels=levels,
        month_chances=read_month_chances(origins["seasonality"], options) if "seasonality" in origins else None,
        named_levels={name: in_metres(level, "named_levels") for name, level in keys["named_levels"].items()},
        design_life=keys["design_life"],
    )
    return ReservoirInputs(pool, settings, parameters, findings)


def level_within(pool: Pool, table: Origin, level: str, name: str) -> float:
    """In m. `name` is the option that gave the level."""
    number, metres = split_level(level)
    level_m = number * (metres or pool.level_unit.metres)
    # A first or last row that is given in the other unit may miss by its rounding.
    if not pool.levels_m[0] - 1e-4 <= level_m <= pool.levels_m[-1] + 1e-4:
        raise InputError(
            f"{name_of(table)}: {option(name)} has {level}, and the table runs from {pool.span_text}. Give a level "
            "within that, in the table's unit, or extend the table."
        )
    return float(min(max(level_m, pool.levels_m[0]), pool.levels_m[-1]))
