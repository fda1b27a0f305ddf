"""log and exp in plain arithmetic, for kernels and for large arrays.

A loop that calls the C library's versions handles one value at a time. With these the compiler handles several,
which makes the GEV likelihood, and so every sampler, several times faster. Both are good to a few units in the
last place.
"""

import math
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from floodfreq.arrays import Floats
from floodfreq.compiled import intrinsic, kernel

# log 2 in two parts, the first with trailing zeros so that its whole multiples are exact.
_LOG2_HIGH = 0.693147180369123816490
_LOG2_LOW = 1.90821492927058770002e-10
_MANTISSA_BITS = 52
_EXPONENT_BIAS = 1023
_MANTISSA_MASK = (1 << _MANTISSA_BITS) - 1
_EXPONENT_MASK = 0x7FF
_BITS_OF_ONE = 0x3FF0000000000000
_BITS_OF_ROOT_HALF = 0x3FE6A09E667F3BCD
# The last bits of 2⁵² + k are k itself. That converts between whole and real numbers, for which processors without
# AVX-512 have no vector instruction.
_WHOLE = 2.0**_MANTISSA_BITS
_BITS_OF_WHOLE = 0x4330000000000000
_EXP_SERIES = tuple(1 / math.factorial(power) for power in range(12, 0, -1))
# 2·atanh(r)/r in powers of r², which stays below 0.03. There, 8 Chebyshev terms are as exact as 12 of Taylor's.
_ATANH_TAYLOR = Polynomial([2 / power for power in range(1, 24, 2)])
_ATANH_SERIES = tuple(_ATANH_TAYLOR.convert([0, 0.03], Chebyshev).truncate(8).convert(kind=Polynomial).coef[::-1])
_LARGEST_EXPONENT = 700.0
# A smaller array does not repay the loading of a kernel.
_LARGE = 10_000


@intrinsic
def bits_of(context: Any, value: Any) -> Any:
    from numba import types

    return (types.int32 if value == types.float32 else types.int64)(value), _reinterpret


@intrinsic
def from_bits(context: Any, bits: Any) -> Any:
    from numba import types

    return (types.float32 if bits == types.int32 else types.float64)(bits), _reinterpret


def _reinterpret(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.bitcast(arguments[0], context.get_value_type(signature.return_type))


@kernel(inline=True)
def polynomial(x: Any, coefficients: tuple) -> Any:
    """Highest power first, in a multiple of four terms. Four short chains keep a processor busier than one long one."""
    square, third, second, first, constant = x * x, coefficients[0], coefficients[1], coefficients[2], coefficients[3]
    fourth = square * square
    for index in range(4, len(coefficients), 4):
        third, second = third * fourth + coefficients[index], second * fourth + coefficients[index + 1]
        first, constant = first * fourth + coefficients[index + 2], constant * fourth + coefficients[index + 3]
    return (third * x + second) * square + (first * x + constant)


@kernel(inline=True, in_numpy=np.log)
def fast_log(value: float) -> float:
    """For a positive, normal number: with value = m·2ᵏ and m near 1, log m = 2·atanh((m − 1)/(m + 1))."""
    shifted: int = bits_of(value) + (_BITS_OF_ONE - _BITS_OF_ROOT_HALF)
    biased_power = (shifted >> _MANTISSA_BITS) & _EXPONENT_MASK
    power = from_bits(biased_power | _BITS_OF_WHOLE) - (_WHOLE + _EXPONENT_BIAS)
    mantissa = from_bits((shifted & _MANTISSA_MASK) + _BITS_OF_ROOT_HALF)
    ratio = (mantissa - 1.0) / (mantissa + 1.0)
    return power * math.log(2.0) + ratio * polynomial(ratio * ratio, _ATANH_SERIES)


@kernel(inline=True)
def _exp_factors(value: float) -> tuple[float, float]:
    """2ᵏ and exp(r) − 1, where the value is k·log 2 + r with a small r. The value is held within ±700."""
    value = _LARGEST_EXPONENT if value > _LARGEST_EXPONENT else value
    value = -_LARGEST_EXPONENT if value < -_LARGEST_EXPONENT else value
    power = np.floor(value * (1 / math.log(2.0)) + 0.5)
    rest = value - power * _LOG2_HIGH - power * _LOG2_LOW
    scale = from_bits(bits_of(power + (_WHOLE + _EXPONENT_BIAS)) << _MANTISSA_BITS)
    return scale, rest * polynomial(rest, _EXP_SERIES)


@kernel(inline=True, in_numpy=lambda values: np.exp(np.minimum(values, _LARGEST_EXPONENT)))
def fast_exp(value: float) -> float:
    """With the argument held within ±700."""
    scale, excess = _exp_factors(value)
    return scale * excess + scale


@kernel(inline=True)
def fast_expm1(value: float) -> float:
    """The same for exp(x) − 1."""
    scale, excess = _exp_factors(value)
    return scale * excess + (scale - 1.0)


def _exp_less_in_numpy(offset: float, values: Floats, results: Floats) -> None:
    (np.expm1 if offset else np.exp)(np.minimum(values, _LARGEST_EXPONENT), out=results)


@kernel(allocates=False, in_numpy=_exp_less_in_numpy)
def _exp_less(offset: float, values: Floats, results: Floats) -> None:
    for index in range(values.size):
        scale, excess = _exp_factors(values[index])
        results[index] = scale * excess + (scale - offset)


def _each_exp_less(offset: float, values: Floats) -> Floats:
    results = np.empty(values.shape)
    _exp_less(offset, values.ravel(), results.ravel())
    return results


def exp(values: Floats) -> Floats:
    """As NumPy's, which handles one value at a time on a processor without AVX-512."""
    return np.exp(values) if values.size < _LARGE else _each_exp_less(0.0, values)


def expm1(values: Floats) -> Floats:
    """The same for exp(x) − 1."""
    return np.expm1(values) if values.size < _LARGE else _each_exp_less(1.0, values)
