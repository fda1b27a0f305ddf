"""Design floods where there is no gauge. They come after the gauges' own, on which they may rest."""

from floodfreq.pipeline.stage import SCREENING, Figure, Stage, Step, Table, tables_named
from floodfreq.pipeline.stages.atsite import BY_FIT, BY_SAMPLE

STAGE = Stage(
    "own_sites",
    "Predicts the study's ungauged sites, and carries a gauge's floods to a site on its river.",
    when=lambda scope: (scope.sites and scope.regional.models) or scope.study.transfer.is_asked,
    steps=(
        Step(
            "predict_sites",
            when=lambda scope: scope.sites and scope.regional.models,
            keys=("reading",),
            settings=lambda scope, job: {"sites": scope.sites, "coordinates": list(scope.regional.coordinates or ())},
            tables=tables_named("sites site_predictions site_predictive_levels site_notes site_explanations"),
            products=("site_curves",),
        ),
        Step(
            "transfer",
            when=lambda scope: scope.study.transfer.is_asked,
            keys=("transfer", "return_periods", "atsite.floods", "atsite.stations"),
            tables=(
                Table("transfers", ("station",)),
                Table("transferred_levels", (*BY_FIT, "return_period")),
                Table("transferred_floods", (*BY_SAMPLE, "return_period")),
                Table(
                    "transferred_rarity",
                    (*BY_FIT, "discharge_m3s"),
                    when=lambda scope: scope.study.atsite.asks_for_rarity,
                ),
                SCREENING,
            ),
            products=("site_curves",),
        ),
    ),
    figures=(Figure("ungauged_sites", lambda scope: scope.sites and scope.regional.models),),
    sections=("floodfreq.report.sections.ungauged:SECTION",),
)
