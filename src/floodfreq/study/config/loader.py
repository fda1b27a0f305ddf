"""Reading a study file, and saying plainly what is wrong with it."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from floodfreq.errors import InputError
from floodfreq.io.tables.source import WESTERN_CODE_PAGES, load_source
from floodfreq.options.faults import first_fault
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
        fault = first_fault(error, model)
        place = fault.place
        line = next((lines[place[:n]] for n in range(len(place), 0, -1) if place[:n] in lines), None)
        raise source.error(fault.sentence(f"'{'.'.join(place)}'"), line) from None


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
