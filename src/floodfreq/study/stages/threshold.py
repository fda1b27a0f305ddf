"""Peaks over a threshold, from the records and from lists of peaks."""

from collections.abc import Mapping
from typing import Any

from floodfreq.atsite.models import POT, models_by
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.atsite import FIT_KEYS, FIT_TABLES, HISTORY_INPUTS
from floodfreq.study.stages.stage import EACH_BATCH, Frames, Input, Resources, Stage, Step, Table


def fit_batch(inputs: Frames, study: Mapping[str, Any]) -> Frames:
    from floodfreq.study.stages.work.further_fits import as_outputs, threshold_fitter

    peaks = dict(iter(inputs["peaks"].groupby("station"))) if len(inputs["peaks"]) else {}
    fit = threshold_fitter(peaks, inputs["lists"], inputs["maxima"])
    return as_outputs(fit, POT, Analysis(**study).fit_settings(), [inputs[name] for name in HISTORY_INPUTS])


STAGE = Stage(
    "threshold",
    "Fits the peaks over a threshold, where `pot` or `pot_mle` is among the at-site models.",
    when=lambda scope: scope.batches and models_by(POT, scope.study.atsite.models),
    steps=(
        Step(
            "threshold",
            jobs=EACH_BATCH,
            keys=FIT_KEYS,
            inputs={
                "peaks": Input("average", "peaks"),
                "lists": Input("ingest", "peak_lists"),
                "maxima": Input("maxima", "annual_maxima"),
                **HISTORY_INPUTS,
            },
            tables=(
                *FIT_TABLES,
                *(Table(f"threshold_{name}", ("station", "duration_h")) for name in ("choices", "peaks", "checks")),
            ),
            resources=Resources(1500, 10),
            work=fit_batch,
        ),
    ),
)
