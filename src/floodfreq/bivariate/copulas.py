"""The dependence of two variables (Johansen 2004, 3.6.4 and 3.7), for arrays of parameters and points.

A point is (s, t) = (−log u, −log v), for the margins' probabilities u and v. An extreme-value copula is exp(−V(s, t)).
The thesis misprints the asymmetric logistic V, which is (1 − t₁)s + (1 − t₂)t + ((t₁s)^(1/α) + (t₂t)^(1/α))^α.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri_exp, owens_t

from floodfreq.arrays import Floats
from floodfreq.compiled import kernel
from floodfreq.distributions.elementary import fast_exp, fast_log


class Local(NamedTuple):
    """A copula at some points: its value, P(V ≤ v | U = u), P(U ≤ u | V = v), and its density."""

    cdf: Floats
    given_first: Floats
    given_second: Floats
    density: Floats


@kernel(inline=True)
def _log_shares(logit: float) -> tuple[float, float]:
    """log q and log(1 − q)."""
    rest = fast_log(1.0 + fast_exp(-abs(logit)))
    return min(logit, 0.0) - rest, min(-logit, 0.0) - rest


@kernel(inline=True)
def logistic_terms(
    alpha: float, first: float, second: float, log_s: float, log_t: float
) -> tuple[float, float, float, float]:
    """V, ∂V/∂s, ∂V/∂t and −∂²V/∂s∂t of the asymmetric logistic model. Both weights at 1 make it the logistic."""
    log_first = fast_log(first) + log_s
    log_q, log_rest = _log_shares((log_first - fast_log(second) - log_t) / alpha)
    log_joint = log_first - alpha * log_q
    by_s, by_t = 1 - first + fast_exp(log_joint + log_q - log_s), 1 - second + fast_exp(log_joint + log_rest - log_t)
    mixed = (1 / alpha - 1) * fast_exp(log_joint + log_q + log_rest - log_s - log_t)
    return by_s * fast_exp(log_s) + by_t * fast_exp(log_t), by_s, by_t, mixed


@kernel(inline=True)
def _towards_root(logit: float, ratio: float, alpha: float, beta: float) -> float:
    log_q, log_rest = _log_shares(logit)
    return logit + (ratio + beta * log_rest - alpha * log_q) / (alpha + (beta - alpha) * fast_exp(log_q))


@kernel(inline=True)
def bilogistic_terms(alpha: float, beta: float, log_s: float, log_t: float) -> tuple[float, float, float, float]:
    """The same for the bilogistic model. Five Newton steps solve equation 3.22 for the logit of q."""
    ratio = fast_log((1 - alpha) / (1 - beta)) + log_s - log_t
    logit = _towards_root(ratio / (beta if ratio > 0 else alpha), ratio, alpha, beta)
    logit = _towards_root(_towards_root(logit, ratio, alpha, beta), ratio, alpha, beta)
    log_q, log_rest = _log_shares(_towards_root(_towards_root(logit, ratio, alpha, beta), ratio, alpha, beta))
    by_s, by_t = fast_exp((1 - alpha) * log_q), fast_exp((1 - beta) * log_rest)
    mixed = (1 - alpha) * by_s * fast_exp(log_rest - log_t) / (alpha + (beta - alpha) * fast_exp(log_q))
    return by_s * fast_exp(log_s) + by_t * fast_exp(log_t), by_s, by_t, mixed


@kernel
def _terms(is_bilogistic: bool, arguments: Floats) -> Floats:
    terms = np.empty((4, arguments.shape[1]))
    for index in range(arguments.shape[1]):
        alpha, first, second = arguments[0, index], arguments[1, index], arguments[2, index]
        log_s, log_t = fast_log(arguments[3, index]), fast_log(arguments[4, index])
        point_terms = (
            bilogistic_terms(alpha, first, log_s, log_t)
            if is_bilogistic
            else logistic_terms(alpha, first, second, log_s, log_t)
        )
        terms[0, index], terms[1, index], terms[2, index], terms[3, index] = point_terms
    return terms


@dataclass(frozen=True)
class ExtremeValue:
    """`parameters` are α, t₁ and t₂, or α, β and a spare one, along the first axis."""

    is_bilogistic: bool
    parameters: Floats

    def __call__(self, s: Floats, t: Floats) -> Local:
        arguments = np.array(np.broadcast_arrays(*self.parameters, s, t), dtype=float)
        value, by_s, by_t, mixed = _terms(self.is_bilogistic, arguments.reshape(5, -1)).reshape(4, *arguments.shape[1:])
        return Local(
            np.exp(-value),
            np.exp(s - value) * by_s,
            np.exp(t - value) * by_t,
            np.exp(s + t - value) * (by_s * by_t + mixed),
        )


@dataclass(frozen=True)
class Gaussian:
    correlation: Floats

    def __call__(self, s: Floats, t: Floats) -> Local:
        # The offset keeps Owen's formula off its removable singularity at 0.
        x, y, rho = ndtri_exp(-s) + 1e-13, ndtri_exp(-t) + 1e-13, self.correlation
        root = np.sqrt(1 - rho * rho)
        y_given_x, x_given_y = (y - rho * x) / root, (x - rho * y) / root
        cdf = (ndtr(x) + ndtr(y) - (x * y < 0)) / 2 - owens_t(x, y_given_x / x) - owens_t(y, x_given_y / y)
        return Local(np.clip(cdf, 0, 1), ndtr(y_given_x), ndtr(x_given_y), np.exp((y * y - y_given_x**2) / 2) / root)


Copula = ExtremeValue | Gaussian
