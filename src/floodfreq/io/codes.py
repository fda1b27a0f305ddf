"""Agencies' quality codes. They are reported, and never change a value."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa

from floodfreq.arrays import Floats, Ints
from floodfreq.errors import count_of, enumerate_some
from floodfreq.findings import Finding
from floodfreq.series.record import DAY
from floodfreq.series.years import water_year

_OTHER = "quality_code"


@dataclass(frozen=True)
class Codes:
    """`meanings` gives a code's finding and its meaning. `ordinary` codes say that all is well."""

    meanings: Mapping[str, tuple[str, str]]
    ordinary: tuple[str, ...] = ()

    def explain(self, cell: str) -> Iterator[tuple[str, str]]:
        for code in re.split(r"[\s,:;]+", cell):
            if code and code not in self.ordinary:
                finding, meaning = self.meanings.get(code, (_OTHER, "see the agency's notes"))
                yield finding, f"{code[:20]} ({meaning})"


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
NVE_CORRECTIONS = Codes({str(code): ("estimated", "corrected by NVE") for code in range(1, 100)}, ordinary=("0",))


def record_codes(
    station: str, flags: pa.StringArray, codes: Codes | None, times: Ints, values: Floats, year_start: int
) -> list[Finding]:
    """How often each code occurs, and the years whose highest value has one."""
    encoded = flags.dictionary_encode()
    cells, kinds = encoded.dictionary.to_pylist(), encoded.indices.to_numpy()
    counts = dict(zip(cells, np.bincount(kinds).tolist(), strict=True))
    if codes is None:
        common = [f"{cell[:20]} ({count:,})" for cell, count in Counter(counts).most_common() if cell]
        detail = f"The file has these codes, which floodfreq does not interpret: {enumerate_some(common)}."
        return [Finding(station, None, _OTHER, detail)] if common else []
    totals: Counter[tuple[str, str]] = Counter()
    for cell, count in counts.items():
        totals.update(dict.fromkeys(codes.explain(cell), count))
    findings = [
        Finding(station, None, kind, f"The code {code} is on {count_of(count, 'value')}.")
        for (kind, code), count in totals.items()
    ]
    if findings and (flows := pd.Series(values).dropna()).size:
        tops = flows.groupby(water_year(times[flows.index] // DAY, year_start)).idxmax()
        findings += peak_codes(station, flags.take(tops.to_numpy()), codes, tops.index.to_numpy())
    return findings


def peak_codes(station: str, flags: pa.StringArray, codes: Codes | None, years: Ints) -> list[Finding]:
    return [
        Finding(station, int(year), kind, f"The year's highest value has the code {code}.")
        for year, cell in zip(years, flags.to_pylist(), strict=True)
        for kind, code in (codes.explain(cell) if codes else [(_OTHER, f"'{cell[:60]}'")] * bool(cell))
    ]
