"""The keys of design hydrographs, of routing and of reservoirs."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from floodfreq.io.pool_units import split_level
from floodfreq.option_names import option
from floodfreq.options.definition import HYDROGRAPH, RESERVOIR, ROUTE, option_field
from floodfreq.options.fields import Duration, Names, Section, distinct, in_hours, split

_SHAPES = "A file of hydrographs, whose shapes are used in place of the record's floods."
_TABLE = "The reservoir's table of level, storage or area, and outflow, with the units in the columns' names."
_IN_TABLES_UNIT = "in the unit of the table or as in `3830ft`"


def _level(value: Any) -> str:
    split_level(str(value))
    return str(value)


def _by_name(value: Any) -> Any:
    if isinstance(value, dict):
        return value
    parts = [str(part).rpartition("=") for part in split(value)]
    named = {(name or level).strip(): level for name, _, level in parts}
    if len(named) < len(parts):
        raise ValueError("give each level its own name, as in spillway=412.5,crest=416")
    return named


Level = Annotated[str, BeforeValidator(_level)]
Step = Annotated[float, BeforeValidator(in_hours), Field(gt=0)]


def _file_field(description: str, command: str) -> Any:
    return option_field(None, description, (command,), "FILE", is_path=True)


class HydrographsSection(Section):
    stations: Names = option_field(
        (), "The stations and sites that get hydrographs.", (HYDROGRAPH,), "NAME", name="place", default="all"
    )
    shapes: str | None = _file_field(_SHAPES, HYDROGRAPH)
    shape_count: int = option_field(
        3,
        "How many of the record's largest floods give a shape. With 0, the duration curves alone give it.",
        (HYDROGRAPH,),
        "N",
        limits={"ge": 0, "le": 200},
    )
    shape_years: Annotated[tuple[int, ...], BeforeValidator(split), AfterValidator(distinct)] = option_field(
        (), "The years whose floods give the shapes, in place of the largest.", (HYDROGRAPH,), "1954,1974"
    )
    scale_duration: Duration | None = option_field(
        None,
        "Scale each shape to the flood of this one duration, in place of balancing it to all.",
        (HYDROGRAPH,),
        "3d",
    )
    step: Step | None = option_field(
        None,
        "The time between the ordinates, in hours or as in `15min`.",
        (HYDROGRAPH,),
        "HOURS",
        default="1, or less where the durations or the shapes need it",
    )

    @model_validator(mode="after")
    def _has_one_source_of_shapes(self) -> Self:
        _require_at_most_one(self, "shapes", "shape_count", "shape_years")
        return self


class ReservoirKeys(Section):
    table: str = option_field(..., _TABLE, (RESERVOIR,), "TABLE", name="reservoir", is_path=True)
    station: str | None = option_field(
        None, "The station or site whose floods flow in.", (RESERVOIR,), "NAME", name="place", default="the only one"
    )
    start_level: Level | None = option_field(
        None,
        f"The level at which every flood starts, {_IN_TABLES_UNIT}.",
        (RESERVOIR,),
        "LEVEL",
        default="the levels of the routed record, or else the highest without outflow",
    )
    levels: str | None = _file_field("A dated record of the reservoir's level, from which the floods start.", RESERVOIR)
    seasonality: str | None = option_field(
        None,
        "For those levels, a table with each `month` and its `probability` of bringing the year's flood.",
        (RESERVOIR,),
        "FILE",
        default="the months of the record's floods",
        is_path=True,
    )
    shapes: str | None = _file_field(_SHAPES, RESERVOIR)
    shape_count: int | None = option_field(
        None,
        "How many of the record's largest floods give a shape. With 0, the duration curves alone give it.",
        (RESERVOIR,),
        "N",
        limits={"ge": 0, "le": 200},
        default="half the years, from 10 to 30",
    )
    critical_duration: Duration | None = option_field(
        None,
        "The duration at which the shapes are scaled.",
        (RESERVOIR,),
        "3d",
        default="the one that decides the level",
    )
    parameters: str | None = _file_field(
        "A table of log-Pearson III parameters at that duration, in one row or a row for each draw. Their curve takes "
        "the place of the fitted one.",
        RESERVOIR,
    )
    named_levels: Annotated[dict[str, Level], BeforeValidator(_by_name)] = option_field(
        {}, f"Levels whose chance is wanted, {_IN_TABLES_UNIT}.", (RESERVOIR,), "spillway=412.5,crest=416"
    )
    design_life: int = option_field(
        100,
        "The years for the chance that a named level is exceeded at least once.",
        (RESERVOIR,),
        "YEARS",
        limits={"ge": 1, "le": 500},
    )

    @model_validator(mode="after")
    def _keys_go_together(self) -> Self:
        _require_at_most_one(self, "shapes", "shape_count")
        _require_at_most_one(self, "start_level", "levels")
        if self.seasonality and not self.levels:
            raise ValueError(f"the seasons matter only to a record of levels. Give {option('levels')} too")
        return self


class RouteKeys(Section):
    table: str = option_field(..., _TABLE, (ROUTE,), "TABLE", name="reservoir", is_path=True)
    start_level: Level | None = option_field(
        None,
        f"The level at the first time, {_IN_TABLES_UNIT}.",
        (ROUTE,),
        "LEVEL",
        default="the highest whose outflow is no more than the first inflow",
    )
    step: Step | None = option_field(
        None,
        "Route by the modified Puls method in steps of this many hours, as other programs do.",
        (ROUTE,),
        "HOURS",
        default="exact routing, with rows as close as the peak needs",
    )


KEYS_OF: dict[str, type[Section]] = {HYDROGRAPH: HydrographsSection, RESERVOIR: ReservoirKeys, ROUTE: RouteKeys}


def _require_at_most_one(keys: Section, *names: str) -> None:
    given = [name for name in names if name in keys.model_fields_set and getattr(keys, name) not in (None, ())]
    if len(given) > 1:
        raise ValueError(f"give either {option(given[0])} or {option(given[1])}, and not both")
