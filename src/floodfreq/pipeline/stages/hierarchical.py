"""The Bayesian hierarchical model at the gauged stations. The step `cross_validate` judges it at ungauged ones."""

from floodfreq.pipeline.stage import SCREENING, Figure, Stage, Step, Table, tables_named
from floodfreq.pipeline.stages.regional import ANNUAL_PIT, model_settings

STAGE = Stage(
    "hierarchical",
    "Fits the Bayesian hierarchical model to all stations, and compares it there with each station's own fit.",
    when=lambda scope: scope.regional.hierarchical_models,
    steps=(
        Step(
            "hierarchical",
            keys=("reading", "seed", "interval", "return_periods"),
            settings=lambda scope, job: model_settings(scope, *scope.regional.hierarchical_models),
            tables=(
                *tables_named("inclusion hierarchical_coefficients site_effects gauged_scores"),
                Table("predictive_levels", in_report=False),
                ANNUAL_PIT,
                SCREENING,
            ),
            products=("curves",),
        ),
    ),
    figures=(
        *map(Figure, ("inclusion", "annual_pit", "stability")),
        Figure("effect_maps", lambda scope: scope.regional.coordinates),
    ),
    sections=("floodfreq.report.sections.hierarchical:SECTION",),
)
