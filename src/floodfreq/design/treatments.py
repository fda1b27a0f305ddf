"""What was done to a record before its curve was fitted, as the parts of a `source` such as `gev+years+rating`."""

from collections import defaultdict
from collections.abc import Mapping

import pandas as pd

from floodfreq.atsite.models import MIXED, MODELS, QDF_MODELS
from floodfreq.findings import Finding, findings_in

YEARS, SEASON, HISTORY, RATING, EXTENSION = RECORD_PARTS = ("years", "season", "history", "rating", "extension")
# The models of a station's own record.
OF_RECORD = (MIXED, *MODELS, *QDF_MODELS)
_PART_OF_FINDING = {"years_chosen": YEARS, "season": SEASON, "rating_error": RATING, "extended": EXTENSION}
# The populations have no part, since the model's name tells of them.
_CODES = [*_PART_OF_FINDING, "populations"]

# By station, the findings that tell what was done.
Treatments = Mapping[str, list[Finding]]


def treatments_in(screening: pd.DataFrame) -> Treatments:
    by_station = defaultdict(list)
    for finding in findings_in(screening[screening["finding"].isin(_CODES)]):
        by_station[finding.station].append(finding)
    return dict(by_station)


def holds_for(finding: Finding, model: str) -> bool:
    """A finding that names no `models` holds for all those of the station's own record."""
    return model in finding.fields.get("models", OF_RECORD)


def source_of(model: str, findings: list[Finding], has_history: bool) -> str:
    parts = {_PART_OF_FINDING.get(finding.code) for finding in findings if holds_for(finding, model)}
    if has_history:
        parts.add(HISTORY)
    return "+".join([model, *(part for part in RECORD_PARTS if part in parts)])


def gained_years(findings: list[Finding], model: str) -> dict[float, float]:
    """By duration, what the neighbour's years are worth to this model."""
    extensions = [finding for finding in findings if finding.code == "extended" and holds_for(finding, model)]
    return {finding.duration_h or 0.0: finding.fields["years_gained"] for finding in extensions}
