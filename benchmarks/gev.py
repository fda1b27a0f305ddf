"""The Bayesian GEV, by floodfreq and by pyextremes with emcee."""

import time
import warnings
from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks.data import region
from benchmarks.timing import Result, seconds_for
from floodfreq.atsite.bayes import Prior, sample_posterior
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.stations import fit_stations
from floodfreq.scoring.convergence import chain_sample_size

_BURN_IN = 100


def run() -> Iterator[Result]:
    data = region()
    samples = [group.to_numpy() for _, group in data.maxima.groupby(["station", "duration_h"])["discharge_m3s"]]
    sample = sorted(samples, key=len)[len(samples) // 2]
    ours = 1000 * seconds_for(lambda: sample_posterior(sample, Prior(), 1)) / sample_posterior(sample, Prior(), 1).ess
    theirs = _pyextremes_seconds_for_1000(sample)
    remark = f"{data.label}, {sample.size} years: {1000 / ours:,.0f} against {1000 / theirs:,.0f} a second."
    yield Result("gev_1000_effective_samples", ours, "pyextremes", theirs, remark)

    settings, areas = FitSettings(models=("gev",), published_priors=True), data.catchments["area_km2"].to_dict()
    seconds = seconds_for(lambda: fit_stations(data.maxima, settings, areas), repeats=1)
    yield Result(f"gev_all_{len(samples)}_fits", seconds, remark="With the tables of parameters and return levels.")


def _pyextremes_seconds_for_1000(sample: np.ndarray) -> float:
    """With its default of 100 walkers and 500 steps, for the parameter that mixes worst."""
    from pyextremes.models import Emcee

    extremes = pd.Series(sample, index=pd.date_range("1900", periods=sample.size, freq="YS"))
    started = time.perf_counter()
    with warnings.catch_warnings(action="ignore"):
        trace = Emcee(extremes, "genextreme").trace
    seconds = time.perf_counter() - started
    return 1000 * seconds / min(chain_sample_size(trace[:, _BURN_IN:, parameter]) for parameter in range(3))
