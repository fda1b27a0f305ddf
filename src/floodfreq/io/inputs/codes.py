"""Agencies' quality codes. They are reported, and `peaks.py` acts on those that set an annual peak apart."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa

from floodfreq.arrays import Floats, Ints
from floodfreq.findings import Finding
from floodfreq.io.options import PEAK_RULES
from floodfreq.samples.years import water_year
from floodfreq.series.record import DAY

_OTHER = "quality_code"
_MOST_LISTED = 100
_NO_CODE = ("NA", "nan", "NaN", "None")


@dataclass(frozen=True)
class Codes:
    """`meanings` gives a code's finding and its meaning. `ordinary` codes say that all is well.

    `pattern` finds the codes in a cell. A finding that is one of `PEAK_RULES` changes the analysis.
    """

    meanings: Mapping[str, tuple[str, str]]
    ordinary: tuple[str, ...] = ()
    pattern: str = r"[^\s,:;]+"

    def explain(self, cell: str) -> Iterator[tuple[str, str]]:
        for code in re.findall(self.pattern, cell):
            if code not in self.ordinary and code not in _NO_CODE:
                finding, meaning = self.meanings.get(code, (_OTHER, "see the agency's notes"))
                yield finding, f"{code[:30]} ({meaning})"


USGS_VALUES = Codes(
    {
        "e": ("estimated", "estimated"),
        "E": ("estimated", "computed from estimated values"),
        "P": ("provisional", "provisional"),
        "Ice": ("ice", "affected by ice"),
        "<": (_OTHER, "less than shown"),
        ">": (_OTHER, "greater than shown"),
    },
    ordinary=("A", "M"),
)
# From the legend at the top of each file of peaks. Codes may follow each other without a comma, as in 7Bm.
USGS_PEAKS = Codes(
    {
        "1": ("daily_fill", "a daily mean, not a peak"),
        "2": ("estimated", "estimated"),
        "3": ("dam_failure", "affected by a dam failure"),
        "4": ("less_than", "less than shown"),
        "5": ("regulated", "regulation or diversion of unknown effect"),
        "6": ("regulated", "affected by regulation or diversion"),
        "7": ("historic", "a historic peak, from outside the systematic record"),
        "8": ("greater_than", "greater than shown"),
        "9": (_OTHER, "from snowmelt, a hurricane, or the break-up of ice or debris"),
        "A": (_OTHER, "year uncertain"),
        "B": (_OTHER, "month or day uncertain"),
        "Bd": (_OTHER, "day uncertain"),
        "Bm": (_OTHER, "month uncertain"),
        "C": ("regulated", "affected by changes in land use or the channel"),
        "O": ("opportunistic", "an opportunistic value, from outside the systematic record"),
    },
    ordinary=("F", "R"),
    pattern=r"NaN|NA|None|B[dm]|[1-9A-Z]",
)
WSC_SYMBOLS = Codes(
    {
        "A": (_OTHER, "partial day"),
        "B": ("ice", "ice conditions"),
        "D": (_OTHER, "dry"),
        "E": ("estimated", "estimated"),
    },
    ordinary=("S", "R"),
)
# NVE has two numbers on each value, which its readers write as "correction=1 quality=2".
NVE_CODES = Codes(
    {f"correction={code}": ("estimated", "corrected by NVE") for code in range(1, 100)}
    | {
        "quality=0": ("provisional", "of unknown quality"),
        "quality=1": ("provisional", "not checked"),
        "quality=2": ("provisional", "through the first of NVE's two checks"),
    },
    ordinary=("correction=", "correction=0", "quality=", "quality=3"),
)


def record_codes(
    station: str, flags: pa.StringArray, codes: Codes | None, times: Ints, values: Floats, year_start: int
) -> list[Finding]:
    """How often each code occurs, and the years whose highest value has one."""
    encoded = flags.dictionary_encode()
    cells, kinds = encoded.dictionary.to_pylist(), encoded.indices.to_numpy()
    counts = dict(zip(cells, np.bincount(kinds).tolist(), strict=True))
    if codes is None:
        common = [f"{cell[:20]} ({count:,})" for cell, count in Counter(counts).most_common() if _unexplained(cell)]
        return [Finding(f"{_OTHER}.unknown", station, codes=common[:_MOST_LISTED])] if common else []
    totals: Counter[tuple[str, str]] = Counter()
    for cell, count in counts.items():
        totals.update(dict.fromkeys(codes.explain(cell), count))
    findings = [Finding(f"{kind}.on_values", station, code=code, count=count) for (kind, code), count in totals.items()]
    if findings and (flows := pd.Series(values).dropna()).size:
        tops = flows.groupby(water_year(times[flows.index] // DAY, year_start)).idxmax()
        findings += peak_codes(station, flags.take(tops.to_numpy()), codes, tops.index.to_numpy())
    return findings


def peak_codes(station: str, flags: pa.StringArray, codes: Codes | None, years: Ints) -> list[Finding]:
    return [
        Finding(f"{kind}.on_maximum", station, year, code=code)
        for year, cell in zip(years, flags.to_pylist(), strict=True)
        for kind, code in (codes.explain(cell) if codes else _unexplained(cell))
        if kind not in PEAK_RULES
    ]


def _unexplained(cell: str) -> list[tuple[str, str]]:
    return [(_OTHER, f"'{cell[:60]}'")] if cell and cell not in _NO_CODE else []
