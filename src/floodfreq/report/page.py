"""The report: one page that needs no network."""

import base64
from collections.abc import Mapping
from typing import Any

import jinja2
import yaml

from floodfreq.report import (
    bivariate_summary,
    changes,
    comparison,
    qdf_summary,
    regional_summary,
    regional_tables,
    simulation_summary,
    summary,
    ungauged,
)
from floodfreq.report.lookup import lookup_data
from floodfreq.report.results import PageContext, Tables
from floodfreq.report.style import duration_label, model_colour, three_digits


def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("floodfreq.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(digits=three_digits, duration=duration_label, colour=model_colour)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment


def _screening_summary(tables: Tables) -> list[dict[str, Any]]:
    groups = tables["screening"].groupby("finding")
    return [
        {"finding": name, "stations": own["station"].nunique(), "rows": len(own), "example": own.iloc[0]}
        for name, own in groups
    ]


def render_page(tables: Tables, figures: Mapping[str, bytes], context: PageContext) -> str:
    """`figures` holds PNG images by name. A section whose tables are absent is left out."""
    has_sites = "annual_maxima" in tables
    findings = [
        *changes.findings(tables),
        *(summary.findings(tables, context.interval) if has_sites else ()),
        *qdf_summary.findings(tables),
        *regional_summary.findings(tables),
        *simulation_summary.findings(tables, context.interval),
        *bivariate_summary.findings(tables),
    ]
    caveats = [
        *context.notes,
        *qdf_summary.caveats(tables),
        *regional_summary.caveats(tables),
        *simulation_summary.caveats(tables),
        *bivariate_summary.caveats(tables),
        *(summary.caveats(tables) if has_sites else ()),
    ]
    return (
        _environment()
        .get_template("page.html")
        .render(
            context=context,
            interval=f"{context.interval:.0%}",
            figures={name: base64.b64encode(image).decode() for name, image in figures.items()},
            findings=findings,
            caveats=caveats,
            qdf=qdf_summary.section(tables),
            consistency=qdf_summary.consistency(tables),
            headline=summary.headline_levels(tables),
            scores=comparison.score_rows(tables) if "cv_scores" in tables else None,
            folds=tables["cv_predictions"]["fold"].nunique() if "cv_predictions" in tables else 0,
            grids=regional_tables.grids(tables)
            | ungauged.grids(tables)
            | changes.grids(tables)
            | simulation_summary.grids(tables)
            | bivariate_summary.grids(tables),
            ungauged=ungauged.section(tables),
            screening=_screening_summary(tables),
            lookup=lookup_data(tables) if has_sites else None,
            settings=yaml.safe_dump(
                dict(context.settings), sort_keys=False, default_flow_style=None, allow_unicode=True
            ),
        )
    )
