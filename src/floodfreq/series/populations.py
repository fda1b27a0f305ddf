"""Each station's floods by their kind: the table `population_maxima`."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from floodfreq.atsite.mixed.curve import MAXIMUM, MIXTURE
from floodfreq.errors import year_spans
from floodfreq.findings import Finding
from floodfreq.frames import join_parts, typed_table
from floodfreq.samples.choices import RecordChoice, Season
from floodfreq.series.maxima import months_in

POPULATION_TYPES = {
    "station": "str",
    "duration_h": float,
    "population": "str",
    "year": "int64",
    "discharge_m3s": float,
    "rule": "str",
}
_YEAR = ["duration_h", "year"]
# A table that lists some kind of flood in this share of the years gives every kind's own maxima.
_NEARLY_ALL = 0.9


def floods_by_population(
    maxima: pd.DataFrame, seasonal: pd.DataFrame | None, labelled: pd.DataFrame | None, choice: RecordChoice
) -> tuple[pd.DataFrame, list[Finding]]:
    """From one station's annual maxima, any `population_maxima` of its seasons, and the floods that a table labels.

    Every season's maximum serves the rule `MAXIMUM`. Annual maxima alone can only be split, for `MIXTURE`.
    """
    station = maxima["station"].iloc[0]
    parts, findings = [typed_table([], POPULATION_TYPES)], []
    for duration, annual in maxima.groupby("duration_h"):
        if seasonal is not None and (seasonal["duration_h"] == duration).any():
            floods = seasonal.merge(annual[_YEAR]).assign(rule=MAXIMUM)
            if lost := sorted(set(annual["year"]) - set(floods["year"])):
                findings.append(Finding("maxima_unused.populations", station, None, duration, years=year_spans(lost)))
        elif choice.populations:
            floods = _by_month(annual, choice.populations)
        elif labelled is not None:
            floods = _by_label(annual, labelled.merge(annual[_YEAR]))
        else:
            continue
        if problem := _why_unusable(floods, annual, choice):
            findings.append(problem.at(station, duration))
        else:
            parts.append(floods[list(POPULATION_TYPES)])
    return join_parts(parts), findings


def _by_month(annual: pd.DataFrame, seasons: Mapping[str, Season]) -> pd.DataFrame:
    months = months_in(annual)
    labels = np.select([season.holds(months) for season in seasons.values()], list(seasons), "")
    return annual.assign(population=labels, rule=MIXTURE)


def _by_label(annual: pd.DataFrame, labelled: pd.DataFrame) -> pd.DataFrame:
    """Where years list several kinds, a kind that a year lacks had no flood then."""
    listed = labelled["population"].value_counts()
    is_whole = set(annual["year"]) <= set(labelled["year"]) and "" not in listed
    if is_whole and labelled.duplicated("year").any() and listed.max() >= _NEARLY_ALL * len(annual):
        every = annual[["station", *_YEAR]].merge(pd.DataFrame({"population": listed.index}), "cross")
        return every.merge(labelled, "left").fillna({"discharge_m3s": 0.0}).assign(rule=MAXIMUM)
    leading = labelled.sort_values("discharge_m3s", kind="stable").drop_duplicates("year", keep="last")
    return annual.merge(leading[["year", "population"]], "left").fillna({"population": ""}).assign(rule=MIXTURE)


def _why_unusable(floods: pd.DataFrame, annual: pd.DataFrame, choice: RecordChoice) -> Finding | None:
    if len(unknown := floods.loc[floods["population"] == "", "year"]):
        return Finding("set_aside.unlabelled", years=year_spans(unknown), needs_dates=bool(choice.populations))
    kinds = set(floods["population"])
    if lacking := [name for name in choice.populations if name not in kinds]:
        return Finding("set_aside.population", population=lacking[0], reason="there are none")
    if len(kinds) < 2:
        return Finding("set_aside.one_population", years=len(annual))
    return None
