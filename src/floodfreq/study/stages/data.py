"""The files of a built-in data set."""

from floodfreq.study.stages.stage import Resources, Stage, Step

STAGE = Stage(
    "data",
    "Downloads a built-in data set, and rewrites it as the plain files that any study uses.",
    when=lambda scope: scope.dataset,
    steps=(
        Step(
            "fetch",
            when=lambda scope: scope.dataset and scope.dataset.pins,
            keys=("dataset",),
            resources=Resources(minutes=30),
        ),
        Step("prepare_data", keys=("dataset",)),
    ),
)
