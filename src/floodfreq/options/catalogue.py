"""The list of all options, gathered from their definitions."""

import functools
import json
import typing
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from pydantic import BaseModel

from floodfreq.options.analysis import Analysis
from floodfreq.options.call_options import CALL_OPTIONS
from floodfreq.options.definition import FIT, FIT_REGION, HYDROGRAPH, RESERVOIR, ROUTE, Option
from floodfreq.options.structure_keys import KEYS_OF
from floodfreq.series.rules import STRUCTURE_DURATIONS

_OF_ANY_TABLE = ("unit", "column", "header_row", "date_order", "decimal", "encoding", "sheet", "output_unit")


def section_model(annotation: Any) -> type[BaseModel] | None:
    """The section that a key holds, looking through `| None` and mappings."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(section_model, typing.get_args(annotation))), None)


def as_yaml(value: Any) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(as_yaml, value))}]"
    if isinstance(value, float):
        return f"{value:g}"
    return value if isinstance(value, str) and value else json.dumps(value)


def _options_in(section: type[BaseModel], prefix: str = "") -> Iterator[Option]:
    for key, field in section.model_fields.items():
        if isinstance(field.json_schema_extra, dict):
            has_value = not field.is_required() and field.default not in (None, (), "", {})
            default = as_yaml(field.default).strip("[]") if has_value else ""
            details: dict[str, Any] = {"name": key, "default": default} | field.json_schema_extra
            yield Option(description=field.description or "", key=prefix + key, **details)
        elif not prefix and (inner := section_model(field.annotation)):
            yield from _options_in(inner, f"{key}.")


@functools.cache
def analysis_options() -> dict[str, Option]:
    """The keys of `Analysis` that are options too, by their keywords."""
    return {option.name: option for option in _options_in(Analysis)}


def own_options(command: str) -> list[Option]:
    """Those of `hydrograph`, `route` or `reservoir` that `fit` lacks. Each `key` is that within its section."""
    return list(_options_in(KEYS_OF[command]))


def _taken_from_fit(command: str) -> list[Option]:
    if command == ROUTE:
        return [analysis_options()[name] for name in _OF_ANY_TABLE]
    own_names = {option.name for option in own_options(command)}
    durations = f"{as_yaml(STRUCTURE_DURATIONS).strip('[]')}, as far as the data allow"
    return [
        replace(option, default=durations if option.name == "durations" else option.default_for(FIT))
        for option in options_of(FIT)
        if option.name not in own_names
    ]


def options_of(command: str) -> list[Option]:
    if command in (HYDROGRAPH, ROUTE, RESERVOIR):
        return [*own_options(command), *_taken_from_fit(command)]
    options = [*CALL_OPTIONS, *analysis_options().values()]
    if command == FIT_REGION:
        from floodfreq.options.regional_keys import RegionalSection

        options += _options_in(RegionalSection, "regional.")
    return [option for option in options if command in option.commands]


def option_named(name: str) -> Option | None:
    return analysis_options().get(name) or next((option for option in CALL_OPTIONS if option.name == name), None)
