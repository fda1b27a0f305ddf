"""The kinds of value that a study file holds."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from floodfreq.errors import suggest
from floodfreq.io.months import month_number
from floodfreq.io.units import OUTPUT_UNITS, WITH_UNIT, parse_unit
from floodfreq.samples.durations import MOST_DURATIONS, check_duration, stated_hours


def listed(value: Any) -> Any:
    return value if value is None or isinstance(value, list | tuple) else [value]


def split(value: Any) -> Any:
    return [part.strip() for part in value.split(",")] if isinstance(value, str) else listed(value)


def month(value: Any) -> Any:
    return (isinstance(value, str) and month_number(value)) or value


def _month_span(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    if len(months := re.split(r"\s*(?:-|–| to )\s*", value.strip())) > 2:
        raise ValueError("give the first and last month, as in April-July")
    return months[0], months[-1]


def ordered(values: tuple) -> tuple:
    return tuple(sorted(set(values)))


def distinct(values: tuple) -> tuple:
    return tuple(dict.fromkeys(values))


def one_of(known: Any) -> AfterValidator:
    def check(name: str) -> str:
        if name.lower() not in known:
            raise ValueError(f"'{name}' is unknown. {suggest(name, known)}")
        return name.lower()

    return AfterValidator(check)


def in_m3s(value: Any) -> Any:
    """A discharge may have its unit beside it, as in 782 ft3/s."""
    if isinstance(value, str) and (match := WITH_UNIT.fullmatch(value.strip())):
        if (unit := parse_unit(match["unit"])).per_area:
            raise ValueError(f"give a discharge such as m³/s, not {unit.name}")
        return float(match["number"]) * unit.factor
    return value


def in_hours(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    if (hours := stated_hours(value)) is None and re.search(r"\d\s*[a-df-z]", value, re.IGNORECASE):
        raise ValueError("give hours, or a number with the unit min, h, d or w, as in 6h or 3d")
    return value if hours is None else hours


def _few_durations(value: Any) -> Any:
    durations = split(value)
    if durations is not None and len(durations) > MOST_DURATIONS:
        raise ValueError(f"{len(durations):,} durations exceed the limit of {MOST_DURATIONS}. List fewer")
    return durations


def _output_unit(text: str) -> str:
    if parse_unit(text) not in OUTPUT_UNITS:
        raise ValueError(f"choose from {', '.join(unit.name for unit in OUTPUT_UNITS)}")
    return text


OutputUnit = Annotated[str, AfterValidator(_output_unit)]
Discharge = Annotated[float, BeforeValidator(in_m3s), Field(gt=0)]
Names = Annotated[tuple[str, ...], BeforeValidator(listed), AfterValidator(distinct)]
SomeNames = Annotated[Names, Field(min_length=1)]
Duration = Annotated[float, BeforeValidator(in_hours), AfterValidator(check_duration)]
Durations = Annotated[
    tuple[Duration, ...], BeforeValidator(_few_durations), AfterValidator(ordered), Field(min_length=1)
]
ReturnPeriods = Annotated[
    tuple[Annotated[float, Field(gt=1, le=1e6)], ...],
    BeforeValidator(split),
    AfterValidator(ordered),
    Field(min_length=1),
]
Month = Annotated[int, BeforeValidator(month), Field(ge=1, le=12)]
MonthSpan = Annotated[tuple[Month, Month], BeforeValidator(_month_span)]


def model_names(known: Any, least: int = 1) -> Any:
    return Annotated[
        tuple[Annotated[str, one_of(known)], ...],
        BeforeValidator(split),
        AfterValidator(distinct),
        Field(min_length=least),
    ]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)
