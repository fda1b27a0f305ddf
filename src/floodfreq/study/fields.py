"""The kinds of value that a study file holds."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from floodfreq.errors import suggest
from floodfreq.io.months import month_number
from floodfreq.series.rules import check_duration


def listed(value: Any) -> Any:
    return value if value is None or isinstance(value, list | tuple) else [value]


def _split(value: Any) -> Any:
    return [part.strip() for part in value.split(",")] if isinstance(value, str) else listed(value)


def month(value: Any) -> Any:
    return (isinstance(value, str) and month_number(value)) or value


def _month_span(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    if len(months := re.split(r"\s*(?:-|–| to )\s*", value.strip())) > 2:
        raise ValueError("give the first and last month, as in April-July")
    return months[0], months[-1]


def _ordered(values: tuple) -> tuple:
    return tuple(sorted(set(values)))


def distinct(values: tuple) -> tuple:
    return tuple(dict.fromkeys(values))


def one_of(known: Any) -> AfterValidator:
    def check(name: str) -> str:
        if name.lower() not in known:
            raise ValueError(f"'{name}' is unknown. {suggest(name, known)}")
        return name.lower()

    return AfterValidator(check)


Names = Annotated[tuple[str, ...], BeforeValidator(listed), AfterValidator(distinct)]
SomeNames = Annotated[Names, Field(min_length=1)]
Duration = Annotated[float, AfterValidator(check_duration)]
Durations = Annotated[tuple[Duration, ...], BeforeValidator(_split), AfterValidator(_ordered), Field(min_length=1)]
ReturnPeriods = Annotated[
    tuple[Annotated[float, Field(gt=1, le=1e6)], ...],
    BeforeValidator(_split),
    AfterValidator(_ordered),
    Field(min_length=1),
]
Month = Annotated[int, BeforeValidator(month), Field(ge=1, le=12)]
MonthSpan = Annotated[tuple[Month, Month], BeforeValidator(_month_span)]


def model_names(known: Any, least: int = 1) -> Any:
    return Annotated[
        tuple[Annotated[str, one_of(known)], ...],
        BeforeValidator(_split),
        AfterValidator(distinct),
        Field(min_length=least),
    ]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)
