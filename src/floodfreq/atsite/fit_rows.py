"""The curves, rows and findings of at-site fits, gathered into result tables."""

import contextlib
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.atsite import goodness
from floodfreq.atsite.curves import Curve
from floodfreq.atsite.settings import FitSettings
from floodfreq.curves.draws import anchors_within, is_anchor
from floodfreq.curves.table import KEY_COLUMNS, curve_table, levels_table
from floodfreq.curves.tabulated import TabulatedCurve, table_periods
from floodfreq.findings import Finding
from floodfreq.findings.failures import set_aside_on_failure

FIT = KEY_COLUMNS
SAMPLE = ["station", "duration_h"]
_OF_EVERY_FIT = {
    "fitted_parameters": [*FIT, "parameter", "estimate", "lower", "upper"],
    "goodness_of_fit": [*FIT, *goodness.STATISTICS, "aic"],
}


@dataclass(frozen=True)
class AtSiteFits:
    """`tables` has the `curves` among the result tables. `return_periods` are those that were asked for."""

    tables: dict[str, pd.DataFrame]
    findings: tuple[Finding, ...]
    return_periods: tuple[float, ...]

    @property
    def return_levels(self) -> pd.DataFrame:
        return levels_table(self.tables["curves"], self.return_periods)

    @property
    def gev_parameters(self) -> pd.DataFrame:
        return self.tables["gev_parameters"]

    @property
    def duration_consistency(self) -> pd.DataFrame:
        return self.tables["duration_consistency"]


class FitRows:
    """`columns` are those of the tables besides the ones that every fit has.

    Curves are tabulated at `periods`: those that were asked for, and the fixed grid.
    """

    def __init__(self, columns: Mapping[str, Sequence[str]], settings: FitSettings) -> None:
        self.columns = _OF_EVERY_FIT | dict(columns)
        self.settings = settings
        self.periods = table_periods(settings.return_periods)
        self.rows: dict[str, list[tuple]] = defaultdict(list)
        self.findings: list[Finding] = []

    def add(self, table: str, key: tuple, rows: Iterable[tuple]) -> None:
        self.rows[table] += [(*key, *row) for row in rows]

    def note(self, findings: Iterable[Finding], station: str, duration_h: float | None = None) -> None:
        self.findings += [finding.at(station, duration_h) for finding in findings]

    @contextlib.contextmanager
    def one_fit(self, station: str, model: str, duration_h: float | None = None) -> Iterator[None]:
        """A fit that fails within this is set aside, and leaves no rows behind."""
        lengths = {table: len(rows) for table, rows in self.rows.items()}
        with set_aside_on_failure(self.findings, station, model, duration_h):
            try:
                yield
            except Exception:
                for table, rows in self.rows.items():
                    del rows[lengths.get(table, 0) :]
                raise

    def tabulate(self, curve: Curve) -> TabulatedCurve:
        interval = self.settings.interval
        levels = np.array(curve.return_levels(self.periods, interval))
        anchor_draws = curve.kept_level_draws(anchors_within(self.periods), interval)
        return TabulatedCurve.with_draws(self.periods, levels, interval, anchor_draws)

    def from_draws(self, levels: Floats, draws: Floats) -> TabulatedCurve:
        """From the estimate and bounds at `periods`, and the floods there as periods × draws."""
        return TabulatedCurve.with_draws(self.periods, levels, self.settings.interval, draws[is_anchor(self.periods)])

    def add_tabulated(self, key: tuple[str, str, float], curve: TabulatedCurve) -> None:
        """`key` is the station, model and duration."""
        self.rows["curves"].append((key, curve))

    def add_curve(self, key: tuple[str, str, float], curve: Curve) -> TabulatedCurve:
        """Adds its parameters too."""
        tabulated = self.tabulate(curve)
        self.add_tabulated(key, tabulated)
        self.add("fitted_parameters", key, curve.parameters(self.settings.interval))
        return tabulated

    def add_goodness(self, key: tuple[str, str, float], probabilities: Floats, aic: float = math.nan) -> None:
        """`probabilities` are the fitted distribution function at each flood."""
        if probabilities.size:
            self.add("goodness_of_fit", key, [(*goodness.distances(np.sort(probabilities)), aic)])

    def fits(self) -> AtSiteFits:
        tables = {name: pd.DataFrame(self.rows[name], columns=columns) for name, columns in self.columns.items()}
        tables["curves"] = curve_table(self.rows["curves"])
        return AtSiteFits(tables, tuple(self.findings), self.settings.return_periods)
