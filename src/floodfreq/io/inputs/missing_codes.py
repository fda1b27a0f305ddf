"""Numbers that stand for a missing discharge: an agency's own code, or a usual one that went through a conversion."""

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.io.units import CUBIC_FOOT_M3

_NINES = np.array([99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999, 9999999, 777, 888, 8888])
_FACTORS = np.array([1, CUBIC_FOOT_M3, 1 / CUBIC_FOOT_M3, 1e-3, 1e3, 1 / 86.4])
_CONVERTED = np.outer(_NINES, _FACTORS).ravel()
_CONVERTED_NINES = np.outer(_NINES[5:11], _FACTORS).ravel()
# NetCDF and GIS programs fill with numbers such as 1e20 and 9.97e36.
_FILL_VALUE = 1e15
_APART = 3


def missing_codes(values: Floats) -> list[float]:
    """The codes among one station's values. Tides make real negative flows, but not always the same one."""
    lowest, highest = np.fmin.reduce(values), np.fmax.reduce(values)
    codes = []
    if lowest < 0:
        negatives, counts = np.unique(values[values < 0], return_counts=True)
        typical = min(0.99, float(np.mean(values[values >= 0]))) if highest >= 0 else 0
        for value, count, following in zip(negatives[:3], counts, [*negatives[1:4], 0], strict=False):
            is_known = _is_among(-value, _CONVERTED, 2e-4) and (count > 1 or -value > 5)
            if value > _APART * following or not (is_known or (count >= 3 and -value >= typical)):
                break
            codes.append(float(value))
    if highest >= _FILL_VALUE:
        return codes + np.unique(values[values >= _FILL_VALUE]).tolist()
    if _is_among(highest, _CONVERTED_NINES, 2e-5):
        below = values[values < highest]
        if below.size and highest > _APART * below.max() > 0:
            codes.append(float(highest))
    return codes


def _is_among(value: float, codes: Floats, tolerance: float) -> bool:
    return bool(np.any(np.abs(value / codes - 1) < tolerance))
