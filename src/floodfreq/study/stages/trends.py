"""Changes in the floods over the years: tests at every station, and the models with a trend."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from floodfreq.atsite.models import TREND, models_by
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.atsite import FIT_KEYS, FIT_TABLES, HISTORY_INPUTS
from floodfreq.study.stages.stage import EACH_BATCH, SCREENING, Frames, Input, Resources, Stage, Step, Table

_BY_FIT = ("station", "model", "duration_h")


def find_changes(inputs: Frames, study: Mapping[str, Any]) -> Frames:
    from floodfreq.findings import findings_table
    from floodfreq.series.screen_changes import change_tests, clear_changes

    tests = change_tests(inputs["maxima"])
    return {"change_tests": tests, "screening": findings_table(list(clear_changes(tests)))}


def fit_batch(inputs: Frames, study: Mapping[str, Any]) -> Frames:
    from floodfreq.atsite.trends.stations import fit_trends
    from floodfreq.io.covariates import read_covariates
    from floodfreq.study.stages.work.further_fits import as_outputs

    analysis, file = Analysis(**{key: study[key] for key in (*FIT_KEYS, "reading")}), study["settings"]
    covariates = read_covariates(Path(file["path"]), analysis.read_options()) if file else None
    return as_outputs(
        lambda settings: fit_trends(inputs["maxima"], settings, covariates),
        TREND,
        analysis.fit_settings(),
        [inputs[name] for name in HISTORY_INPUTS],
    )


STAGE = Stage(
    "trends",
    "Tests each station for a trend or a step, and fits `gev_trend` and `gev_trend_mle` where they are asked for.",
    when=lambda scope: scope.batches,
    steps=(
        Step(
            "changes",
            inputs={"maxima": Input("maxima", "annual_maxima")},
            tables=(Table("change_tests", ("station", "test")), SCREENING),
            resources=Resources(more_mb=20, more_minutes=0.1),
            work=find_changes,
        ),
        Step(
            "trends",
            when=lambda scope: models_by(TREND, scope.study.atsite.models),
            jobs=EACH_BATCH,
            keys=(*FIT_KEYS, "reading"),
            settings=lambda scope, job: scope.covariates and scope.covariates.model_dump(),
            inputs={"maxima": Input("maxima", "annual_maxima"), **HISTORY_INPUTS},
            tables=(
                *FIT_TABLES,
                Table("trend_tests", ("station", "duration_h")),
                Table("trend_levels", _BY_FIT),
                Table("design_life", _BY_FIT),
            ),
            resources=Resources(minutes=20),
            work=fit_batch,
        ),
    ),
)
