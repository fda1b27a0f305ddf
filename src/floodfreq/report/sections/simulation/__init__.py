"""Floods derived by simulation."""

from floodfreq.report.section import Section, has_table, named, template_beside
from floodfreq.report.sections.simulation import figures, text

SECTION = Section(
    "simulation",
    "Simulation",
    template_beside(__file__),
    has_table("simulated_curves"),
    figures=named(figures.simulated_curves, figures.flood_conditions, figures.calibration),
    findings=text.findings,
    caveats=text.caveats,
    values=text.values,
    grids=text.grids,
    question="What does the simulation say?",
)
