"""Saying plainly what is wrong with a value or a key."""

from typing import NamedTuple

from pydantic import BaseModel, ValidationError

from floodfreq.errors import suggest
from floodfreq.options.catalogue import section_model


class Fault(NamedTuple):
    """`place` is the key with its sections. `given` is its value, where that is a single one."""

    place: tuple[str, ...]
    given: object
    problem: str
    is_unknown_key: bool = False

    def sentence(self, name: str) -> str:
        """`name` is the option as its user wrote it."""
        if not self.place:
            return self.problem
        if self.is_unknown_key:
            return f"unknown key {name}. {self.problem}"
        is_quotable = isinstance(self.given, str | int | float) and len(str(self.given)) <= 200
        given = f" is '{self.given}'" if is_quotable else ""
        return f"{name}{given}: {self.problem}"


def first_fault(error: ValidationError, model: type[BaseModel]) -> Fault:
    """An unknown key goes first, since it causes others."""
    fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
    place = tuple(part for part in fault["loc"] if isinstance(part, str) and "[" not in part)
    if fault["type"] == "extra_forbidden":
        return Fault(place, None, _nearest_key(model, place), is_unknown_key=True)
    problem = fault["msg"].removeprefix("Value error, ").rstrip(".")
    if fault["type"] in ("model_type", "dict_type"):
        problem = "it should have keys of its own, indented on the lines beneath it"
    problem = problem.replace("Input should", "it should").replace("Tuple should", "the list should")
    problem = problem.replace("Value should", "the list should").replace(" after validation", "")
    return Fault(place, fault["input"], problem if problem.endswith("?") else f"{problem}.")


def _nearest_key(model: type[BaseModel], place: tuple[str, ...]) -> str:
    section = model
    for part in place[:-1]:
        if part in section.model_fields:
            section = section_model(section.model_fields[part].annotation) or section
    name = place[-1].replace("-", "_")
    if name not in section.model_fields:
        if name in model.model_fields:
            return f"Did you mean the top-level key '{name}'? Remove its indent."
        for key, field in model.model_fields.items():
            if (inner := section_model(field.annotation)) and name in inner.model_fields:
                return f"Did you mean '{key}.{name}'? Indent it beneath '{key}:'."
    return suggest(name, section.model_fields)
