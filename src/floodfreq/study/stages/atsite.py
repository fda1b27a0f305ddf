"""Frequency curves of every station and duration."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from floodfreq.atsite.models import BULLETIN_17C, MODELS
from floodfreq.atsite.settings import FEWEST_STATIONS_TO_LEARN, LEARNT
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.maxima import ANNUAL_MAXIMA, HISTORY
from floodfreq.study.stages.scope import Scope
from floodfreq.study.stages.stage import (
    CHECKS_INPUT,
    EACH_BATCH,
    FLOOD_RARITY,
    RETURN_LEVELS,
    SCREENING,
    Figure,
    Frames,
    Input,
    Resources,
    Stage,
    Step,
    Table,
)

_BY_SAMPLE, _BY_FIT = ("station", "duration_h"), ("station", "model", "duration_h")
# The history that the agencies' files hold, and that of the study's own tables.
HISTORY_INPUTS = {"history_in_files": Input("ingest", "history"), "history": Input("history", "history")}
# What every step of at-site fits reads and writes.
FIT_KEYS = ("atsite", "return_periods", "interval", "priors", "seed")
FIT_TABLES = (
    RETURN_LEVELS,
    FLOOD_RARITY,
    Table("fitted_parameters", _BY_FIT),
    Table("goodness_of_fit", _BY_FIT),
    SCREENING,
)
_BULLETIN_17C_TABLES = tuple(
    Table(f"{BULLETIN_17C}_{name}", _BY_SAMPLE, when=lambda scope: BULLETIN_17C in scope.study.atsite.models)
    for name in ("fits", "flows", "low_outliers", "years")
)


def read_histories(inputs: Frames, study: Mapping[str, Any]) -> Frames:
    from floodfreq.io.history import read_histories
    from floodfreq.io.options import ReadOptions

    stations = {*inputs["maxima"]["station"], *inputs["findings"]["station"]}
    paths = [Path(file["path"]) for file in study["settings"]]
    return {"history": read_histories(paths, ReadOptions(**study["reading"]), stations)}


def _learns_priors(scope: Scope) -> bool:
    atsite = scope.study.atsite
    choices = atsite.shape_prior.values() if isinstance(atsite.shape_prior, dict) else [atsite.shape_prior]
    by_default = scope.study.priors != "paper" and (atsite.shape_prior is None or isinstance(atsite.shape_prior, dict))
    is_bayesian = any(MODELS[model].posteriors for model in atsite.models)
    return scope.stations >= FEWEST_STATIONS_TO_LEARN and is_bayesian and (by_default or LEARNT in choices)


def learn_priors(inputs: Frames, study: Mapping[str, Any]) -> Frames:
    from floodfreq.atsite.learnt_priors import learn_shape_priors

    settings = Analysis(**study).fit_settings()
    return {"shape_priors": learn_shape_priors(ANNUAL_MAXIMA.arranged(inputs["maxima"]), settings)}


STAGE = Stage(
    "atsite",
    "Fits frequency curves to each station and duration.",
    when=lambda scope: scope.batches,
    steps=(
        Step(
            "history",
            when=lambda scope: scope.history,
            keys=("reading",),
            settings=lambda scope, job: [file.model_dump() for file in scope.history],
            inputs={"maxima": Input("maxima", "annual_maxima"), "findings": Input("maxima", "screening")},
            tables=(HISTORY,),
            priority=CHECKS_INPUT,
            work=read_histories,
        ),
        Step(
            "shape_priors",
            when=_learns_priors,
            keys=("atsite.models", "atsite.shape_prior", "atsite.min_years", "priors", "seed"),
            inputs={"maxima": Input("maxima", "annual_maxima")},
            tables=(Table("shape_priors", ("station", "distribution")),),
            resources=Resources(more_mb=20, more_minutes=0.5),
            work=learn_priors,
        ),
        Step(
            "atsite",
            jobs=EACH_BATCH,
            keys=(*FIT_KEYS, "reading"),
            inputs={
                "maxima": Input("maxima", "annual_maxima"),
                "shape_priors": Input("shape_priors", "shape_priors"),
                "file_settings": Input("ingest", "file_settings"),
                **HISTORY_INPUTS,
            },
            tables=(
                *FIT_TABLES,
                Table("gev_parameters", _BY_SAMPLE),
                Table("duration_consistency", RETURN_LEVELS.order),
                Table("lmoment_ratios", _BY_SAMPLE),
                Table("plotting_positions", _BY_SAMPLE),
                Table("perception_thresholds", _BY_SAMPLE),
                *_BULLETIN_17C_TABLES,
            ),
            files=("standard_levels",),
            resources=Resources(minutes=10),
        ),
    ),
    figures=(Figure("growth_curves"), Figure("lmoment_diagram")),
    sections=("floodfreq.report.sections.stations:SECTION",),
)
