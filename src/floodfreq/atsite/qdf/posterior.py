"""The posterior of a QDF model at one station: several chains, run until they agree."""

import math
from dataclasses import dataclass

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite.qdf import sampler
from floodfreq.atsite.qdf.adjustment import Adjustment, adjust
from floodfreq.atsite.qdf.model import Qdf, Sample
from floodfreq.atsite.qdf.sampler import Moves, QdfPrior
from floodfreq.scoring.convergence import chain_sample_size, split_rhat

CHAINS = 4
DRAWS_A_CHAIN = 1000
MIN_ESS = 1000
MAX_RHAT = 1.01
THINNINGS = (6, 24, 96)
_WARM_UP = 400
_MODEL_PROBABILITY_ERROR = 0.015


@dataclass(frozen=True)
class QdfPosterior:
    """`ess` and `rhat` are by parameter name, with `p_double_delta` for the mixture."""

    draws: Qdf
    ess: dict[str, float]
    rhat: dict[str, float]
    converged: bool


def sample_qdf(model: str, sample: Sample, prior: QdfPrior, adjusted: bool, seed: int) -> QdfPosterior:
    """`model` is javelle, double_delta or qdf_mixture. The mixture's two models share one adjusted likelihood."""
    rng, has_second = np.random.default_rng(seed), model != "javelle"
    adjustment = adjust(sample, prior.shape, has_second, adjusted)

    def run(starts: Floats, moves: Moves, sweeps: int) -> Floats:
        shapes = (sweeps, sampler.NORMALS), (sweeps, sampler.UNIFORMS)
        return np.stack(
            [
                sampler.run_chain(
                    start.copy(),
                    sample,
                    adjustment,
                    prior,
                    moves,
                    rng.standard_normal(shapes[0]),
                    rng.random(shapes[1]),
                )
                for start in starts
            ]
        )

    moves = _moves(adjustment, jumps=model == "qdf_mixture")
    chains = run(_starts(model, sample, adjustment, prior, rng), moves, _WARM_UP)
    for thinning in THINNINGS:
        chains = run(chains[:, -1], moves, thinning * DRAWS_A_CHAIN)[:, thinning - 1 :: thinning]
        if (posterior := _summarise(model, chains, sample)).converged:
            break
    return posterior


def _moves(adjustment: Adjustment, jumps: bool) -> Moves:
    precision = np.linalg.inv(adjustment.covariance)
    conditional = np.linalg.inv(precision[:3, :3] + np.diag([0, 0, 1 / 0.12**2]))  # the sd of ξ's prior
    relative_error = precision[3, 3] ** -0.5 / max(abs(adjustment.centre[3]), 1e-6)
    return Moves(
        1.4 * np.linalg.cholesky(conditional),
        -conditional @ precision[:3, 3:],
        float(np.clip(relative_error, 1e-3, 1.0)),
        jumps,
    )


def _starts(model: str, sample: Sample, adjustment: Adjustment, prior: QdfPrior, rng: np.random.Generator) -> Floats:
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
        for _ in range(200):  # a wider GEV takes in every flood
            if np.isfinite(sampler.log_posterior(start, sample, adjustment, prior, np.empty(5))):
                break
            start[1], start[2] = start[1] + 0.05, 0.9 * start[2]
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
    converged = all(ess[name] >= MIN_ESS and rhat[name] <= MAX_RHAT for name in decisive)
    # A model that is almost never visited has few effective samples, yet a precise probability.
    if model == "qdf_mixture" and (variance := traces["p_double_delta"].var()) > 0:
        converged &= bool(variance <= _MODEL_PROBABILITY_ERROR**2 * ess["p_double_delta"])
    draws = Qdf(*(values.ravel() for values in (median, beta, shape, delta1, delta2)))
    return QdfPosterior(draws, ess, rhat, converged)
