"""The list of all options, gathered from their definitions."""

import functools
import json
import typing
from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

from floodfreq.options.analysis import Analysis
from floodfreq.options.call_options import CALL_OPTIONS
from floodfreq.options.definition import FIT_REGION, Option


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
            has_value = field.default not in (None, (), "")
            default = as_yaml(field.default).strip("[]") if has_value else ""
            details: dict[str, Any] = {"name": key, "default": default} | field.json_schema_extra
            yield Option(description=field.description or "", key=prefix + key, **details)
        elif not prefix and (inner := section_model(field.annotation)):
            yield from _options_in(inner, f"{key}.")


@functools.cache
def analysis_options() -> dict[str, Option]:
    """The keys of `Analysis` that are options too, by their keywords."""
    return {option.name: option for option in _options_in(Analysis)}


def options_of(command: str) -> list[Option]:
    options = [*CALL_OPTIONS, *analysis_options().values()]
    if command == FIT_REGION:
        from floodfreq.options.regional_keys import RegionalSection

        options += _options_in(RegionalSection, "regional.")
    return [option for option in options if command in option.commands]


def option_named(name: str) -> Option | None:
    return analysis_options().get(name) or next((option for option in CALL_OPTIONS if option.name == name), None)
