"""The commented study file of `floodfreq init` and the key reference in the docs, both made from the schema."""

import json
import textwrap
import typing
from collections.abc import Iterator
from pathlib import Path

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from floodfreq.errors import InputError
from floodfreq.options.catalogue import as_yaml, section_model
from floodfreq.study.config.schema import Study

_START = """\
# A floodfreq study. Put your files where the paths point, or change the paths, then run
#     floodfreq run study.yaml
# Paths are relative to this file.

name: {name}
discharge: data/*.csv   # records with a time and a discharge column
# maxima: maxima.csv    # or annual maxima: station, year, duration_h, discharge_m3s
# durations: [1, 24]    # hours; by default 24, and 1 where the records are sub-daily

# For models of ungauged sites, add a table with station, area_km2 and descriptors:
# catchments: catchments.csv
# regional:
#   predictors: [area_km2, rainfall, lakes]
#   coordinates: [easting, northing]

# Further keys, with their defaults. To change one, uncomment it and the section that it is in.
"""
_SHOWN_ABOVE = ("name", "discharge", "maxima", "durations", "catchments", "regional", "dataset")


def _description_of(field: FieldInfo) -> str:
    """With the default in words, for an option that has no single value as its default."""
    usage = field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}
    default = f" The default is {usage['default']}." if "default" in usage else ""
    return f"{field.description or ''}{default}"


def _keys(model: type[BaseModel], parents: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], str | None, str]]:
    """Each key's place, default (None for a section) and description."""
    for name, field in model.model_fields.items():
        section = None if field.default == {} else section_model(field.annotation)
        is_named = section and dict in map(typing.get_origin, (field.annotation, *typing.get_args(field.annotation)))
        yield (
            (*parents, name),
            None if section or field.is_required() else as_yaml(field.default),
            _description_of(field),
        )
        if section:
            yield from _keys(section, (*parents, name, "NAME") if is_named else (*parents, name))


def study_template(name: str) -> str:
    lines = []
    for place, default, description in _keys(Study):
        if place[0] not in _SHOWN_ABOVE:
            indent = "# " + "  " * (len(place) - 1)
            if len(place) == 1:
                lines.append("")
            lines += textwrap.wrap(
                description.replace("`", ""), 100, initial_indent=f"{indent}# ", subsequent_indent=f"{indent}# "
            )
            lines.append(f"{indent}{place[-1]}: {default or ''}".rstrip())
    return _START.format(name=json.dumps(name, ensure_ascii=False)) + "\n".join(lines) + "\n"


def write_template(folder: Path) -> Path:
    path = folder / "study.yaml"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8", newline="\n") as file:
            file.write(study_template(folder.resolve().name or "study"))
    except FileExistsError as error:
        raise InputError(f"{error.filename}: exists already and is left as it is. Choose another folder.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}). Choose another folder.") from None
    return path


def key_reference(model: type[Study]) -> str:
    """A Markdown table of every key."""
    rows = ["| Key | Default | Meaning |", "|---|---|---|"]
    for place, default, description in _keys(model):
        shown = "" if default in (None, "null", "[]", "{}", '""') or place == ("name",) else f"`{default}`"
        rows.append(f"| `{'.'.join(place)}` | {shown} | {description} |")
    return "\n".join(rows) + "\n"
