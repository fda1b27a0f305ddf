"""Penalised regression of a Gaussian response, smoothed by REML (Wood 2017).

With the log link the model is y ~ N(exp(Xβ), φ), which is not a regression on log y. Each group of coefficients has
a ridge penalty λⱼ‖βⱼ‖². With φ profiled out, the Laplace approximation of the restricted likelihood is

    V(log λ) = ½(n − m)·log(‖y − μ̂‖² + Σλⱼ‖β̂ⱼ‖²) + ½·log|XᵀWX + Λ| − ½·Σ rⱼ·log λⱼ,

for m unpenalised coefficients, rⱼ coefficients in group j, and Newton's weights W.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from floodfreq.arrays import Floats, Ints

UNPENALISED = -1
# log λ stays within this distance of its start. Further out a term is, in effect, free or gone.
_REACH = 20.0
_MAX_STEP = 4.0
_GRADIENT_TOLERANCE = 2e-3


@dataclass(frozen=True)
class PenalisedFit:
    """`covariance` is the Bayesian one; `degrees_of_freedom` has each coefficient's effective share."""

    coefficients: Floats
    covariance: Floats
    degrees_of_freedom: Floats


class _Problem(NamedTuple):
    design: Floats
    response: Floats
    log_link: bool

    def mean(self, coefficients: Floats) -> Floats:
        linear = self.design @ coefficients
        return np.exp(np.minimum(linear, 100)) if self.log_link else linear

    def slopes(self, mean: Floats) -> Floats:
        """The derivative of the mean by the linear predictor."""
        return mean if self.log_link else np.ones_like(mean)

    def newton_weights(self, mean: Floats) -> Floats:
        return mean * (2 * mean - self.response) if self.log_link else np.ones_like(mean)

    def weight_slopes(self, mean: Floats) -> Floats:
        return mean * (4 * mean - self.response) if self.log_link else np.zeros_like(mean)


@dataclass(frozen=True)
class _Solution:
    """The best coefficients for one set of penalties."""

    coefficients: Floats
    mean: Floats
    deviance: float
    cholesky: Floats


def fit_penalised(design: Floats, response: Floats, groups: Ints, log_link: bool = True) -> PenalisedFit:
    """The first column is the intercept; `groups` numbers each column's penalty. The log link needs y > 0."""
    linked = np.log(response) if log_link else response
    centre = float(linked.mean())
    response = np.exp(linked - centre) if log_link else linked - centre
    # The rows are weighted again and again, which is quickest along whole columns.
    problem = _Problem(np.asfortranarray(design), response, log_link)
    membership = (groups[:, None] == np.arange(groups.max() + 1)).astype(float)
    information = np.sum((design * problem.slopes(response)[:, None]) ** 2, axis=0)
    # V can have several minima. A term that starts heavily penalised tends to stay flat, so the lowest
    # is found most often from penalties somewhat weaker than the data.
    log_penalties = np.log(information + 1e-12) @ membership / membership.sum(axis=0) - 2
    ridge = membership @ np.exp(log_penalties)
    start = np.linalg.solve(design.T @ design + np.diag(ridge + 1e-9), design.T @ (linked - centre))
    solution = _solve(problem, ridge, start)
    if log_penalties.size:
        ridge, solution = _minimise_reml(problem, membership, log_penalties, solution)

    weighted = design * problem.slopes(solution.mean)[:, None]
    fisher = weighted.T @ weighted
    inverse = np.linalg.inv(fisher + np.diag(ridge + 1e-9))
    freedom = np.sum(inverse * fisher, axis=1)
    dispersion = np.sum((response - solution.mean) ** 2) / (len(response) - freedom.sum())
    coefficients = solution.coefficients.copy()
    coefficients[0] += centre
    return PenalisedFit(coefficients, dispersion * inverse, freedom)


def _solve(problem: _Problem, ridge: Floats, coefficients: Floats) -> _Solution:
    """Minimise the penalised sum of squares by Newton's method."""
    design, response, _ = problem

    def evaluate(trial: Floats) -> tuple[Floats, float]:
        mean = problem.mean(trial)
        return mean, float((response - mean) @ (response - mean) + ridge @ trial**2)

    # The small constant keeps collinear predictors solvable.
    penalty = np.diag(ridge + 1e-9)
    mean, deviance = evaluate(coefficients)
    for _ in range(100):
        cholesky, failed = lapack.dpotrf(design.T * problem.newton_weights(mean) @ design + penalty)
        if failed:  # far from the optimum Newton's weights can be negative; Fisher's never are
            cholesky, _ = lapack.dpotrf(design.T * problem.slopes(mean) ** 2 @ design + penalty)
        gradient = (problem.slopes(mean) * (response - mean)) @ design - ridge * coefficients
        step = lapack.dpotrs(cholesky, gradient)[0]
        if step @ gradient <= 1e-13 * deviance + 1e-24:
            break
        for _ in range(30):
            trial_mean, trial_deviance = evaluate(coefficients + step)
            if trial_deviance < deviance:
                break
            step /= 2
        else:
            break
        coefficients, mean, deviance = coefficients + step, trial_mean, trial_deviance
    return _Solution(coefficients, mean, max(deviance, 1e-24), cholesky)


def _minimise_reml(
    problem: _Problem, membership: Floats, log_penalties: Floats, solution: _Solution
) -> tuple[Floats, _Solution]:
    ranks = membership.sum(axis=0)
    residual_freedom = len(problem.response) - (len(membership) - ranks.sum())
    lowest, highest = log_penalties - _REACH, log_penalties + _REACH

    def criterion(at: Floats, fit: _Solution) -> float:
        log_determinant = 2 * np.log(fit.cholesky.diagonal()).sum()
        return float(residual_freedom * np.log(fit.deviance) + log_determinant - ranks @ at) / 2

    best = criterion(log_penalties, solution)
    for _ in range(100):
        penalties = membership * np.exp(log_penalties)
        gradient, hessian = _reml_derivatives(problem, penalties, solution, residual_freedom)
        gradient -= ranks / 2
        blocked = np.where(gradient < 0, log_penalties >= highest, log_penalties <= lowest)
        if np.all(blocked | (np.abs(gradient) < _GRADIENT_TOLERANCE)):
            break
        free = ~blocked & (np.abs(gradient) > _GRADIENT_TOLERANCE / 10)
        values, vectors = np.linalg.eigh(hessian[free][:, free])
        step = np.zeros_like(gradient)
        step[free] = -vectors @ (gradient[free] @ vectors / np.maximum(np.abs(values), 1e-6))
        step *= min(1.0, _MAX_STEP / np.abs(step).max())
        for _ in range(12):
            trial = np.clip(log_penalties + step, lowest, highest)
            trial_solution = _solve(problem, membership @ np.exp(trial), solution.coefficients)
            if (value := criterion(trial, trial_solution)) < best:
                break
            step /= 2
        else:
            break
        log_penalties, solution, best = trial, trial_solution, value
    return membership @ np.exp(log_penalties), solution


def _reml_derivatives(
    problem: _Problem, penalties: Floats, solution: _Solution, residual_freedom: float
) -> tuple[Floats, Floats]:
    """The gradient of V's first two terms, and their Hessian with the weights held fixed.

    Column j of `penalties` holds λⱼ in the rows of its group.
    """
    design, beta = problem.design, solution.coefficients
    root = lapack.dtrtri(solution.cholesky)[0]
    inverse = root @ root.T
    pull = penalties * beta[:, None]
    beta_slopes = -inverse @ pull
    leverage = np.sum((design @ root) ** 2, axis=1)
    through_weights = (leverage * problem.weight_slopes(solution.mean)) @ design @ beta_slopes
    deviance_slopes = beta @ pull / solution.deviance
    traces = inverse.diagonal() @ penalties
    gradient = residual_freedom * deviance_slopes + traces + through_weights
    deviance_curvature = (
        np.diag(deviance_slopes)
        + 2 * pull.T @ beta_slopes / solution.deviance
        - np.outer(deviance_slopes, deviance_slopes)
    )
    hessian = residual_freedom * deviance_curvature + np.diag(traces) - penalties.T @ inverse**2 @ penalties
    return gradient / 2, hessian / 2
