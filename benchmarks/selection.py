"""One run of the selection on nine tenths of the stations, with the compiled stumps and with XGBoost."""

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.data import region
from benchmarks.timing import Result, seconds_for
from floodfreq.regional.evaluation.selection import Selection

_DESCRIPTORS = 87
# Without subsampling both engines fit the same stumps, and so take the same steps.
_STUMPS = {"subsample": 1.0, "rounds": 400}


def run() -> Iterator[Result]:
    data = region()
    medians = data.maxima.query("duration_h == 24").groupby("station")["discharge_m3s"].median()[:215]
    sites = data.catchments.loc[medians.index]
    floods = (1000 * medians / sites["area_km2"]).to_numpy()
    noise = np.random.default_rng(0).random((len(sites), max(_DESCRIPTORS - sites.shape[1], 0)))
    matrix = np.column_stack([sites, noise])
    selection = Selection(as_published=True, stumps=_STUMPS)
    chosen, seconds = selection.select(matrix, floods, 24), seconds_for(lambda: selection.select(matrix, floods, 24), 1)
    started = time.perf_counter()
    by_xgboost = replace(selection, engine="xgboost").select(matrix, floods, 24)
    remark = f"{data.label}; {len(chosen)} descriptors chosen, and {len(by_xgboost)} with xgboost."
    yield Result("selection_run", seconds, "xgboost", time.perf_counter() - started, remark)
