"""The page's first view: the design floods of one station or site at a time, and its sheet."""

from typing import Any

from floodfreq.report.results import PageContext, Tables
from floodfreq.report.section import Section, template_beside
from floodfreq.report.sections.design import lookup, plain


def _values(tables: Tables, context: PageContext) -> dict[str, Any]:
    return {"lookup": lookup.lookup_data(tables, context), "plain": plain.plain_table(tables, context)}


SECTION = Section(
    "design-floods",
    "Design floods",
    template_beside(__file__),
    lambda tables: True,
    values=_values,
    script=template_beside(__file__, "script.html"),
)
