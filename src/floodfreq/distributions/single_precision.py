"""`elementary`'s log and exp in single precision: good to a millionth, and three times as fast in a long loop."""

import math
from typing import Any

import numpy as np

from floodfreq.compiled import kernel
from floodfreq.distributions.elementary import bits_of, from_bits, polynomial

# A number of any other type would turn the arithmetic around it into double precision.
Single = Any
ONE = np.float32(1)
_HALF = np.float32(0.5)
_LOG2 = np.float32(math.log(2))
_INVERSE_LOG2 = np.float32(1 / math.log(2))
_LARGEST_EXPONENT = np.float32(80)
_MANTISSA_BITS = 23
_EXPONENT_BIAS = 127
_BITS_OF_ROOT_HALF = 0x3F3504F3
_EXP_SERIES = tuple(np.float32(1 / math.factorial(power)) for power in range(7, -1, -1))
_ATANH_SERIES = tuple(np.float32(2 / power) for power in (7, 5, 3, 1))


@kernel(inline=True)
def log1p_ratio(value: Single) -> Single:
    """log(1 + x)/x for x above −1, with no loss of digits near 0."""
    whole = ONE + value
    power = np.int32(bits_of(whole) - _BITS_OF_ROOT_HALF) >> _MANTISSA_BITS
    mantissa = from_bits(np.int32(bits_of(whole) - (power << _MANTISSA_BITS)))
    ratio = (mantissa - ONE) / (mantissa + ONE)
    logarithm = np.float32(np.int32(power)) * _LOG2 + ratio * polynomial(ratio * ratio, _ATANH_SERIES)
    # Dividing by the rounded excess, and not by x, cancels the rounding of 1 + x.
    quotient = logarithm / (whole - ONE)
    return ONE if whole == ONE else quotient


@kernel(inline=True)
def exp(value: Single) -> Single:
    """With the argument held within ±80."""
    value = _LARGEST_EXPONENT if value > _LARGEST_EXPONENT else value
    value = -_LARGEST_EXPONENT if value < -_LARGEST_EXPONENT else value
    power = np.floor(value * _INVERSE_LOG2 + _HALF)
    scale = from_bits(np.int32((np.int32(power) + _EXPONENT_BIAS) << _MANTISSA_BITS))
    return scale * polynomial(value - power * _LOG2, _EXP_SERIES)
