"""The stages of an analysis. To add one, describe it in a module (see `pipeline/stage.py`) and list it here."""

import functools
import pkgutil

from floodfreq.pipeline.stage import Stage, Table

# Each module has a `STAGE`. A step can read what the steps before it in this order give.
STAGE_MODULES = [
    "floodfreq.pipeline.stages.maxima",
    "floodfreq.pipeline.stages.atsite",
    "floodfreq.pipeline.stages.threshold",
    "floodfreq.pipeline.stages.trends",
    "floodfreq.pipeline.stages.daily_peaks",
    "floodfreq.pipeline.stages.qdf",
    "floodfreq.pipeline.stages.regional",
    "floodfreq.pipeline.stages.prediction",
    "floodfreq.pipeline.stages.hierarchical",
    "floodfreq.pipeline.stages.explanation",
    "floodfreq.pipeline.stages.simulation",
    "floodfreq.pipeline.stages.bivariate",
    "floodfreq.pipeline.stages.design",
    "floodfreq.pipeline.stages.own_sites",
    "floodfreq.pipeline.stages.hydrographs",
    "floodfreq.pipeline.stages.reservoirs",
]


@functools.cache
def all_stages() -> list[Stage]:
    return [pkgutil.resolve_name(f"{module}:STAGE") for module in STAGE_MODULES]


@functools.cache
def all_tables() -> dict[str, Table]:
    return {table.name: table for stage in all_stages() for step in stage.steps for table in step.tables}
