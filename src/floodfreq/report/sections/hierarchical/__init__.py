"""The Bayesian hierarchical model."""

from floodfreq.report.section import Section, has_table, named, template_beside
from floodfreq.report.sections.hierarchical import figures, text

SECTION = Section(
    "hierarchical",
    "Hierarchical",
    template_beside(__file__),
    has_table("hierarchical_coefficients"),
    figures=named(figures.inclusion, figures.annual_pit, figures.stability, figures.effect_maps),
    findings=text.findings,
    caveats=text.caveats,
    grids=text.grids,
    question="What does the hierarchical model add?",
)
