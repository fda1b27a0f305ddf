"""Peak, volume and duration together."""

from floodfreq.report.section import Section, has_table, named, template_beside
from floodfreq.report.sections.bivariate import figures, text

SECTION = Section(
    "bivariate",
    "Peak and volume",
    template_beside(__file__),
    has_table("bivariate_fits"),
    figures=named(
        figures.joint_return_periods, figures.tail_dependence, figures.event_margins, figures.event_hydrographs
    ),
    findings=text.findings,
    caveats=text.caveats,
    grids=text.grids,
    question="Peak and volume?",
)
