"""Helpers of the rules. Paths are relative to the results folder."""

from pathlib import Path

from floodfreq.study.resources import resources_of

# The rules that can still find bad input go ahead of the long ones.
CHECKS_FIRST = 3


def tracked(paths):
    """A user's file is judged by a digest of its content in the rule's params, never by its time.

    Snakemake takes braces for wildcards, so scripts get their paths from params and such files go unlisted.
    Never mark a rule's output as ancient: when that rule reruns, Snakemake skips the params of the jobs after it.
    """
    return [ancient(path) if Path(path).is_absolute() else path for path in paths if "{" not in path]


def needs(rule, factor=1):
    return resources_of(rule, plan.stations * len(study.durations or (1, 24)), factor)


def fixed(value):
    """A value that Snakemake must not search for wildcards, since it may hold users' text."""
    return lambda wildcards: value


def each_batch(pattern):
    return expand(pattern, batch=plan.batches)
