"""What a user is told beside the floods of ungauged sites."""

from typing import Any

import pandas as pd

from floodfreq.errors import count_of, enumerate_some
from floodfreq.io.catchments import AREA
from floodfreq.study.store.model_files import About

_MOST_TOLD = 5


def doubts(about: About, sites: pd.DataFrame, outside: pd.Series, flagged: int) -> list[str]:
    notes = []
    if flagged:
        counts = enumerate_some(
            f"{name} at {n:,}" for name, n in outside[outside > 0].sort_values(ascending=False).items()
        )
        notes.append(
            f"Outside the range of the gauged stations: {count_of(flagged, 'site')} ({counts}). Their floods are "
            "extrapolations, which the intervals may not cover; check the units, and see the column outside_range."
        )
    if unknown := int(sites[AREA].isna().sum()):
        notes.append(f"There is no {AREA} for {count_of(unknown, 'site')}, whose floods are therefore in l/s/km² only.")
    if unplaced := int(sites.reindex(columns=about.coordinates).isna().any(axis=1).sum()):
        names = " and ".join(about.coordinates)
        notes.append(f"Without {names}, nearby gauges cannot help at {count_of(unplaced, 'site')}.")
    if sites.index.has_duplicates:
        notes.append(
            f"Some names repeat, such as {sites.index[sites.index.duplicated()][0]}. Rows are in the file's order."
        )
    return notes


def on_gaps(about: About, ensemble: Any, sites: pd.DataFrame) -> list[str]:
    """A note for each set of missing descriptors, with the one that would help most."""
    from floodfreq.regional.models.ensemble.explanation import helpful_descriptors

    names = list(dict(about.predictors))
    lacking = pd.Series([tuple(pd.Index(names)[row]) for row in sites[names].isna().to_numpy()])
    groups = sorted(lacking[lacking.map(len) > 0].to_frame("gaps").groupby("gaps"), key=lambda group: -len(group[1]))
    notes = []
    for gaps, rows in groups[:_MOST_TOLD]:
        helpful = helpful_descriptors(ensemble, sites.iloc[rows.index[:1]])["name"]
        advice = f" Knowing {helpful.iloc[0]} would help most." if len(helpful) else ""
        notes.append(
            f"At {count_of(len(rows), 'site')} ({enumerate_some(sites.index[rows.index], 3)}), {len(gaps)} of the "
            f"{len(names)} descriptors are missing ({enumerate_some(gaps, 8)}). That widens the intervals.{advice}"
        )
    if others := sum(len(rows) for _, rows in groups[_MOST_TOLD:]):
        notes.append(f"Descriptors are missing at {count_of(others, 'other site')} too. --explain lists them.")
    return notes


def on_predictive_levels(about: About, are_given: bool) -> str:
    measured = ""
    if about.exceeded:
        measured = (
            f" At held-out gauges, floods exceeded the 100-year estimate {about.exceeded[0]:.1f} times in a hundred "
            f"years, and the predictive level {about.exceeded[1]:.1f} times."
        )
    where = "" if are_given else ", which `floodfreq predict --predictive` adds"
    return (
        "The true flood is as likely above the estimate as below it. For design, use the predictive level"
        f"{where}: it also counts the model's own error.{measured}"
    )
