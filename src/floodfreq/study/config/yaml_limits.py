"""The limits of a study file, checked as its text streams by and before anything is built from it."""

from dataclasses import dataclass

import yaml

from floodfreq.io.tables.source import Source

MAX_STUDY_BYTES = 5_000_000
MAX_DEPTH = 20
# Enough for several keys under each of 20,000 stations.
MAX_VALUES = 200_000


@dataclass
class _Extent:
    """Of a value with its aliases written out: how many values it holds, and how many levels."""

    anchor: str | None = None
    values: int = 1
    depth: int = 0


def check_limits(source: Source, text: str) -> None:
    """Nine lines of aliases can stand for a billion values, so each alias counts as all that it repeats."""
    if len(source.data) > MAX_STUDY_BYTES:
        raise source.error(f"a study file has a limit of {MAX_STUDY_BYTES / 1e6:g} MB. Check that this is one.")
    anchored: dict[str | None, _Extent] = {}
    unfinished = [_Extent()]
    total = 0
    for event in yaml.parse(text, yaml.SafeLoader):
        line = None if event.start_mark is None else event.start_mark.line + 1
        finished = None
        if isinstance(event, yaml.CollectionStartEvent):
            unfinished.append(_Extent(event.anchor))
            total += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            finished = unfinished.pop()
            anchored[finished.anchor] = finished
        elif isinstance(event, yaml.AliasEvent):
            if any(extent.anchor == event.anchor for extent in unfinished):
                problem = f"the alias *{event.anchor} lies within itself, and so is nested too deeply. Write it out."
                raise source.error(problem, line)
            finished = anchored.get(event.anchor, _Extent())
            total += finished.values
        elif isinstance(event, yaml.ScalarEvent):
            finished = _Extent()
            total += 1
        if finished is not None:
            unfinished[-1].values += finished.values
            unfinished[-1].depth = max(unfinished[-1].depth, finished.depth + 1)
        if len(unfinished) - 1 + unfinished[-1].depth > MAX_DEPTH:
            raise source.error(f"it is nested too deeply, beyond the limit of {MAX_DEPTH} levels. Flatten it.", line)
        if total > MAX_VALUES:
            raise source.error(
                f"with its aliases written out, it exceeds the limit of {MAX_VALUES:,} keys and values. Shorten it.",
                line,
            )
