"""Agencies' quality codes. They are reported, and `peaks.py` acts on those that set an annual peak apart."""

import re
import unicodedata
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
_NO_CODE = ("NA", "nan", "NaN", "None", "NULL", "<NA>")


@dataclass(frozen=True)
class Codes:
    """`meanings` gives a code's finding and its meaning. `ordinary` codes say that all is well.

    `pattern` finds the codes in a cell. A finding that is one of `PEAK_RULES` changes the analysis.
    """

    meanings: Mapping[str, tuple[str, str]]
    ordinary: tuple[str, ...] = ()
    # R writes several codes as c("A", "e"), and Python as ['A', 'e'].
    pattern: str = r"""(?!c\()[^\s,:;'"()\[\]]+"""

    def explain(self, cell: str) -> Iterator[tuple[str, str]]:
        for code in re.findall(self.pattern, unicodedata.normalize("NFC", cell)):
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
        "F": (_OTHER, "supplied by another agency"),
        "O": ("opportunistic", "an opportunistic value, from outside the systematic record"),
        "R": (_OTHER, "revised"),
    },
    pattern=r"NaN|NA|None|NULL|B[dm]|[1-9A-Z]",
)
# The words of the USGS's Water Data services. Those that are not listed are reported as they stand.
USGS_QUALIFIERS = Codes(
    {
        "ESTIMATED": ("estimated", "estimated"),
        "ICE": ("ice", "affected by ice"),
        "PROVISIONAL": ("provisional", "provisional"),
        "BACKWATER": (_OTHER, "affected by backwater"),
        "BLWMIN": (_OTHER, "below the least that the gauge records"),
        "EVENT": (_OTHER, "from snowmelt, a hurricane, or the break-up of ice or debris"),
        "YEARUNKNOWN": (_OTHER, "year uncertain"),
        "MONTHUNKNOWN": (_OTHER, "month uncertain"),
        "DAYUNKNOWN": (_OTHER, "day uncertain"),
        "REVISED": (_OTHER, "revised"),
        "REGULATED": ("regulated", "affected by regulation or diversion"),
    },
    ordinary=("APPROVED", "CHARACTER", "LIST", "NONE", "NAN"),
    pattern=r"[A-Z_]{3,}",
)
_WSC_MEANINGS = {
    ("A", "Partial Day"): (_OTHER, "partial day"),
    ("B", "Ice Conditions", "ICE"): ("ice", "ice conditions"),
    ("D", "Dry"): (_OTHER, "dry"),
    ("E", "Estimated", "Estimate", "ESTIMATED"): ("estimated", "estimated"),
    ("R", "Revised"): (_OTHER, "revised"),
    ("S",): (_OTHER, "a sample was taken"),
    ("Provisional", "Provisional/Provisoire"): ("provisional", "provisional"),
}
# HYDAT has letters, and the services of the Water Survey of Canada have words.
WSC_SYMBOLS = Codes(
    {code: meaning for codes, meaning in _WSC_MEANINGS.items() for code in codes},
    ordinary=("Final", "Final/Finales", "Approved", "Approved/Approuvé"),
    pattern=r"[^\s,;][^,;]*",
)
# From the documentation of NVE's HydAPI.
_NVE_CORRECTIONS = {
    1: ("estimated", "corrected by hand, or for ice"),
    2: ("estimated", "interpolated"),
    3: ("estimated", "computed with a model or from other series"),
    4: (_OTHER, "a daily mean computed as an arithmetic mean"),
    5: ("estimated", "a negative value, smoothed"),
    6: (_OTHER, "dry pipe"),
    7: ("ice", "ice in the pipe"),
    8: (_OTHER, "damaged pipe"),
    9: (_OTHER, "pumping"),
    11: ("estimated", "adjusted linearly between a start and an end value"),
    12: (_OTHER, "from an incomplete source"),
    13: ("estimated", "calculated from a similar or nearby station"),
    14: ("estimated", "missing, and filled from the statistics of the series"),
    15: (_OTHER, "the calculation gave no number"),
    16: ("not_recommended", "from a rejected period"),
}
# NVE has two numbers on each value, which its readers write as "correction=1 quality=2".
NVE_CODES = Codes(
    {f"correction={code}": meaning for code, meaning in _NVE_CORRECTIONS.items()}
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
        commonest = Counter(counts).most_common()
        listed = [f"{cell[:20]} ({count:,})" for cell, count in commonest if _unexplained(cell)]
        findings = [Finding(f"{_OTHER}.unknown", station, codes=listed[:_MOST_LISTED])] if listed else []
        # The usual code says nothing of a flood.
        is_notable = kinds != cells.index(commonest[0][0])
    else:
        totals: Counter[tuple[str, str]] = Counter()
        for cell, count in counts.items():
            totals.update(dict.fromkeys(codes.explain(cell), count))
        findings = [
            Finding(f"{kind}.on_values", station, code=code, count=count)
            for (kind, code), count in totals.most_common(_MOST_LISTED)
        ]
        is_notable = np.ones(kinds.size, bool)
    if findings and is_notable.any() and (flows := pd.Series(values).dropna()).size:
        tops = flows.groupby(water_year(times[flows.index] // DAY, year_start)).idxmax()
        tops = tops[is_notable[tops.to_numpy()]]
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
