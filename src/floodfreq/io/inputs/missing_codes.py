"""Numbers that stand for a missing discharge, though the file does not say so."""

from dataclasses import dataclass

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.io.units import CUBIC_FOOT_M3

_NEGATIVE_NINES = [99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999, 9999999, 777, 888, 8888]
_FACTORS = [1, CUBIC_FOOT_M3, 1 / CUBIC_FOOT_M3, 1e-3, 1e3, 1 / 86.4]
_NEGATIVE_CODES = np.outer(_NEGATIVE_NINES, _FACTORS).ravel()
_NEGATIVE_APART = 3

_WHOLE_NINES = [9999, 99999, 999999, 9999999, 99999999]
_LARGE_CODES = sorted([*_WHOLE_NINES, 999, 999.9, 999.99, 999.999, 9999.9, 9999.99, 9999.999, 99999.9, 99999.99])
_CONVERTED_CODES = np.outer(_WHOLE_NINES, [CUBIC_FOOT_M3, 1 / CUBIC_FOOT_M3, 1 / 86.4]).ravel()
# What rounding to six digits can do.
_CONVERSION_ERROR = 3e-6
# NetCDF and GIS programs fill with numbers such as 1e20 and 9.97e36.
_FILL_VALUE = 1e15
# In the annual maxima of five countries, no station's record flood is 8 times its second (docs/input.md).
_BEYOND_A_FLOOD = 10
# No river reaches one and the same flow again and again, far above all its other flows.
_REPEATS = 3
_BEYOND_A_REPEATED_FLOOD = 3


@dataclass(frozen=True)
class LargeCodes:
    """The codes that are `missing` since they cannot be floods, and the `doubtful` ones, which can."""

    missing: list[float]
    doubtful: list[float]


def negative_codes(values: Floats) -> list[float]:
    """The codes among one station's values. Tides make real negative flows, but not always the same one."""
    if not np.fmin.reduce(values) < 0:
        return []
    negatives, counts = np.unique(values[values < 0], return_counts=True)
    typical = min(0.99, float(np.mean(values[values >= 0]))) if np.fmax.reduce(values) >= 0 else 0
    codes = []
    for value, count, following in zip(negatives[:3], counts, [*negatives[1:4], 0], strict=False):
        is_known = _is_among(-value, _NEGATIVE_CODES, 2e-4) and (count > 1 or -value > 5)
        if value > _NEGATIVE_APART * following or not (is_known or (count >= 3 and -value >= typical)):
            break
        codes.append(float(value))
    return codes


def large_codes(values: Floats) -> LargeCodes:
    """Among one station's values, in the file's own unit. A round number such as 10,000 is never a code."""
    missing = []
    if np.fmax.reduce(values) >= _FILL_VALUE:
        missing = np.unique(values[values >= _FILL_VALUE]).tolist()
        values = np.where(values < _FILL_VALUE, values, np.nan)
    # A file may use two codes, so the floods are sought beneath them all.
    counts: dict[float, int] = {}
    highest = float(np.fmax.reduce(values))
    while highest in _LARGE_CODES or _is_among(highest, _CONVERTED_CODES, _CONVERSION_ERROR):
        counts[highest] = int(np.count_nonzero(values == highest))
        highest = float(np.fmax.reduce(values, where=values < highest, initial=0))
    doubtful = []
    for code in sorted(counts):
        if _cannot_be_a_flood(code, counts[code], highest):
            missing.append(code)
        else:
            doubtful.append(code)
            highest = code
    return LargeCodes(missing, sorted({*doubtful, *_frequent_codes(values, highest)}))


def _cannot_be_a_flood(code: float, count: int, largest_flood: float) -> bool:
    if count >= _REPEATS:
        return code > (_BEYOND_A_REPEATED_FLOOD if code in _LARGE_CODES else _BEYOND_A_FLOOD) * largest_flood
    return code in _LARGE_CODES and code > _BEYOND_A_FLOOD * largest_flood > 0


def _frequent_codes(values: Floats, highest: float) -> list[float]:
    """Codes among the river's own flows, which come more often than all values within 2% of them together."""
    frequent = []
    values = values[values > 0.98 * _LARGE_CODES[0]] if highest > _LARGE_CODES[0] else values
    for code in (code for code in _LARGE_CODES if code < highest):
        count = np.count_nonzero(values == code)
        if count >= _REPEATS and 2 * count > np.count_nonzero(np.abs(values - code) < 0.02 * code):
            frequent.append(float(code))
    return frequent


def _is_among(value: float, codes: Floats, tolerance: float) -> bool:
    return bool(np.any(np.abs(value / codes - 1) < tolerance))
