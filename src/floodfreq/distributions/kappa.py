"""The four-parameter kappa distribution (Hosking and Wallis 1997, appendix A.10), in Hosking's signs.

With h = 0 it is the GEV with ξ = −k, and with h = −1 the generalised logistic distribution.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import gammaln

from floodfreq.arrays import Floats
from floodfreq.optimise import minimise_squares

_ORDERS = np.arange(1.0, 5.0)


@dataclass(frozen=True)
class Kappa:
    location: float
    scale: float
    k: float
    h: float

    @classmethod
    def from_lmoments(cls, mean: float, spread: float, skewness: float, kurtosis: float) -> Self:
        """A kurtosis above the generalised logistic distribution's gives that distribution, as the book advises."""
        k, h = -skewness, -1.0
        if kurtosis < (1 + 5 * skewness**2) / 6:

            def misfit(shapes: Floats) -> Floats:
                return _ratios(*shapes) - (skewness, kurtosis)

            # Steps this long reach across the flat spot that `_off_zero` leaves.
            def slopes(shapes: Floats) -> Floats:
                return np.column_stack([misfit(shapes + step) - misfit(shapes) for step in 1e-3 * np.eye(2)]) / 1e-3

            start = np.clip(k, -0.9, 0.9) + 0.2, 0.1
            k, h = minimise_squares(misfit, start, [(-0.99, 20), (-1, 20)], slopes).point
        k, h = _off_zero(k), _off_zero(h)
        first, second, _, _ = _g(k, h)
        scale = spread * k / (first - second)
        return cls(mean - scale * (1 - first) / k, scale, k, h)

    def quantile(self, probability: Floats) -> Floats:
        inner = -np.expm1(self.h * np.log(probability)) / self.h
        return self.location - self.scale * np.expm1(self.k * np.log(inner)) / self.k


def _off_zero(shape: float) -> float:
    return float(shape) if abs(shape) > 1e-4 else 1e-4


def _g(k: float, h: float) -> Floats:
    ratio = _ORDERS / abs(h)
    rest = gammaln(ratio) - gammaln(1 + k + ratio) if h > 0 else gammaln(ratio - k) - gammaln(1 + ratio)
    return _ORDERS * np.exp(gammaln(1 + k) + rest - (1 + k) * np.log(abs(h)))


def _ratios(k: float, h: float) -> Floats:
    """τ3 and τ4. They exist only while hk > −1."""
    if h * k <= -0.999:
        return np.full(2, -2.0)
    g1, g2, g3, g4 = _g(_off_zero(k), _off_zero(h))
    return np.array([-g1 + 3 * g2 - 2 * g3, g1 - 6 * g2 + 10 * g3 - 5 * g4]) / (g1 - g2)
