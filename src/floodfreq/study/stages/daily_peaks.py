"""Instantaneous peaks from daily floods."""

from collections.abc import Mapping
from typing import Any

from floodfreq.atsite.models import PEAK_FROM_DAILY, models_by
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.atsite import FIT_KEYS, FIT_TABLES, HISTORY_INPUTS
from floodfreq.study.stages.stage import EACH_BATCH, Frames, Input, Resources, Stage, Step


def fit_batch(inputs: Frames, study: Mapping[str, Any]) -> Frames:
    from floodfreq.study.stages.work.further_fits import as_outputs, daily_peak_fitter

    peaks = dict(iter(inputs["peaks"].groupby("station"))) if len(inputs["peaks"]) else {}
    fit = daily_peak_fitter(peaks, inputs["maxima"], dict(inputs["areas"].to_numpy()))
    return as_outputs(fit, PEAK_FROM_DAILY, Analysis(**study).fit_settings(), [inputs[name] for name in HISTORY_INPUTS])


STAGE = Stage(
    "daily_peaks",
    "Estimates instantaneous peaks from daily floods, where `peak_from_daily`, `fuller` or `sangal` is asked for.",
    when=lambda scope: scope.batches and models_by(PEAK_FROM_DAILY, scope.study.atsite.models),
    steps=(
        Step(
            "daily_peaks",
            jobs=EACH_BATCH,
            keys=FIT_KEYS,
            inputs={
                "peaks": Input("average", "peaks"),
                "maxima": Input("maxima", "annual_maxima"),
                "areas": Input("plausibility", "areas"),
                **HISTORY_INPUTS,
            },
            tables=FIT_TABLES,
            resources=Resources(1500, 10),
            work=fit_batch,
        ),
    ),
)
