"""Knowing that a study is up to date without starting Snakemake, which takes longer than all the other checks."""

import contextlib

from floodfreq.study.files import write_text
from floodfreq.study.installation import code_digest
from floodfreq.study.inventory import digest_of
from floodfreq.study.plan import Plan

_STAMP = "work/finished"


def _state(plan: Plan) -> str:
    """The plan holds every setting and a digest of every input."""
    outputs = (plan.results / name for name in plan.outputs)
    files = [(status.st_size, status.st_mtime_ns) for status in (path.stat() for path in outputs if path.exists())]
    return digest_of(plan.model_dump(mode="json"), code_digest(with_report=True), files)


def is_fresh(plan: Plan) -> bool:
    with contextlib.suppress(OSError):
        return (plan.results / _STAMP).read_text() == _state(plan)
    return False


def mark_fresh(plan: Plan) -> None:
    write_text(plan.results / _STAMP, _state(plan))
