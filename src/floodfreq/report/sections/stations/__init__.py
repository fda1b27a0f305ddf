"""All gauged stations together."""

from floodfreq.report.section import Section, has_table, named, template_beside
from floodfreq.report.sections.stations import figures, text

SECTION = Section(
    "stations",
    "Gauges",
    template_beside(__file__),
    has_table("annual_maxima"),
    figures=named(figures.growth_curves, figures.lmoment_diagram),
    findings=text.findings,
    caveats=text.caveats,
    question="What do the gauges show?",
)
