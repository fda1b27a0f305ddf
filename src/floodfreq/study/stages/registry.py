"""The stages of a study. To add one, describe it in a module (see `stage.py`) and list it here."""

import functools
import pkgutil
from collections.abc import Iterable
from pathlib import PurePath
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from floodfreq.report.section import Section
    from floodfreq.study.stages.stage import Stage, Table

# Each module has a `STAGE`. The report has their sections in this order.
STAGE_MODULES = [
    "floodfreq.study.stages.data",
    "floodfreq.study.stages.maxima",
    "floodfreq.study.stages.atsite",
    "floodfreq.study.stages.threshold",
    "floodfreq.study.stages.trends",
    "floodfreq.study.stages.daily_peaks",
    "floodfreq.study.stages.prediction",
    "floodfreq.study.stages.qdf",
    "floodfreq.study.stages.regional",
    "floodfreq.study.stages.hierarchical",
    "floodfreq.study.stages.explanation",
    "floodfreq.study.stages.simulation",
    "floodfreq.study.stages.bivariate",
    "floodfreq.study.stages.design",
    "floodfreq.study.stages.publishing",
]


@functools.cache
def all_stages() -> "list[Stage]":
    return [pkgutil.resolve_name(f"{module}:STAGE") for module in STAGE_MODULES]


def all_tables() -> "dict[str, Table]":
    return {table.name: table for stage in all_stages() for step in stage.steps for table in step.tables}


def all_sections() -> "list[Section]":
    sections = [section for stage in all_stages() for section in stage.sections]
    return [pkgutil.resolve_name(section) if isinstance(section, str) else section() for section in sections]


def read_by_report(paths: Iterable[str]) -> list[str]:
    """These files of tables, without the large ones that the report leaves to the reader."""
    unread = {table.name for table in all_tables().values() if not table.in_report}
    return [path for path in paths if PurePath(path).stem not in unread]
