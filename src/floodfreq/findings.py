"""What a reader, a rule or a fit noticed about the data: the rows of the `screening` table."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Finding:
    """One observation on a station, or on one of its years."""

    station: str
    year: int | None
    finding: str
    detail: str


def findings_table(findings: Iterable[Finding]) -> pd.DataFrame:
    """The `screening` table, without repeats."""
    rows = [(row.station, row.year, row.finding, row.detail) for row in dict.fromkeys(findings)]
    table = pd.DataFrame(rows, columns=["station", "year", "finding", "detail"])
    return table.astype({"station": "str", "year": "Int64", "finding": "str", "detail": "str"})
