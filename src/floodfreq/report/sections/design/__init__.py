"""The page's first view: the design floods of one station or site at a time, and its sheet."""

from typing import Any

from floodfreq.errors import enumerate_some
from floodfreq.report.coordinates import globe_points
from floodfreq.report.places import shown_floods
from floodfreq.report.results import PageContext, Tables
from floodfreq.report.section import Section, template_beside
from floodfreq.report.sections.design import lookup, plain


def _findings(tables: Tables, context: PageContext) -> list[str]:
    if "transfers" not in tables:
        return []
    sites = enumerate_some(tables["transfers"]["site"])
    return [f"A gauge's floods are carried along its river to {sites}. The other findings do not concern those floods."]


def _values(tables: Tables, context: PageContext) -> dict[str, Any]:
    floods = shown_floods(tables, context)
    return {
        "lookup": lookup.lookup_data(tables, floods, context),
        "plain_tables": plain.plain_tables(floods),
        "has_sites": "sites" in tables or "transfers" in tables,
        "map_fault": globe_points(tables, context)[1] if context.coordinates else "",
    }


SECTION = Section(
    "design-floods",
    "Design floods",
    template_beside(__file__),
    lambda tables: True,
    findings=_findings,
    values=_values,
    script=template_beside(__file__, "script.html"),
)
