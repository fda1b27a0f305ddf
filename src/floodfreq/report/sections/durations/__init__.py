"""Floods across durations."""

from floodfreq.report.section import Section, named, template_beside
from floodfreq.report.sections.durations import figures, text

SECTION = Section(
    "durations",
    "Durations",
    template_beside(__file__),
    text.is_shown,
    figures=named(figures.qdf_curves, figures.qdf_comparison),
    findings=text.findings,
    caveats=text.caveats,
    values=text.values,
    question="How do durations relate?",
)
