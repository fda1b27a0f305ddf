"""The region of a finished study, for checks that go beyond its own."""

import contextlib
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from floodfreq.pipeline.regions.model_inputs import ModelInputs
from floodfreq.regional.core.region import Region
from floodfreq.regional.evaluation.folds import held_out_folds
from floodfreq.study.planning.plan import Plan
from floodfreq.study.runner.snakefile import PLAN_KEY
from floodfreq.study.store.work_files import read_part


def held_out_ensembles(results: Path) -> Iterator[tuple[Region, Any]]:
    """The stations of each fold, and the ensemble that was fitted without them."""
    with contextlib.chdir(results):
        plan = Plan.model_validate(json.loads(Path("work/plan.json").read_bytes())[PLAN_KEY])
        region = read_part("work/region/region.zip")
        assert plan.catchments is not None
        files = ModelInputs.of(region, Path(plan.catchments.path), plan.regional.model_settings("ensemble"), plan.study)
    for fold in held_out_folds(files.folds):
        testing = files.region.subset(files.folds.index[files.folds == fold])
        yield testing, files.model("ensemble", 1, fold).fit(files.training(fold))
