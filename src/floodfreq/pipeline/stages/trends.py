"""The models with a trend."""

from floodfreq.atsite.models import TREND, models_by
from floodfreq.pipeline.stage import EACH_BATCH, Stage, Step, Table
from floodfreq.pipeline.stages.atsite import BY_FIT, BY_SAMPLE, FIT_KEYS, FIT_TABLES

STAGE = Stage(
    "trends",
    "Fits `gev_trend` and `gev_trend_mle` where they are asked for.",
    when=lambda scope: scope.batches and models_by(TREND, scope.study.atsite.models),
    steps=(
        Step(
            "trends",
            jobs=EACH_BATCH,
            keys=(*FIT_KEYS, "reading"),
            settings=lambda scope, job: {"covariates": scope.covariates},
            tables=(
                *FIT_TABLES,
                Table("trend_tests", BY_SAMPLE),
                Table("trend_levels", BY_FIT),
                Table("design_life", BY_FIT),
            ),
            products=("curves",),
        ),
    ),
)
