"""Peaks over a threshold, from the records and from lists of peaks."""

from floodfreq.atsite.models import POT, models_by
from floodfreq.pipeline.stage import EACH_BATCH, Stage, Step, Table
from floodfreq.pipeline.stages.atsite import BY_SAMPLE, FIT_KEYS, FIT_TABLES, INTERVAL_SOURCES

_TABLES = tuple(Table(f"threshold_{name}", BY_SAMPLE) for name in ("choices", "peaks", "checks"))

STAGE = Stage(
    "threshold",
    "Fits the peaks over a threshold, where `pot` or `pot_mle` is among the at-site models.",
    when=lambda scope: scope.batches and models_by(POT, scope.study.atsite.models),
    steps=(
        Step(
            "threshold",
            jobs=EACH_BATCH,
            keys=(*FIT_KEYS, "annual_maxima.year_start"),
            tables=(*FIT_TABLES, *_TABLES, INTERVAL_SOURCES),
            products=("curves",),
        ),
    ),
)
