"""Flood-duration-frequency (QDF) models, and their comparison with separate GEV fits."""

from floodfreq.pipeline.scope import Scope
from floodfreq.pipeline.stage import EACH_BATCH, SCREENING, Figure, Stage, Step, Table, tables_named
from floodfreq.pipeline.stages.atsite import INTERVAL_SOURCES

_KEYS = ("qdf", "durations", "return_periods", "interval", "priors", "seed")
_AT_SITE_KEYS = ("atsite.min_years", "atsite.shape_prior", "atsite.stations")
_TABLES = tuple(Table(name, ("station",)) for name in ("qdf_parameters", "peak_ratios", "qdf_errors"))


def _is_wanted(scope: Scope) -> bool:
    qdf = scope.study.qdf
    is_asked = scope.names_qdf_models or qdf.fit_durations or qdf.durations
    return bool(scope.batches and qdf.models and (is_asked or len(scope.durations) >= 3))


STAGE = Stage(
    "qdf",
    "Fits models of all durations together, where they are named or a study has three durations or more.",
    when=_is_wanted,
    steps=(
        Step(
            "qdf",
            jobs=EACH_BATCH,
            keys=(*_KEYS, *_AT_SITE_KEYS, "record"),
            tables=(*_TABLES, SCREENING, INTERVAL_SOURCES),
            products=("curves",),
        ),
        Step("qdf_scores", keys=("seed",), tables=tables_named("qdf_scores qdf_tests")),
    ),
    figures=(Figure("qdf_curves"), Figure("qdf_comparison")),
    sections=("floodfreq.report.sections.durations:SECTION",),
)
