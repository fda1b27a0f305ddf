"""The Bayesian GEV, by floodfreq and by emcee with a vectorised likelihood."""

import time
from collections.abc import Iterator

import emcee
import numpy as np

from benchmarks.data import region
from benchmarks.timing import Result, seconds_for
from floodfreq.atsite.bayes import Prior, sample_posterior
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.stations import fit_stations
from floodfreq.distributions.gev import Gev
from floodfreq.scoring.convergence import chain_sample_size

# Many walkers spread the cost of each of emcee's steps.
_WALKERS, _STEPS = 512, 1000


def run() -> Iterator[Result]:
    data = region()
    samples = [group.to_numpy() for _, group in data.maxima.groupby(["station", "duration_h"])["discharge_m3s"]]
    sample = sorted(samples, key=len)[len(samples) // 2]
    seconds_for_1000 = (
        1000
        * seconds_for(lambda: sample_posterior(Gev, sample, Prior(), 1))
        / sample_posterior(Gev, sample, Prior(), 1).ess
    )
    baseline = _emcee_seconds_for_1000(sample)
    remark = (
        f"{data.label}, {sample.size} years: {1000 / seconds_for_1000:,.0f} against {1000 / baseline:,.0f} a second."
    )
    yield Result("gev_1000_effective_samples", seconds_for_1000, "emcee", baseline, remark)

    settings, areas = (FitSettings(models=("gev",), published_priors=True), data.catchments["area_km2"].to_dict())
    seconds = seconds_for(lambda: fit_stations(data.maxima, settings, areas), repeats=1)
    yield Result(f"gev_all_{len(samples)}_fits", seconds, remark="With the tables of parameters and return levels.")


def _emcee_seconds_for_1000(sample: np.ndarray) -> float:
    """On the same posterior, for the parameter that mixes worst. The walkers start at floodfreq's draws."""
    prior, draws = Gev.shape_prior_given(sample), sample_posterior(Gev, sample, Prior(), 1).draws

    def log_posterior(walkers: np.ndarray) -> np.ndarray:
        location, log_scale, shape = walkers.T[:, :, None]
        with np.errstate(all="ignore"):
            variate = np.log1p(shape * np.exp(-log_scale) * (sample - location)) / shape
            data = np.sum(-log_scale - (1 + shape) * variate - np.exp(-variate), axis=1)
        return np.where(np.isfinite(data), data - ((shape[:, 0] - prior.centre) / prior.sd) ** 2 / 2, -np.inf)

    starts = np.column_stack([draws.location, np.log(draws.scale), draws.shape])
    ensemble = emcee.EnsembleSampler(_WALKERS, 3, log_posterior, moves=emcee.moves.DEMove(), vectorize=True)
    started = time.perf_counter()
    ensemble.run_mcmc(np.random.default_rng(1).permutation(np.unique(starts, axis=0))[:_WALKERS], _STEPS)
    seconds, chains = time.perf_counter() - started, ensemble.get_chain().T
    np.testing.assert_allclose(chains[2].mean(), draws.shape.mean(), atol=0.01)
    return 1000 * seconds / min(map(chain_sample_size, chains))
