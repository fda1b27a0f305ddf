"""Instantaneous peaks from daily floods."""

from floodfreq.atsite.models import PEAK_FROM_DAILY, models_by
from floodfreq.pipeline.stage import EACH_BATCH, SCREENING, Stage, Step
from floodfreq.pipeline.stages.atsite import FIT_KEYS, INTERVAL_SOURCES

STAGE = Stage(
    "daily_peaks",
    "Estimates instantaneous peaks from daily floods, where `peak_from_daily`, `fuller` or `sangal` is asked for.",
    when=lambda scope: scope.batches and models_by(PEAK_FROM_DAILY, scope.study.atsite.models),
    steps=(
        Step(
            "daily_peaks",
            jobs=EACH_BATCH,
            keys=(*FIT_KEYS, "annual_maxima.year_start"),
            tables=(SCREENING, INTERVAL_SOURCES),
            products=("curves",),
        ),
    ),
)
