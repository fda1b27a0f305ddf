"""The regional models' cross-validation."""

from floodfreq.report.section import Section, has_table, named, template_beside
from floodfreq.report.sections.regional import figures, grids, text

SECTION = Section(
    "regional",
    "Regional models",
    template_beside(__file__),
    has_table("cv_scores"),
    figures=named(
        figures.station_map,
        figures.cv_scores,
        figures.observed_predicted,
        figures.pit,
        figures.station_comparison,
        figures.quantile_scores,
        figures.lmoment_ratios,
    ),
    findings=text.findings,
    caveats=text.caveats,
    grids=grids.grids,
    values=grids.values,
    question="How good are the regional models?",
)
