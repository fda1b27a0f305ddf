"""The rows and findings of at-site fits, gathered into result tables."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.atsite import goodness
from floodfreq.atsite.curves import Curve
from floodfreq.atsite.settings import FitSettings
from floodfreq.findings import Finding

LEVEL_COLUMNS = ["station", "model", "duration_h", "return_period", "estimate_m3s", "lower_m3s", "upper_m3s"]
FIT, SAMPLE = LEVEL_COLUMNS[:3], ["station", "duration_h"]
_OF_EVERY_FIT = {
    "return_levels": LEVEL_COLUMNS,
    "fitted_parameters": [*FIT, "parameter", "estimate", "lower", "upper"],
    "goodness_of_fit": [*FIT, *goodness.STATISTICS, "aic"],
}


@dataclass(frozen=True)
class AtSiteFits:
    tables: dict[str, pd.DataFrame]
    findings: tuple[Finding, ...]

    @property
    def return_levels(self) -> pd.DataFrame:
        return self.tables["return_levels"]

    @property
    def gev_parameters(self) -> pd.DataFrame:
        return self.tables["gev_parameters"]

    @property
    def duration_consistency(self) -> pd.DataFrame:
        return self.tables["duration_consistency"]


class FitRows:
    """`columns` are those of the tables besides the three that every fit has."""

    def __init__(self, columns: Mapping[str, Sequence[str]]) -> None:
        self.columns = _OF_EVERY_FIT | dict(columns)
        self.rows: dict[str, list[tuple]] = defaultdict(list)
        self.findings: list[Finding] = []

    def add(self, table: str, key: tuple, rows: Iterable[tuple]) -> None:
        self.rows[table] += [(*key, *row) for row in rows]

    def note(self, station: str, finding: str, detail: str) -> None:
        self.findings.append(Finding(station, None, finding, detail))

    def add_curve(self, key: tuple[str, str, float], curve: Curve, settings: FitSettings) -> Floats:
        """`key` is the station, model and duration. Returns (estimate, lower, upper) × return periods."""
        periods = np.array(settings.return_periods, dtype=float)
        levels = np.array(curve.return_levels(periods, settings.interval))
        self.add("return_levels", key, zip(periods, *levels, strict=True))
        self.add("fitted_parameters", key, curve.parameters(settings.interval))
        return levels

    def add_goodness(self, key: tuple[str, str, float], probabilities: Floats, aic: float = math.nan) -> None:
        """`probabilities` are the fitted distribution function at each flood."""
        if probabilities.size:
            self.add("goodness_of_fit", key, [(*goodness.distances(np.sort(probabilities)), aic)])

    def fits(self) -> AtSiteFits:
        tables = {name: pd.DataFrame(self.rows[name], columns=columns) for name, columns in self.columns.items()}
        return AtSiteFits(tables, tuple(self.findings))
