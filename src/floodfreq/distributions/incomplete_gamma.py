"""The regularised incomplete gamma function for kernels, which cannot call SciPy's and stay in numba's cache.

The formulas are those of the NIST Digital Library of Mathematical Functions (DLMF), chapter 8.
"""

import math

from floodfreq.compiled import kernel

# From this shape the expansion is good to 1e-8, and the series would need ever more terms.
_LARGE_SHAPE = 25.0
_TOLERANCE = 1e-13


@kernel(inline=True)
def log_gap(excess: float) -> float:
    """x − log(1 + x), without the loss of digits near x = 0."""
    if abs(excess) > 0.01:
        return excess - math.log1p(excess)
    series = 0.0
    for power in range(9, 1, -1):
        series = 1.0 / power - excess * series
    return excess * excess * series


@kernel
def gamma_tails(shape: float, excess: float) -> tuple[float, float]:
    """The probabilities below and above shape · (1 + excess), in a gamma distribution whose mean is `shape`."""
    if excess <= -1.0:
        return 0.0, 1.0
    if shape >= _LARGE_SHAPE:
        return _uniform_expansion(shape, excess)
    x = shape * (1.0 + excess)
    front = math.exp(shape * math.log(x) - x - math.lgamma(shape))
    if x < shape + 2.0:
        below = front * _lower_series(shape, x)
        return below, 1.0 - below
    above = front * _upper_fraction(shape, x)
    return 1.0 - above, above


@kernel(inline=True)
def _lower_series(shape: float, x: float) -> float:
    """DLMF 8.7.1."""
    term = total = 1.0 / shape
    for step in range(1, 300):
        term *= x / (shape + step)
        total += term
        if term < _TOLERANCE * total:
            break
    return total


@kernel(inline=True)
def _upper_fraction(shape: float, x: float) -> float:
    """Legendre's continued fraction (the even part of DLMF 8.9.2), by the recurrence of its convergents."""
    earlier_top, top, earlier_bottom = 0.0, 1.0 / (x + 1.0 - shape), 1.0 / (x + 1.0 - shape)
    for step in range(1, 300):
        numerator, denominator = step * (shape - step), x + 2 * step + 1.0 - shape
        # Each convergent is divided through, so that its bottom is 1 and its top is its value.
        inverse = 1.0 / (denominator + numerator * earlier_bottom)
        value = (denominator * top + numerator * earlier_top) * inverse
        if abs(value - top) < _TOLERANCE * value:
            return value
        earlier_top, top, earlier_bottom = top * inverse, value, inverse
    return top


@kernel(inline=True)
def _uniform_expansion(shape: float, excess: float) -> tuple[float, float]:
    """Temme's, to three terms: DLMF 8.12.3 to 8.12.12."""
    gap = log_gap(excess)
    eta = math.copysign(math.sqrt(2.0 * gap), excess)
    if abs(eta) < 0.1:
        first = -1 / 3 + eta * (1 / 12 + eta * (-2 / 135 + eta * (1 / 864 + eta * (1 / 2835 - eta * 139 / 777600))))
        second = -1 / 540 + eta * (-1 / 288 + eta * (1 / 378 - eta * 77 / 77760))
        third = 25 / 6048 + eta * (-139 / 51840 + eta / 1296)
    else:
        by_excess, by_eta = 1.0 / excess, 1.0 / eta
        first = by_excess - by_eta
        second = by_eta**3 - by_excess * (1 / 12 + by_excess * (1.0 + by_excess))
        third = by_excess * (1 / 288 + by_excess * (1 / 12 + by_excess * (25 / 12 + by_excess * (5 + 3 * by_excess))))
        third -= 3 * by_eta**5
    rest = math.exp(-shape * gap) / math.sqrt(2 * math.pi * shape) * (first + (second + third / shape) / shape)
    nearer_tail = 0.5 * math.erfc(math.sqrt(shape * gap)) + (rest if excess >= 0 else -rest)
    return (1.0 - nearer_tail, nearer_tail) if excess >= 0 else (nearer_tail, 1.0 - nearer_tail)
