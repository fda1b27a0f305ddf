"""The report: one page that needs no network."""

import base64
import io
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import jinja2
import yaml
from markupsafe import Markup
from PIL import Image

from floodfreq.errors import count_of
from floodfreq.report import changes, names
from floodfreq.report.methods import methods_text
from floodfreq.report.results import PageContext, Tables
from floodfreq.report.section import Section
from floodfreq.report.style import duration_label, flood_name, model_colour, three_digits

_HERE = Path(__file__).parent
# A larger file would slow the page, which then links to the copy beside it.
_LARGEST_EMBEDDED = 1_000_000
_LEFT_OUT = {"set_aside": "a fit", "not_in_region": "a place in a regional model", "year_dropped": "a year"}


def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([_HERE, _HERE.parent / "sections"]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(digits=three_digits, duration=duration_label, colour=model_colour, flood_name=flood_name)
    environment.filters.update(label=names.label, the=names.the)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment


def _screening_summary(tables: Tables) -> list[dict[str, Any]]:
    return [
        {"finding": name, "stations": rows["station"].nunique(), "rows": len(rows), "example": rows.iloc[0]}
        for name, rows in tables["screening"].groupby("finding")
    ]


def _left_out(tables: Tables) -> str:
    screening, parts = tables["screening"], []
    for finding, what in _LEFT_OUT.items():
        if stations := screening.loc[screening["finding"] == finding, "station"].nunique():
            parts.append(f"{count_of(stations, 'station')} lost {what}")
    opening = f"{', and '.join(parts)}" if parts else "No station and no year was left out"
    return f"{opening}; screening made {count_of(len(screening), 'remark')} in all."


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


def render_page(
    tables: Tables,
    figures: Mapping[str, bytes],
    context: PageContext,
    sections: Iterable[Section],
    files: Mapping[str, bytes] | None = None,
    are_files_beside: bool = False,
) -> str:
    """`figures` holds PNG images by name, and `files` what can be downloaded. A section without tables is left out."""
    environment, shown = _environment(), [section for section in sections if section.is_shown(tables)]
    shared = {
        "context": context,
        "interval": f"{context.interval:.0%}",
        "figures": {name: base64.b64encode(_with_palette(image)).decode() for name, image in figures.items()},
        "downloads": {name: _link_to(name, content, are_files_beside) for name, content in (files or {}).items()},
    }
    findings, caveats, views, scripts = list(changes.findings(tables)), list(context.notes), [], []
    for section in shown:
        section_findings = list(section.findings(tables, context))
        findings += section_findings
        caveats += section.caveats(tables, context)
        values = shared | {"grids": section.grids(tables)} | dict(section.values(tables, context))
        views.append((section, section_findings, Markup(environment.from_string(section.template).render(values))))
        scripts.append(Markup(environment.from_string(section.script).render(values)))
    return environment.get_template("page.html").render(
        shared,
        views=views,
        scripts=scripts,
        findings=findings,
        caveats=caveats,
        grids=changes.grids(tables),
        screening=_screening_summary(tables),
        left_out=_left_out(tables),
        methods=methods_text(tables, context),
        settings=yaml.safe_dump(dict(context.settings), sort_keys=False, default_flow_style=None, allow_unicode=True),
    )
