"""What a run in memory hands to a command or a function."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import pandas as pd

from floodfreq.findings import Finding, findings_in
from floodfreq.options.analysis import Analysis
from floodfreq.options.unused import Unused
from floodfreq.pipeline.output_units import in_output_unit

# The tables of a transfer, those that they stand in for, and the names that those then take.
_TRANSFERRED = (
    ("transferred_levels", "return_levels", "gauge_levels"),
    ("transferred_floods", "design_floods", "gauge_floods"),
    ("transferred_rarity", "flood_rarity", "gauge_rarity"),
)


@dataclass(frozen=True)
class Outcome:
    """`tables` are in m³/s. `analysis` has the options as they were used, and `unused` those that had no effect.

    `curves` and `site_curves` are tables of curves, of which the second is made only on request. `peaks` has each
    record's daily peaks, for drawing, and `for_page` makes the further tables that a page shows.
    """

    tables: dict[str, pd.DataFrame]
    analysis: Analysis
    unused: Sequence[Unused] = ()
    curves: pd.DataFrame = field(default_factory=pd.DataFrame)
    site_curves: Callable[[], pd.DataFrame] = pd.DataFrame
    peaks: pd.DataFrame = field(default_factory=pd.DataFrame)
    for_page: Mapping[str, Callable[[], pd.DataFrame]] = field(default_factory=dict)

    def at_site(self) -> Self:
        """After a transfer, the site's floods and curves take the place of the gauge's, under the same station."""
        if "transfers" not in self.tables:
            return self
        tables = dict(self.tables)
        for of_site, usual, of_gauge in _TRANSFERRED:
            if of_site in tables:
                tables[of_gauge] = tables[usual]
                tables[usual] = tables.pop(of_site)
        stations = tables["transfers"].set_index("site")["station"]
        curves = self.site_curves()
        curves["station"] = curves["station"].map(stations)
        return replace(self, tables=tables, curves=curves, site_curves=pd.DataFrame)

    def in_output_unit(self, name: str) -> pd.DataFrame:
        """The table of this name as the user gets it. Those of `predict` already have both units."""
        return in_output_unit(self.tables[name], None if name.startswith("site_") else self.analysis.output_unit)

    def findings(self, severity: str) -> list[Finding]:
        """In the order of their table."""
        tables = [self.tables["screening"]] if "screening" in self.tables else []
        if "site_notes" in self.tables:
            tables.insert(0, self.tables["site_notes"].assign(station="", year=None, duration_h=float("nan")))
        return [finding for table in tables for finding in findings_in(table[table["severity"] == severity])]
