"""From a finding's fields to its sentence.

A message is a format string. Besides Python's own formats it has these:

    {years:#year}          a count with its noun: 1 year, 2 years
    {names:list}           the first few items of a list; list3 gives three
    {durations_h:hours}    1, 24 h
    {--unit}               an option, named as the user writes it; {--unit=ft3/s} gives it a value
    {rule:--keep}          an option whose value is a field
    {at}                   At 24 h,

A message with a choice of words is a function of the fields that returns such a string.
"""

import string
from collections.abc import Mapping, Sequence
from typing import Any

from floodfreq.errors import count_of, enumerate_some
from floodfreq.findings import (
    fit_messages,
    input_messages,
    record_messages,
    region_messages,
    site_messages,
    structure_messages,
)
from floodfreq.option_names import option

MESSAGES = input_messages.MESSAGES | fit_messages.MESSAGES | record_messages.MESSAGES | region_messages.MESSAGES
MESSAGES |= site_messages.MESSAGES | structure_messages.MESSAGES


class _Formatter(string.Formatter):
    def get_field(self, field_name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> tuple[Any, str]:
        if field_name.startswith("--"):
            name, _, value = field_name[2:].partition("=")
            return option(name, value), field_name
        return super().get_field(field_name, args, kwargs)

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec.startswith("#"):
            return count_of(value, format_spec[1:])
        if format_spec.startswith("--"):
            return option(format_spec[2:], f"{value:.10g}" if isinstance(value, float) else value)
        if format_spec.startswith("list"):
            items = [f"{item:g}" if isinstance(item, float) else item for item in value]
            return enumerate_some(items, int(format_spec[4:] or 5))
        if format_spec == "hours":
            return ", ".join(f"{duration:g}" for duration in value) + " h"
        return super().format_field(value, format_spec)


def in_words(kind: str, duration_h: float | None, fields: Mapping[str, Any]) -> str:
    values = {"duration_h": duration_h, "at": "" if duration_h is None else f"At {duration_h:g} h,"} | dict(fields)
    message = MESSAGES[kind]
    template = message if isinstance(message, str) else message(values)
    sentence = _Formatter().vformat(template, (), values)
    if "reservoir" in fields:
        sentence = f"Reservoir {fields['reservoir']}: {sentence}"
    return f"In {fields['from_file']}: {sentence}" if "from_file" in fields else sentence
