"""log and exp for kernels, in plain arithmetic.

A loop that calls the C library's versions handles one value at a time. With these the compiler handles several,
which makes the GEV likelihood, and so every sampler, several times faster. Both are good to a few units in the
last place.
"""

import math
from typing import Any

from numba import types
from numba.extending import intrinsic

from floodfreq.compiled import kernel

# log 2 in two parts, the first with trailing zeros so that its whole multiples are exact.
_LOG2_HIGH = 0.693147180369123816490
_LOG2_LOW = 1.90821492927058770002e-10
_MANTISSA_BITS, _EXPONENT_BIAS = 52, 1023
_BITS_OF_ROOT_HALF = 0x3FE6A09E667F3BCD
_EXP_SERIES = tuple(1 / math.factorial(power) for power in range(13, -1, -1))
_ATANH_SERIES = tuple(2 / power for power in range(21, 0, -2))


@intrinsic
def _bits_of(context: Any, value: Any) -> Any:
    return types.int64(types.float64), _reinterpret


@intrinsic
def _from_bits(context: Any, bits: Any) -> Any:
    return types.float64(types.int64), _reinterpret


def _reinterpret(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.bitcast(arguments[0], context.get_value_type(signature.return_type))


@kernel(inline=True)
def _polynomial(x: float, coefficients: tuple[float, ...]) -> float:
    total = 0.0
    for index in range(len(coefficients)):
        total = total * x + coefficients[index]
    return total


@kernel(inline=True)
def fast_log(value: float) -> float:
    """For a positive, normal number: with value = m·2ᵏ and m near 1, log m = 2·atanh((m − 1)/(m + 1))."""
    bits: int = _bits_of(value)  # type: ignore[call-arg]
    power = (bits - _BITS_OF_ROOT_HALF) >> _MANTISSA_BITS
    mantissa = _from_bits(bits - (power << _MANTISSA_BITS))
    ratio = (mantissa - 1.0) / (mantissa + 1.0)
    return power * _LOG2_HIGH + (ratio * _polynomial(ratio * ratio, _ATANH_SERIES) + power * _LOG2_LOW)


@kernel(inline=True)
def fast_exp(value: float) -> float:
    """With the argument held within ±700: exp(k·log 2 + r) = 2ᵏ·exp(r), for small r."""
    value = 700.0 if value > 700.0 else -700.0 if value < -700.0 else value
    power = math.floor(value * (1 / math.log(2.0)) + 0.5)
    rest = value - power * _LOG2_HIGH - power * _LOG2_LOW
    return _polynomial(rest, _EXP_SERIES) * _from_bits((power + _EXPONENT_BIAS) << _MANTISSA_BITS)  # type: ignore[call-arg]
