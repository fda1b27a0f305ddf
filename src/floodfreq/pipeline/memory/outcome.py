"""What a run in memory hands to a command or a function."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import pandas as pd

from floodfreq.findings import Finding, findings_in
from floodfreq.options.analysis import Analysis
from floodfreq.options.unused import Unused


@dataclass(frozen=True)
class Outcome:
    """`tables` are in m³/s. `analysis` has the options as they were used, and `unused` those that had no effect.

    `curves` and `site_curves` are tables of curves, of which the second is made only on request. `peaks` has each
    record's daily peaks, for drawing.
    """

    tables: dict[str, pd.DataFrame]
    analysis: Analysis
    unused: Sequence[Unused] = ()
    curves: pd.DataFrame = field(default_factory=pd.DataFrame)
    site_curves: Callable[[], pd.DataFrame] = pd.DataFrame
    peaks: pd.DataFrame = field(default_factory=pd.DataFrame)

    def findings(self, severity: str) -> list[Finding]:
        """In the order of their table."""
        if "site_notes" in self.tables:
            table = self.tables["site_notes"].assign(station="", year=None, duration_h=float("nan"))
        else:
            table = self.tables["screening"]
        return findings_in(table[table["severity"] == severity])
