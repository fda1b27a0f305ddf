"""What a reader, a rule or a fit noticed about the data: the rows of the `screening` table.

A finding is data. The modules of messages beside this one have its words, which no logic reads.
"""

import copy
import json
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from floodfreq.findings.severities import severity_of
from floodfreq.findings.wording import in_words
from floodfreq.frames import typed_table
from floodfreq.option_names import in_plain_words, naming_options

_TYPES = {
    "station": "str",
    "year": "Int64",
    "finding": "str",
    "detail": "str",
    "severity": "str",
    "duration_h": "float64",
    "fields": "str",
}


@dataclass(init=False, unsafe_hash=True)
class Finding:
    """One observation on a station, or on one of its years or durations. Without a duration it concerns them all.

    `kind` is a code, and after a dot the case where a code has several, as in `set_aside.too_few_years`.
    """

    kind: str
    station: str
    year: int | None
    duration_h: float | None
    encoded_fields: str

    def __init__(
        self, kind: str, station: str = "", year: int | None = None, duration_h: float | None = None, **fields: Any
    ) -> None:
        self.kind = kind
        self.station = station
        self.year = None if year is None else int(year)
        self.duration_h = None if duration_h is None else float(duration_h)
        self.encoded_fields = json.dumps(_plain(fields), ensure_ascii=False)

    @property
    def code(self) -> str:
        return self.kind.partition(".")[0]

    @property
    def severity(self) -> str:
        return severity_of(self.kind)

    @property
    def fields(self) -> dict[str, Any]:
        return json.loads(self.encoded_fields)

    @property
    def detail(self) -> str:
        """In words, which name any option as the present user writes it."""
        return in_words(self.kind, self.duration_h, self.fields)

    def at(self, station: str, duration_h: float | None = None) -> Self:
        """The same finding with its place, for code that notices things without knowing where."""
        placed = copy.copy(self)
        placed.station = station
        if duration_h is not None:
            placed.duration_h = float(duration_h)
        return placed

    def concerns(self, duration_h: float) -> bool:
        if self.duration_h is not None:
            return self.duration_h == duration_h
        return duration_h in self.fields.get("durations_h", [duration_h])


def in_order_of_telling(codes: Iterable[str]) -> list[str]:
    """An assumed unit comes first, since every flood is wrong if it is."""
    return sorted(codes, key=lambda code: (code != "unit_assumed", code))


def _plain(value: Any) -> Any:
    """As JSON holds it, with the ten digits of every result table."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {str(name): _plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return float(f"{value:.10g}")
    return value


def findings_table(findings: Iterable[Finding]) -> pd.DataFrame:
    """The `screening` table, without repeats. Its column `fields` is JSON, and has the `case` too."""
    rows = []
    # Thousands of stations and years share a few remarks.
    texts: dict[tuple, tuple[str, str]] = {}
    with naming_options(in_plain_words):
        for finding in dict.fromkeys(findings):
            remark = (finding.kind, finding.duration_h, finding.encoded_fields)
            if remark not in texts:
                case = finding.kind.partition(".")[2]
                fields = ({"case": case} if case else {}) | finding.fields
                texts[remark] = (finding.detail, json.dumps(fields, ensure_ascii=False))
            detail, encoded = texts[remark]
            rows.append(
                (finding.station, finding.year, finding.code, detail, finding.severity, finding.duration_h, encoded)
            )
    return typed_table(rows, _TYPES)


def findings_in(table: pd.DataFrame) -> list[Finding]:
    """The findings that `findings_table` was made from."""
    findings = []
    for row in table.itertuples():
        fields = json.loads(row.fields)
        kind = f"{row.finding}.{fields.pop('case')}" if "case" in fields else row.finding
        year = None if pd.isna(row.year) else row.year
        duration_h = None if math.isnan(row.duration_h) else row.duration_h
        findings.append(Finding(kind, row.station, year, duration_h, **fields))
    return findings
