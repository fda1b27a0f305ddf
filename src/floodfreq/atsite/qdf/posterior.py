"""The posterior of a QDF model at one station: several chains, run until they agree."""

import math
from dataclasses import dataclass

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite.qdf import sampler
from floodfreq.atsite.qdf.adjustment import Adjustment, adjust
from floodfreq.atsite.qdf.density import QdfPrior
from floodfreq.atsite.qdf.model import Qdf, Sample
from floodfreq.atsite.qdf.sampler import BOTH, FIRST, FRESH_SECOND, JUMP, ROW, SECOND, STATE, Noise, Surrogate
from floodfreq.scoring.convergence import chain_sample_size, split_rhat

CHAINS = 4
MAX_RHAT = 1.01
THINNINGS = (2, 6, 24, 96)
_WARM_UP = 200
_MODEL_PROBABILITY_ERROR = 0.015
# The steps of the deltas in one sweep. Their order is random.
_STEP_KINDS = {
    "javelle": [FIRST] * 5,
    "double_delta": [FIRST, FIRST, SECOND, FRESH_SECOND, BOTH] * 2,
    "qdf_mixture": [FIRST, FIRST, SECOND, FRESH_SECOND, BOTH, JUMP] * 2,
}
_LONGEST_STEP = 5.0
# The published likelihood of the deltas is only roughly normal, so their surrogate has heavy tails.
_UNADJUSTED_FREEDOM = 8.0


@dataclass(frozen=True)
class QdfPosterior:
    """`ess` and `rhat` are by parameter name, with `p_double_delta` for the mixture."""

    draws: Qdf
    ess: dict[str, float]
    rhat: dict[str, float]
    converged: bool


def sample_qdf(
    model: str, sample: Sample, prior: QdfPrior, adjusted: bool, seed: int, effective_samples: int = 1000
) -> QdfPosterior:
    """`model` is javelle, double_delta or qdf_mixture. The mixture's two models share one adjusted likelihood.

    Each chain keeps as many draws as all together need `effective_samples`.
    """
    rng, has_second = np.random.default_rng(seed), model != "javelle"
    adjustment = adjust(sample, prior.shape, has_second, adjusted)
    surrogate = _first_surrogate(adjustment, has_second, adjusted)
    shortest_step = _shortest_step(adjustment)

    def run(starts: Floats, surrogate: Surrogate, sweeps: int) -> Floats:
        chains = np.empty((CHAINS, sweeps + 1, ROW))
        chains[:, 0, :STATE] = starts
        residuals = starts[:, :3] - surrogate.centre - _gaps(starts, sample, adjustment) @ surrogate.shear.T
        chains[:, 0, STATE:] = np.linalg.solve(surrogate.spread, residuals.T).T
        for chain in chains:
            noise = _noise(model, sweeps, shortest_step, rng)
            sampler.run_chain(sample, adjustment, prior, surrogate, noise, np.empty(5), chain)
        return chains[:, 1:, :STATE]

    chains = run(_starts(model, sample, adjustment, rng), surrogate, _WARM_UP)[:, _WARM_UP // 4 :]
    for thinning in THINNINGS:
        surrogate = _refitted(surrogate, chains.reshape(-1, STATE), sample, adjustment)
        chains = run(chains[:, -1], surrogate, thinning * effective_samples)[:, thinning - 1 :: thinning]
        if (posterior := _summarise(model, chains, sample)).converged:
            break
    return posterior


def _first_surrogate(adjustment: Adjustment, has_second: bool, adjusted: bool) -> Surrogate:
    """From the normal approximation at the maximum."""
    precision = np.linalg.inv(adjustment.covariance)
    conditional = np.linalg.inv(precision[:3, :3] + np.diag([0, 0, 1 / 0.12**2]))  # the sd of ξ's prior
    gev = adjustment.centre[:3].copy(), -conditional @ precision[:3, 3:], np.linalg.cholesky(conditional)
    if adjusted:
        return Surrogate(adjustment.delta_precision, adjustment.degrees_of_freedom, *gev)
    delta_precision = np.linalg.inv(adjustment.covariance[3:, 3:])
    delta_precision[1, 1] *= has_second
    return Surrogate(delta_precision, _UNADJUSTED_FREEDOM, *gev)


def _gaps(states: Floats, sample: Sample, adjustment: Adjustment) -> Floats:
    """The natural coordinates of the two deltas, less their estimates."""
    deltas = np.exp(states[:, 3:])
    return np.log((1 + sample.durations[-1] * deltas) / (1 + sample.durations[0] * deltas)) - adjustment.centre[3:]


def _refitted(surrogate: Surrogate, states: Floats, sample: Sample, adjustment: Adjustment) -> Surrogate:
    """With the regression of the GEV on the deltas that these states show."""
    gaps = _gaps(states, sample, adjustment)
    residuals = states[:, :3] - gaps @ surrogate.shear.T
    # Where the deltas have hardly moved, the earlier slopes hold.
    centred = gaps - gaps.mean(axis=0)
    damping = 0.02 * len(states) * adjustment.covariance[3:, 3:]
    change = np.linalg.solve(centred.T @ centred + damping, centred.T @ residuals)
    residuals -= gaps @ change
    covariance = 0.8 * np.cov(residuals.T) + 0.05 * surrogate.spread @ surrogate.spread.T
    return surrogate._replace(
        centre=residuals.mean(axis=0), shear=surrogate.shear + change.T, spread=np.linalg.cholesky(covariance)
    )


def _shortest_step(adjustment: Adjustment) -> float:
    """About the relative error of Δ1."""
    error = math.sqrt(adjustment.covariance[3, 3]) / max(abs(adjustment.centre[3]), 1e-6)
    return float(np.clip(error, 1e-3, 1.0))


def _noise(model: str, sweeps: int, shortest_step: float, rng: np.random.Generator) -> Noise:
    """Steps are of any length from the shortest up, since a posterior can be a narrow peak or a long plateau."""
    shape = sweeps, len(_STEP_KINDS[model])
    kinds = np.array(_STEP_KINDS[model])[rng.integers(shape[1], size=shape, dtype=np.uint8)]
    uniforms = rng.random(shape, np.float32)
    signed = 2 * uniforms - 1
    walks = np.copysign(shortest_step * np.exp(signed**2 * math.log(_LONGEST_STEP / shortest_step)), signed)
    lengths = np.where(kinds >= FRESH_SECOND, -sampler.BIRTH_DISTANCE * np.log1p(-uniforms), walks).astype(float)
    radii = np.sqrt(sampler.GEV_FREEDOM / rng.chisquare(sampler.GEV_FREEDOM, (sweeps, 1)))
    variates = radii * rng.standard_normal((sweeps, 3))
    return Noise(kinds, lengths, -rng.standard_exponential(shape), variates, -rng.standard_exponential(sweeps))


def _starts(model: str, sample: Sample, adjustment: Adjustment, rng: np.random.Generator) -> Floats:
    """Scattered about the maximum, and in both models for the mixture, so that R-hat can show a failure to mix."""
    shortest, longest, centre = sample.durations[0], sample.durations[-1], adjustment.centre
    growth = math.expm1(max(centre[3], 1e-3))
    log_delta = math.log(growth / max(longest - shortest - growth * shortest, 0.1 * (longest - shortest)))
    errors, starts = np.sqrt(adjustment.covariance.diagonal()), []
    for chain in range(CHAINS):
        start = np.r_[centre[:3] + np.minimum(errors[:3], 0.2) * rng.standard_normal(3), log_delta, -math.inf]
        start[2] = np.clip(start[2], -0.45, 0.45)
        start[3] += min(errors[3] / max(centre[3], 1e-3), 1.0) * rng.standard_normal()
        if model == "double_delta" or (model == "qdf_mixture" and chain % 2):
            start[4] = start[3] - rng.uniform(0.5, 4)
        starts.append(start)
    return np.array(starts)


def _summarise(model: str, chains: Floats, sample: Sample) -> QdfPosterior:
    log_median, log_scale, shape, log_delta1, log_delta2 = np.moveaxis(chains, -1, 0)
    delta1, delta2, shortest = np.exp(log_delta1), np.exp(log_delta2), sample.durations[0]
    median = sample.unit * np.exp(log_median) * (1 + shortest * delta1)
    beta = log_scale - log_median + np.log1p(shortest * delta2)
    traces = {"median_m3s": np.log(median), "beta": beta, "xi": shape, "delta1": log_delta1}
    if model == "double_delta":
        traces["delta2"] = log_delta2
    decisive = list(traces)
    if model == "qdf_mixture":
        traces |= {"delta2": delta2 / delta1, "p_double_delta": (delta2 > 0).astype(float)}
    ess = {name: chain_sample_size(trace) for name, trace in traces.items()}
    rhat = {name: split_rhat(trace) for name, trace in traces.items()}
    converged = all(ess[name] >= chains.shape[1] and rhat[name] <= MAX_RHAT for name in decisive)
    # A model that is almost never visited has few effective samples, yet a precise probability.
    if model == "qdf_mixture" and (variance := traces["p_double_delta"].var()) > 0:
        converged &= bool(variance <= _MODEL_PROBABILITY_ERROR**2 * ess["p_double_delta"])
    draws = Qdf(*(values.ravel() for values in (median, beta, shape, delta1, delta2)))
    return QdfPosterior(draws, ess, rhat, converged)
