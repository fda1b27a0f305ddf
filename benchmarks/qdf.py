"""The Double-Delta posterior, by floodfreq and by emcee: effective samples of the slowest parameter."""

import time
from collections.abc import Iterator

import emcee
import numpy as np
from scipy import special

from benchmarks.qdf_coverage import simulate
from benchmarks.timing import Result, seconds_for
from floodfreq.atsite.qdf.density import DEFAULT_PRIOR, PUBLISHED_PRIOR
from floodfreq.atsite.qdf.model import Qdf, Sample
from floodfreq.atsite.qdf.posterior import sample_qdf
from floodfreq.scoring.convergence import chain_sample_size

_WALKERS, _STEPS, _BURN_IN = 32, 4000, 500


def run() -> Iterator[Result]:
    maxima = simulate(np.array([1.0, 24, 48, 72]), 45, (0.1, 0.01, 0.003), np.random.default_rng(1))
    sample = Sample.from_table(maxima)
    for name, prior, adjusted in (("published", PUBLISHED_PRIOR, False), ("adjusted", DEFAULT_PRIOR, True)):
        posterior = sample_qdf("double_delta", sample, prior, adjusted, 1)
        seconds = seconds_for(lambda p=prior, a=adjusted: sample_qdf("double_delta", sample, p, a, 1))  # type: ignore[misc]
        seconds_for_1000 = 1000 * seconds / min(posterior.ess.values())
        baseline = None if adjusted else _emcee_seconds_for_1000(sample, posterior.draws)
        remark = f"{1000 / seconds_for_1000:,.0f} effective samples a second, set-up and diagnostics included."
        yield Result(
            f"double_delta_{name}_1000_effective_samples",
            seconds_for_1000,
            "emcee" if baseline else "",
            baseline,
            remark,
        )


def _emcee_seconds_for_1000(sample: Sample, draws: Qdf) -> float:
    """On the published posterior, vectorised over the walkers, which start at floodfreq's draws."""
    floods, durations = sample.floods * sample.unit, np.repeat(sample.durations, np.diff(sample.starts))

    def log_posterior(walkers: np.ndarray) -> np.ndarray:
        median, beta, shape, log_delta1, log_delta2 = walkers.T[:, :, None]
        with np.errstate(all="ignore"):
            gev = Qdf(median, beta, shape, np.exp(log_delta1), np.exp(log_delta2)).at(durations)  # type: ignore[arg-type]
            variate = np.log1p(shape * (floods - gev.location) / gev.scale) / shape
            data = np.sum(-np.log(gev.scale) - (1 + shape) * variate - np.exp(-variate), axis=1, keepdims=True)
            prior = 5 * np.log(0.5 - shape) + 8 * np.log(0.5 + shape) - special.log_ndtr(-log_delta2 / 5)
            prior -= (((median - 40) / 100) ** 2 + (beta / 100) ** 2 + (log_delta1**2 + log_delta2**2) / 25) / 2
        return np.where(np.isfinite(data + prior) & (log_delta2 < log_delta1), data + prior, -np.inf)[:, 0]

    starts = np.column_stack([draws.median, draws.beta, draws.shape, np.log(draws.delta1), np.log(draws.delta2)])
    ensemble, started = emcee.EnsembleSampler(_WALKERS, 5, log_posterior, vectorize=True), time.perf_counter()
    ensemble.run_mcmc(starts[:: len(starts) // _WALKERS][:_WALKERS], _STEPS)
    seconds, chains = time.perf_counter() - started, ensemble.get_chain(discard=_BURN_IN).T
    np.testing.assert_allclose(chains[2].mean(), draws.shape.mean(), atol=0.01)
    return 1000 * seconds / min(map(chain_sample_size, chains))
