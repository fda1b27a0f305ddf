"""Helpers of the rules. Paths are relative to the results folder."""

from pathlib import Path


def tracked(*values):
    """A user's file is judged by a digest of its content in the rule's params, never by its time."""
    return [ancient(path) if Path(path).is_absolute() else path for path in values]


def fixed(value):
    """A param that Snakemake must not search for wildcards, since it may hold users' text."""
    return lambda wildcards: value


def each_batch(pattern):
    return expand(pattern, batch=plan.batches)


def checked_first():
    """Long jobs wait for the regional inputs to pass their checks, but do not rerun when those change."""
    return [ancient("work/region/stations.parquet")] if study.regional else []
