"""A sheet for each reservoir."""

from floodfreq.report.section import Section, has_table, named, template_beside
from floodfreq.report.sections.reservoirs import figures, sheets

SECTION = Section(
    "reservoirs",
    "Reservoirs",
    template_beside(__file__),
    has_table("reservoir_levels"),
    figures=named(figures.reservoir),
    findings=sheets.findings,
    values=sheets.values,
)
