"""What a user is told beside the floods of ungauged sites."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from floodfreq.design.columns import LABEL, SEPARATOR
from floodfreq.findings import Finding
from floodfreq.io.inputs.catchments import AREA
from floodfreq.pipeline.regions.named_gauges import NamedGauge
from floodfreq.pipeline.regions.reach import nearest_gauge_km
from floodfreq.pipeline.regions.stored_models import About

_MOST_TOLD = 5
# A finding's fields stay small, however many sites it concerns.
MOST_SITES_NAMED = 3
NOT_NATIONAL = "not a national method"


def doubts(about: About, sites: pd.DataFrame, outside: pd.Series, flagged: int) -> Iterator[Finding]:
    """`outside` counts, for each descriptor, the sites beyond the stations' range. `flagged` sites are so in any."""
    if flagged:
        counts = outside[outside > 0].sort_values(ascending=False).to_dict()
        yield Finding("outside_range", count=flagged, by_descriptor=counts)
    if without_area := sites[AREA].isna().sum():
        yield Finding("no_area", count=without_area)
    if unplaced := sites.reindex(columns=about.coordinates).isna().any(axis=1).sum():
        yield Finding("no_coordinates", columns=about.coordinates, count=unplaced)
    if sites.index.has_duplicates:
        yield Finding("names_repeat", example=sites.index[sites.index.duplicated()][0])


def site_cautions(about: About, sites: pd.DataFrame, named: Mapping[int, NamedGauge]) -> list[str]:
    """Each site's, in the few words of the column `cautions`."""
    names = list(dict(about.predictors))
    texts = []
    of_region = _region_cautions(about, sites)
    for row, (outside, gaps) in enumerate(zip(sites["outside_range"], sites[names].isna().sum(axis=1), strict=True)):
        cautions = list(named[row].cautions) if row in named else ["no gauge"]
        if outside:
            cautions.append(f"outside the stations' range in {outside.replace(SEPARATOR, ', ')}")
        if gaps:
            cautions.append(f"lacks {gaps} of the {len(names)} descriptors")
        if about.caution:
            cautions.append(about.caution)
        texts.append(SEPARATOR.join([*cautions, *of_region[row]]))
    return texts


def _region_cautions(about: About, sites: pd.DataFrame) -> list[list[str]]:
    if (ready := about.ready) is None:
        return [[]] * len(sites)
    return [
        [f"the nearest gauge is {distance:,.0f} km away", NOT_NATIONAL]
        if distance > ready.remote_km
        else [NOT_NATIONAL]
        for distance in nearest_gauge_km(sites, ready)
    ]


def duration_cautions(about: About, duration_h: float) -> str:
    """What all sites' `cautions` end with at one duration."""
    if about.ready is None or not about.ready.derives_peaks:
        return ""
    return SEPARATOR + ("a daily mean, below the peak" if duration_h else "peak_from_daily: derived from daily floods")


def on_gaps(about: About, ensemble: Any, sites: pd.DataFrame) -> Iterator[Finding]:
    """A finding for each set of missing descriptors, with the one that would help most."""
    from floodfreq.regional.models.ensemble.explanation import helpful_descriptors

    names = list(dict(about.predictors))
    lacking = pd.Series([tuple(pd.Index(names)[row]) for row in sites[names].isna().to_numpy()])
    groups = sorted(lacking[lacking.map(len) > 0].to_frame("gaps").groupby("gaps"), key=lambda group: -len(group[1]))
    for gaps, rows in groups[:_MOST_TOLD]:
        helpful = helpful_descriptors(ensemble, sites.iloc[rows.index[:1]])["name"]
        yield Finding(
            "descriptors_missing.listed",
            count=len(rows),
            sites=list(sites[LABEL].iloc[rows.index[:MOST_SITES_NAMED]]),
            missing=gaps,
            missing_count=len(gaps),
            descriptors=len(names),
            most_helpful=helpful.iloc[0] if len(helpful) else None,
        )
    if others := sum(len(rows) for _, rows in groups[_MOST_TOLD:]):
        yield Finding("descriptors_missing.others", count=others)
