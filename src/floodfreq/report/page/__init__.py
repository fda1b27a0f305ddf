"""The report: one page that needs no network."""

import base64
import io
import json
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
import pandas as pd
import yaml
from markupsafe import Markup
from PIL import Image

from floodfreq.findings import structure_messages
from floodfreq.report import left_out, names
from floodfreq.report.changes import text as changes
from floodfreq.report.methods import methods_text
from floodfreq.report.page.modules import import_map
from floodfreq.report.places import SYNTHETIC
from floodfreq.report.results import PageContext, Tables
from floodfreq.report.section import Section
from floodfreq.report.style import duration_label, flood_name, model_colour, three_digits

_HERE = Path(__file__).parent
# A larger file would slow the page, which then links to the copy beside it.
_LARGEST_EMBEDDED = 1_000_000


class _View(NamedTuple):
    section: Section
    findings: list[str]
    caveats: list[str]
    body: Markup
    script: Markup


def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([_HERE, _HERE.parent / "sections"]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(digits=three_digits, duration=duration_label, colour=model_colour, flood_name=flood_name)
    environment.filters.update(label=names.label, the=names.the, as_records=_as_records)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment


def _as_records(table: pd.DataFrame) -> list[dict[str, Any]]:
    return json.loads(table.to_json(orient="records"))


def _link_to(name: str, content: bytes, is_beside: bool) -> str:
    if is_beside and len(content) > _LARGEST_EMBEDDED:
        return name
    return f"data:application/octet-stream;base64,{base64.b64encode(content).decode()}"


def _with_palette(png: bytes) -> bytes:
    """In 256 colours a figure looks the same, at a quarter of the size."""
    smaller = io.BytesIO()
    with Image.open(io.BytesIO(png)) as image:
        image.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(smaller, "png")
    return smaller.getvalue()


def _with_structure_findings_apart(tables: Tables) -> Tables:
    """They belong to the views of hydrographs and reservoirs. The other views would take their sites for stations."""
    if "screening" not in tables:
        return tables
    is_apart = tables["screening"]["finding"].isin(structure_messages.CODES)
    return {**tables, "screening": tables["screening"][~is_apart], "structure_findings": tables["screening"][is_apart]}


def render_page(
    tables: Tables,
    figures: Mapping[str, bytes],
    context: PageContext,
    sections: Iterable[Section],
    files: Callable[[], Mapping[str, bytes]] = dict,
    are_files_beside: bool = False,
) -> str:
    """`figures` holds PNG images by name. A section without tables is left out.

    `files` gives what can be downloaded. It is called late, so that they can be made meanwhile.
    """
    tables = _with_structure_findings_apart(tables)
    environment, shown = _environment(), [section for section in sections if section.is_shown(tables)]
    with ThreadPoolExecutor(1) as pool:
        smaller = pool.map(_with_palette, figures.values())
        own_values = [{"grids": section.grids(tables)} | dict(section.values(tables, context)) for section in shown]
        sentences = [(list(each.findings(tables, context)), list(each.caveats(tables, context))) for each in shown]
    shared = {
        "context": context,
        "interval": f"{context.interval:.0%}",
        "figures": {name: base64.b64encode(image).decode() for name, image in zip(figures, smaller, strict=True)},
        "downloads": {name: _link_to(name, content, are_files_beside) for name, content in files().items()},
    }
    views = []
    for section, values, (findings, caveats) in zip(shown, own_values, sentences, strict=True):
        body, script = (
            Markup(environment.from_string(text).render(shared | values)) for text in (section.template, section.script)
        )
        views.append(_View(section, findings, caveats, body, script))
    return environment.get_template("page.html").render(
        shared,
        import_map=import_map(),
        page_data={
            "name": context.name,
            "interval": context.interval,
            "opensOn": context.opens_on,
            "caution": SYNTHETIC if context.synthetic else "",
        },
        views=views,
        findings=[sentence for view in views for sentence in view.findings],
        caveats=[*context.notes, *(sentence for view in views for sentence in view.caveats)],
        changes=changes.values(tables, context),
        left_out=left_out.values(tables, context),
        methods=methods_text(tables, context),
        settings=yaml.safe_dump(dict(context.settings), sort_keys=False, default_flow_style=None, allow_unicode=True),
    )
