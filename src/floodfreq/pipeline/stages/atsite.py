"""Frequency curves of every station and duration."""

from dataclasses import replace

from floodfreq.atsite.models import BULLETIN_17C, MODELS
from floodfreq.atsite.settings import FEWEST_STATIONS_TO_LEARN, LEARNT
from floodfreq.pipeline.scope import Scope
from floodfreq.pipeline.stage import EACH_BATCH, SCREENING, Figure, Stage, Step, Table
from floodfreq.pipeline.stages.maxima import HISTORY

BY_SAMPLE = ("station", "duration_h")
BY_FIT = ("station", "model", "duration_h")
# What every step of at-site fits reads and writes.
FIT_KEYS = ("atsite", "record", "durations", "return_periods", "interval", "priors", "seed")
FIT_TABLES = (Table("fitted_parameters", BY_FIT), Table("goodness_of_fit", BY_FIT), SCREENING)
_BULLETIN_17C_TABLES = tuple(
    Table(f"{BULLETIN_17C}_{name}", BY_SAMPLE, when=lambda scope: BULLETIN_17C in scope.study.atsite.models)
    for name in ("fits", "flows", "low_outliers", "years")
)
INTERVAL_SOURCES = Table("interval_sources", BY_FIT, when=lambda scope: scope.has_rating_errors)
_RATING_TABLES = (INTERVAL_SOURCES, replace(INTERVAL_SOURCES, name="rating_factors"))
_EXTENSION_TABLES = tuple(
    Table(name, BY_SAMPLE, when=lambda scope: scope.has_extensions) for name in ("extensions", "extended_years")
)


def _learns_priors(scope: Scope) -> bool:
    atsite = scope.study.atsite
    choices = atsite.shape_prior.values() if isinstance(atsite.shape_prior, dict) else [atsite.shape_prior]
    by_default = scope.study.priors != "paper" and (atsite.shape_prior is None or isinstance(atsite.shape_prior, dict))
    is_bayesian = any(MODELS[model].posteriors for model in atsite.models)
    return scope.stations >= FEWEST_STATIONS_TO_LEARN and is_bayesian and (by_default or LEARNT in choices)


STAGE = Stage(
    "atsite",
    "Fits frequency curves to each station and duration.",
    when=lambda scope: scope.batches,
    steps=(
        Step(
            "history",
            when=lambda scope: scope.history,
            keys=("reading", "annual_maxima.year_start"),
            settings=lambda scope, job: {"files": scope.history},
            tables=(HISTORY,),
        ),
        Step(
            "ratings",
            when=lambda scope: scope.ratings or scope.record_draws,
            keys=("reading", "durations", "annual_maxima", "record"),
            settings=lambda scope, job: {"file": scope.ratings, "draws": scope.record_draws},
            products=("ratings", "record_ratios"),
        ),
        Step(
            "neighbours",
            when=lambda scope: scope.stations > 1,
            keys=("reading", "record"),
            settings=lambda scope, job: {"catchments": scope.catchments, "coordinates": scope.regional.coordinates},
            tables=(Table("neighbours", ("station", "rank")), SCREENING),
            products=("neighbour_maxima",),
        ),
        Step(
            "shape_priors",
            when=_learns_priors,
            keys=(
                "atsite.models",
                "atsite.shape_prior",
                "atsite.fit_to",
                "atsite.min_years",
                "durations",
                "priors",
                "seed",
            ),
            tables=(Table("shape_priors", ("station", "distribution")),),
        ),
        Step(
            "atsite",
            jobs=EACH_BATCH,
            keys=FIT_KEYS,
            tables=(
                *FIT_TABLES,
                Table("gev_parameters", BY_SAMPLE),
                Table("duration_consistency", (*BY_FIT, "return_period")),
                Table("lmoment_ratios", BY_SAMPLE),
                Table("small_floods", (*BY_SAMPLE, "year")),
                Table("plotting_positions", BY_SAMPLE),
                Table("perception_thresholds", BY_SAMPLE),
                *_BULLETIN_17C_TABLES,
                *_RATING_TABLES,
                *_EXTENSION_TABLES,
            ),
            products=("curves", "year_curves"),
        ),
        Step(
            "populations",
            when=lambda scope: scope.has_populations,
            jobs=EACH_BATCH,
            keys=(*FIT_KEYS, "annual_maxima"),
            tables=(
                *FIT_TABLES,
                Table("population_maxima", (*BY_SAMPLE, "population", "year")),
                Table("population_levels", (*BY_SAMPLE, "population", "return_period")),
                *_RATING_TABLES,
            ),
            products=("curves",),
        ),
    ),
    figures=(Figure("growth_curves"), Figure("lmoment_diagram")),
    sections=("floodfreq.report.sections.stations:SECTION",),
)
