"""Knowing that a study is up to date without starting Snakemake, which takes longer than all the other checks."""

import contextlib

from floodfreq.files import digest_of, sha256_of, write_text
from floodfreq.study.planning.plan import Plan
from floodfreq.study.runner.installation import installation_digest

_STAMP = "work/finished"


def _state(plan: Plan) -> str:
    """The plan holds every setting and a digest of every input."""
    outputs = {name: sha256_of(plan.results / name) for name in plan.outputs if (plan.results / name).is_file()}
    return digest_of(plan.model_dump(mode="json"), installation_digest(), outputs)


def is_fresh(plan: Plan) -> bool:
    with contextlib.suppress(OSError, ValueError):
        return (plan.results / _STAMP).read_text(encoding="utf-8") == _state(plan)
    return False


def mark_fresh(plan: Plan) -> None:
    write_text(plan.results / _STAMP, _state(plan))
