"""Reading a study file, and saying plainly what is wrong with it."""

import re
import typing
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml
from pydantic import BaseModel, ValidationError

from floodfreq.errors import InputError, suggest
from floodfreq.io.source import WESTERN_CODE_PAGES, load_source
from floodfreq.study.config.schema import Study

_Lines = dict[tuple[str, ...], int]


def load_keys(path: Path, model: type[Study], overrides: Mapping[str, Any] | None = None) -> Study:
    source = load_source(path)
    if source.kind != "text":
        raise source.error("this is no study file. Write one with `floodfreq init DIR`.")
    if source.guessed_encoding not in (None, *WESTERN_CODE_PAGES):
        raise source.error("the text is in a code page that cannot be told for sure. Save it as UTF-8.")
    lines: _Lines = {}
    # YAML knows only spaces as indents, though editors and web pages supply other blanks.
    text = re.sub(r"(?m)^[ \t]+", lambda indent: indent[0].expandtabs(4), source.data.decode().replace("\xa0", " "))
    try:
        root = yaml.compose(text, yaml.SafeLoader)
    except yaml.YAMLError as error:
        mark, problem = (getattr(error, "problem_mark", None), getattr(error, "problem", None) or "unreadable text")
        raise source.error(
            f"this is not valid YAML ({problem}). Check the indents, and put quotes around a value that starts "
            "with * or holds a colon.",
            mark and mark.line + 1,
        ) from None
    if not isinstance(root, yaml.MappingNode):
        raise source.error("a study file is a list of keys, such as 'discharge: data/*.csv'. See `floodfreq init`.")
    content = {"name": source.stem} | _plain(root, (), lines, path) | dict(overrides or {})
    try:
        return model.model_validate(content)
    except ValidationError as error:
        place, problem = explain(error, model)
        line = next((lines[place[:n]] for n in range(len(place), 0, -1) if place[:n] in lines), None)
        raise source.error(problem, line) from None


def _plain(node: yaml.Node, place: tuple[str, ...], lines: _Lines, path: Path) -> Any:
    """Scalars stay text until the schema types them, so that 2.10 and NO mean what they say."""
    if len(place) > 10:
        raise InputError(f"{path}: '{place[0]}' is nested too deeply. Write its value out.")
    if isinstance(node, yaml.SequenceNode):
        return [_plain(item, (*place, ""), lines, path) for item in node.value]
    if not isinstance(node, yaml.MappingNode):
        return None if node.tag.endswith(":null") else node.value
    content = {}
    for key_node, value_node in node.value:
        key, line = str(key_node.value), key_node.start_mark.line + 1
        if key in content:
            raise InputError(f"{path}, line {line}: the key '{key}' is given twice. Keep one.")
        lines[(*place, key)] = line
        content[key] = _plain(value_node, (*place, key), lines, path)
    # A section whose keys are all commented out reads as empty.
    return {key: value for key, value in content.items() if value is not None}


def explain(error: ValidationError, model: type[BaseModel]) -> tuple[tuple[str, ...], str]:
    """The place of the first fault, and a sentence on it. An unknown key goes first: it causes others."""
    fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
    place = tuple(part for part in fault["loc"] if isinstance(part, str) and "[" not in part)
    key = ".".join(place)
    if fault["type"] == "extra_forbidden":
        return place, f"unknown key '{key}'. {_nearest_key(model, place)}"
    problem = fault["msg"].removeprefix("Value error, ").rstrip(".")
    if fault["type"] in ("model_type", "dict_type"):
        problem = "it should have keys of its own, indented on the lines beneath it"
    problem = problem.replace("Input should", "it should").replace("Tuple should", "the list should")
    problem = problem.replace("Value should", "the list should").replace(" after validation", "")
    ending = "" if problem.endswith("?") else "."
    if not place:
        return place, problem + ending
    given = f" is '{fault['input']}'" if isinstance(fault["input"], str | int | float) else ""
    return place, f"'{key}'{given}: {problem}{ending}"


def section_model(annotation: Any) -> type[BaseModel] | None:
    """The section that a key holds, looking through `| None` and mappings."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(section_model, typing.get_args(annotation))), None)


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
