"""What users read. These steps wait for all the others, so a failed run leaves earlier results as they were."""

from floodfreq.study.stages.stage import Input, Resources, Stage, Step

_RESOURCES = Resources(more_mb=200, more_minutes=0.5)

STAGE = Stage(
    "publishing",
    "Joins the parts of every table, publishes the stored models, draws the figures and writes the report.",
    steps=(
        Step(
            "tables",
            keys=("output_unit", "climate"),
            inputs={"stored_models": Input("store_models", "model")},
            resources=_RESOURCES,
        ),
        Step("figures", resources=_RESOURCES),
        Step("report", inputs={"predictors": Input("predictors", "settled")}, resources=_RESOURCES),
    ),
)
