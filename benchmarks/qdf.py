"""The QDF posteriors, against release 0.2.0 and emcee: effective samples of the slowest parameter."""

import tempfile
import time
from collections.abc import Iterator

import emcee
import numpy as np
import pandas as pd
from scipy import special

from benchmarks import qdf_timing, release
from benchmarks.qdf_coverage import simulate
from benchmarks.timing import Result
from floodfreq.atsite.qdf.density import PUBLISHED_PRIOR
from floodfreq.atsite.qdf.model import Qdf, Sample
from floodfreq.atsite.qdf.posterior import sample_qdf
from floodfreq.atsite.settings import QDF_MODELS
from floodfreq.scoring.convergence import chain_sample_size

_WALKERS, _STEPS, _BURN_IN = 32, 4000, 500


def run() -> Iterator[Result]:
    maxima = simulate(np.array([1.0, 24, 48, 72]), 45, (0.1, 0.01, 0.003), np.random.default_rng(1))
    for model, likelihood in [*((model, "adjusted") for model in QDF_MODELS), ("double_delta", "published")]:
        name = f"{model}_{likelihood}_1000_effective_samples"
        seconds = qdf_timing.seconds_for_1000(maxima, model, likelihood)
        remark = f"{1000 / seconds:,.0f} effective samples a second, set-up and diagnostics included."
        if release.SECOND.is_present():
            yield Result(name, seconds, release.SECOND.name, _release_seconds(maxima, model, likelihood), remark)
        else:
            yield Result(name, seconds, remark=f"{remark} {release.SECOND.absent}")
    sample = Sample.from_table(maxima)
    draws = sample_qdf("double_delta", sample, PUBLISHED_PRIOR, False, 1).draws
    yield Result(f"{name}_against_emcee", seconds, "emcee", _emcee_seconds_for_1000(sample, draws))


def _release_seconds(maxima: pd.DataFrame, model: str, likelihood: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        maxima.to_csv(path := f"{folder}/maxima.csv", index=False)
        return float(release.SECOND.python_output(qdf_timing.__file__, path, model, likelihood))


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
