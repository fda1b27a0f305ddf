"""Flood-duration-frequency (QDF) models, and their comparison with separate GEV fits."""

from collections.abc import Mapping
from typing import Any

from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.atsite import HISTORY_INPUTS
from floodfreq.study.stages.scope import Scope
from floodfreq.study.stages.stage import (
    EACH_BATCH,
    FLOOD_RARITY,
    LONG,
    RETURN_LEVELS,
    SCREENING,
    Figure,
    Frames,
    Input,
    Resources,
    Stage,
    Step,
    Table,
    tables_named,
)

_ERRORS = Table("qdf_errors", ("station",))


def _is_wanted(scope: Scope) -> bool:
    qdf = scope.study.qdf
    return bool(scope.batches and qdf.models and (len(scope.durations) >= 3 or qdf.fit_durations or qdf.durations))


def fit_batch(inputs: Frames, study: Mapping[str, Any]) -> Frames:
    from floodfreq.atsite.qdf.stations import fit_qdf_stations
    from floodfreq.atsite.rarity import rarity_by_refitting
    from floodfreq.findings import findings_table
    from floodfreq.series.history import history_table
    from floodfreq.study.stages.work.stations import history_left_unused, measured_maxima
    from floodfreq.study.store.tables import join_parts

    analysis = Analysis(**study)
    maxima = measured_maxima(inputs["maxima"], join_parts([inputs["findings_in_files"], inputs["findings_in_records"]]))
    qdf, settings = analysis.qdf_settings(), analysis.fit_settings()
    fits = fit_qdf_stations(maxima, qdf, settings)
    rarity = rarity_by_refitting(
        maxima, settings, lambda floods, dense: fit_qdf_stations(floods, qdf, dense).tables["return_levels"]
    )
    history = history_table([inputs[name] for name in HISTORY_INPUTS])
    unused = history_left_unused(history[history["station"].isin(maxima["station"])], qdf.models)
    return fits.tables | {"flood_rarity": rarity, "screening": findings_table([*fits.findings, *unused])}


def score_models(inputs: Frames, study: Mapping[str, Any]) -> Frames:
    """Average the models' distances from the separate fits, and test their differences."""
    from floodfreq.atsite.qdf.evaluation import compare_qdf_models, mean_scores

    errors = _ERRORS.arranged(inputs["errors"])
    return {"qdf_scores": mean_scores(errors), "qdf_tests": compare_qdf_models(errors, study["seed"])}


STAGE = Stage(
    "qdf",
    "Fits models of all durations together, where a study has three durations or more.",
    when=_is_wanted,
    steps=(
        Step(
            "qdf",
            jobs=EACH_BATCH,
            keys=(
                "qdf",
                "durations",
                "return_periods",
                "interval",
                "priors",
                "seed",
                "atsite.min_years",
                "atsite.shape_prior",
                "atsite.floods",
                "atsite.stations",
            ),
            inputs={
                "maxima": Input("maxima", "annual_maxima"),
                "findings_in_files": Input("ingest", "screening"),
                "findings_in_records": Input("maxima", "screening"),
                **HISTORY_INPUTS,
            },
            tables=(
                RETURN_LEVELS,
                FLOOD_RARITY,
                Table("qdf_parameters", ("station",)),
                Table("peak_ratios", ("station",)),
                _ERRORS,
                SCREENING,
            ),
            resources=Resources(minutes=40),
            priority=LONG,
            work=fit_batch,
        ),
        Step(
            "qdf_scores",
            keys=("seed",),
            inputs={"errors": Input("qdf", "qdf_errors")},
            tables=tables_named("qdf_scores qdf_tests"),
            work=score_models,
        ),
    ),
    figures=(Figure("qdf_curves"), Figure("qdf_comparison")),
    sections=("floodfreq.report.sections.durations:SECTION",),
)
