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
from floodfreq.study.config.yaml_limits import check_limits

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
        check_limits(source, text)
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
    if isinstance(node, yaml.SequenceNode):
        return [_plain(item, (*place, ""), lines, path) for item in node.value]
    if not isinstance(node, yaml.MappingNode):
        return None if node.tag.endswith(":null") else node.value
    # A section whose keys are all commented out reads as empty.
    content = {
        key: _plain(value, (*place, key), lines, path) for key, value in _entries(node, place, lines, path).items()
    }
    return {key: value for key, value in content.items() if value is not None}


def _entries(node: yaml.MappingNode, place: tuple[str, ...], lines: _Lines, path: Path) -> dict[str, yaml.Node]:
    """By YAML's rule for the merge key `<<`: a mapping's own keys win, and then those of the first that it merges."""
    merged: dict[str, yaml.Node] = {}
    own_entries: dict[str, yaml.Node] = {}
    own_lines: _Lines = {}
    for key_node, value_node in node.value:
        key, line = key_node.value, key_node.start_mark.line + 1
        if not isinstance(key_node, yaml.ScalarNode):
            raise InputError(f"{path}, line {line}: a key must be a single name. Put quotes around it.")
        if key_node.tag.endswith(":merge"):
            for mapping in value_node.value if isinstance(value_node, yaml.SequenceNode) else [value_node]:
                if not isinstance(mapping, yaml.MappingNode):
                    raise InputError(f"{path}, line {line}: '<<' merges keys, and this has none. Name a section.")
                merged = _entries(mapping, place, lines, path) | merged
        elif key in own_entries:
            raise InputError(f"{path}, line {line}: the key '{key}' is given twice. Keep one.")
        else:
            own_entries[key] = value_node
            own_lines[(*place, key)] = line
    lines |= own_lines
    return merged | own_entries
