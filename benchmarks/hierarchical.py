"""The hierarchical model on 203 stations under the published priors, against the paper's sampler in NumPy."""

import time
from collections.abc import Iterator

import numpy as np

from benchmarks import paper_sampler
from benchmarks.data import region
from benchmarks.timing import Result
from floodfreq.arrays import Floats
from floodfreq.regional.models.hierarchical.priors import PUBLISHED
from floodfreq.regional.models.hierarchical.sampler import sample_posterior
from floodfreq.scoring.convergence import chain_sample_size

_BASELINE_ITERATIONS, _BASELINE_WARM_UP = 8000, 500


def _least_sample_size(chains: Floats) -> float:
    """Over the coefficients and sds. A descriptor that is hardly ever included has no sample size to speak of."""
    columns = chains.reshape(*chains.shape[:2], -1).transpose(2, 0, 1)
    return min(chain_sample_size(trace) for trace in columns if np.mean(trace != 0) > 0.1)


def run() -> Iterator[Result]:
    data = region("norway-bayes")
    groups = data.maxima.query("duration_h == 24 and discharge_m3s > 0").groupby("station")["discharge_m3s"]
    sites = data.catchments.loc[list(groups.groups)[:203]]
    samples = [groups.get_group(station).to_numpy() / area for station, area in sites["area_km2"].items()]
    descriptors = sites.drop(columns="area_km2")
    design = ((descriptors - descriptors.mean()) / descriptors.std()).to_numpy()

    sample_posterior(samples[:20], design[:20], PUBLISHED, 0, 50)
    started = time.perf_counter()
    posterior = sample_posterior(samples, design, PUBLISHED, 1, 250, largest_error=0.015)
    seconds = time.perf_counter() - started
    error = f"{data.label}; inclusions are within {100 * posterior.inclusion_errors.max():.1f} points."
    yield Result("hierarchical_posterior", seconds, remark=error)

    started = time.perf_counter()
    baseline = paper_sampler.sample(samples, design, _BASELINE_ITERATIONS, 1)[None, _BASELINE_WARM_UP:]
    baseline_seconds = (time.perf_counter() - started) / _least_sample_size(baseline)
    each = seconds / _least_sample_size(posterior.regressions)
    rates = f"{1 / each:.0f} against {1 / baseline_seconds:.1f} effective samples a second of the slowest parameter."
    yield Result("hierarchical_effective_sample", each, "the paper's sampler in NumPy", baseline_seconds, rates)
