"""The ensemble on 8,000 synthetic stations against 800, and its tiles against the exact process."""

import time
import tracemalloc
from collections.abc import Iterator
from unittest import mock

import numpy as np
import pandas as pd

from benchmarks.timing import Result
from floodfreq.distributions.gev import Gev
from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.core.region import Region
from floodfreq.regional.engines import kriging
from floodfreq.regional.models.ensemble.model import Ensemble

_NAMES = ["area_km2", *(f"descriptor{number}" for number in range(9))]
_MODEL = Ensemble(tuple(map(Predictor, _NAMES)), 1, ("east", "north"))
_YEARS, _UNSEEN, _LARGEST_EXACT = 30, 2000, 4000


def _region(size: int, seed: int) -> Region:
    """The median follows four descriptors, two of them together, and fields of a long and a short range."""
    rng, stations = np.random.default_rng(seed), pd.Index([f"s{number:05d}" for number in range(size)], name="station")
    sites = pd.DataFrame(rng.random((size, 12)), stations, [*_NAMES, "east", "north"])
    size_score, first, second, third = sites.to_numpy().T[:4]
    waves = np.random.default_rng(0).normal(size=(2, 60)) * np.repeat([4, 40], 30)
    field = 0.04 * np.sin(sites[["east", "north"]].to_numpy() @ waves + np.arange(60)).sum(axis=1)
    logs = 6 - 1.2 * size_score + first - second**2 + 0.5 * first * np.sin(4 * third) + field + rng.normal(0, 0.2, size)
    floods = np.exp(logs)[:, None] * Gev(np.ones(()), np.array(0.25), np.array(0.1)).level(rng.random((size, _YEARS)))
    keys = {"station": stations.repeat(_YEARS), "year": np.tile(np.arange(_YEARS), size), "duration_h": 24.0}
    maxima = pd.DataFrame(keys | {"discharge_lskm2": floods.ravel()})
    return Region(sites.assign(area_km2=np.exp(2 + 6 * size_score)), maxima, maxima[:0])


def _measure(size: int) -> tuple[float, float, float]:
    """The seconds and MB of a fit, and its log RMSE at other stations."""
    region, unseen = _region(size, 1), _region(_UNSEEN, 2)
    tracemalloc.start()
    started = time.process_time()
    fitted = _MODEL.fit(region)
    seconds, megabytes = time.process_time() - started, tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    errors = np.log(unseen.median_floods()[24]) - np.log(fitted.predict(unseen.descriptors)[24].median.quantile(0.5))
    return seconds, megabytes, float(np.sqrt(np.mean(errors**2)))


def run() -> Iterator[Result]:
    small, large = _measure(800), _measure(8000)
    remark = f"{large[0] / small[0]:.1f} times the time and {large[1] / small[1]:.1f} times the memory."
    yield Result("ensemble_8000_stations", large[0], "800 stations", small[0], remark)
    tiled = _measure(_LARGEST_EXACT)
    with mock.patch.object(kriging, "MOST_EXACT", _LARGEST_EXACT):
        exact = _measure(_LARGEST_EXACT)
    remark = f"Log RMSE {tiled[2]:.4f} against {exact[2]:.4f}, and {tiled[1]:.0f} MB against {exact[1]:.0f}."
    yield Result("ensemble_4000_stations", tiled[0], "the exact processes", exact[0], remark)
