"""The region of a finished study, for checks that go beyond its own."""

import contextlib
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from floodfreq.regional.core.region import Region
from floodfreq.regional.evaluation.folds import held_out_folds
from floodfreq.study.planning.plan import Plan
from floodfreq.study.runner.snakefile import PLAN_KEY
from floodfreq.study.stages.regional import model_settings
from floodfreq.study.stages.work.region_files import RegionFiles


def held_out_ensembles(results: Path) -> Iterator[tuple[Region, Any]]:
    """The stations of each fold, and the ensemble that was fitted without them."""
    with contextlib.chdir(results):
        plan = Plan.model_validate(json.loads(Path("work/plan.json").read_bytes())[PLAN_KEY])
        paths = {path.stem: [path] for path in Path("work/region").iterdir()}
        files = RegionFiles.load(paths, model_settings(plan, "ensemble"))
    for fold in held_out_folds(files.folds):
        testing = files.region.subset(files.folds.index[files.folds == fold])
        yield testing, files.model("ensemble", 1, fold).fit(files.training(fold))
