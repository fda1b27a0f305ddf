"""The skill of the ready-made regions at held-out gauges: python -m benchmarks.ready_regions

It rewrites the facts that `floodfreq regions` lists. With `regions/usa_peak_daily` beside `FLOODFREQ_DATA`, it also
judges the peaks of `usa` at that table's gauges, which lie in the Pacific Northwest.
"""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.data import region as shared_region
from benchmarks.regions import held_out
from floodfreq.design.sites.peaks import Peaks
from floodfreq.pipeline.regions.reach import DEGREES
from floodfreq.regional.core.curves import Levels
from floodfreq.regional.core.region import AREA
from floodfreq.samples.durations import PEAK
from floodfreq.study.datasets.fetch import local_folder
from floodfreq.study.ready.building import fitted_region
from floodfreq.study.ready.registry import ALL_DESCRIPTORS, AREA_AND_PLACE, FACTS_FILE, REGIONS

_PERIODS = np.array([2.0, 100.0])
_SMALL_KM2 = 50


def judged(curves: Mapping[float, Levels], sites: pd.DataFrame, maxima: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """A row for each site and duration. `maxima` has `discharge_lskm2`."""
    by_sample = dict(iter(maxima.groupby(["station", "duration_h"])["discharge_lskm2"]))
    for duration, levels in curves.items():
        estimates, lower, upper = (levels.levels(_PERIODS, share) for share in (0.5, 0.05, 0.95))
        design = levels.predictive_levels(_PERIODS)
        for row, station in enumerate(sites.index):
            floods = by_sample.get((station, duration))
            if floods is not None and (median := floods.median()) > 0:
                yield {
                    AREA: sites[AREA].iloc[row],
                    "error": np.log(median / estimates[row, 0]),
                    "is_covered": lower[row, 0] <= median <= upper[row, 0],
                    "years": floods.size,
                    "above_estimate": (floods > estimates[row, 1]).sum(),
                    "above_design": (floods > design[row, 1]).sum(),
                }


def skill(rows: pd.DataFrame) -> dict[str, float]:
    """Over all durations. The 100-year floods' exceedances are in a hundred years."""
    scores = {
        "log_rmse": np.sqrt(np.mean(rows["error"] ** 2)),
        "coverage90": rows["is_covered"].mean(),
        "estimate_exceeded": 100 * rows["above_estimate"].sum() / rows["years"].sum(),
        "design_exceeded": 100 * rows["above_design"].sum() / rows["years"].sum(),
    }
    return {name: round(float(score), 3) for name, score in scores.items()}


def extent_of(stored: Any) -> dict[str, Any]:
    """The facts that need no cross-validation."""
    ranges = {name: [float(f"{limit:.4g}") for limit in limits] for name, limits in stored.about.ranges.items()}
    leading = {name: ranges[name] for name in (AREA, *DEGREES)}
    durations = list(stored.load().durations)
    return {"stations": len(stored.about.stations), "durations": durations, "ranges": leading | ranges}


def measure(name: str) -> tuple[dict[str, Any], dict[str, dict[str, float]]]:
    """The region's facts, and its skill for each kind of site."""
    stored = fitted_region(REGIONS[name], lambda step: None)
    model: Any = stored.load()
    has_peaks = REGIONS[name].derives_peaks and local_folder() is not None
    by_kind: dict[str, list] = defaultdict(list)
    for testing, fitted in held_out(model.training.region(), model.recipe):
        sites = testing.descriptors
        for known, columns in ((AREA_AND_PLACE, [AREA, *DEGREES]), (ALL_DESCRIPTORS, sites.columns)):
            by_kind[known] += judged(fitted.predict(sites[columns]), sites, testing.maxima)
        if has_peaks:
            by_kind["peaks, at its own gauges"] += _at_peak_gauges(fitted, sites.index, PEAK)
    if has_peaks:
        others = shared_region("usa_peak_daily").catchments.index.difference(model.stations)
        by_kind["peaks, at other gauges"] += _at_peak_gauges(model, others, PEAK)
        by_kind["daily floods, at those"] += _at_peak_gauges(model, others, 24.0)
    tables = {known: pd.DataFrame(rows) for known, rows in by_kind.items()}
    facts = extent_of(stored) | {"skill": {known: skill(tables[known]) for known in (AREA_AND_PLACE, ALL_DESCRIPTORS)}}
    tables[f"{AREA_AND_PLACE}, under {_SMALL_KM2} km²"] = tables[AREA_AND_PLACE].query(f"{AREA} < {_SMALL_KM2}")
    return facts, {
        kind: {"rows": len(rows), "bias": -rows["error"].mean().round(2)} | skill(rows) for kind, rows in tables.items()
    }


def _at_peak_gauges(model: Any, stations: pd.Index, duration: float) -> Iterator[dict[str, Any]]:
    """Those of the `stations` whose peaks are known, from their area and place."""
    other = shared_region("usa_peak_daily")
    sites = other.catchments.loc[other.catchments.index.intersection(stations), [AREA, *DEGREES]]
    maxima = other.maxima[other.maxima["station"].isin(sites.index)]
    maxima = maxima.assign(discharge_lskm2=1000 * maxima["discharge_m3s"] / maxima["station"].map(sites[AREA]))
    daily = model.predict(sites)[24.0]
    return judged({duration: Peaks.of(daily, sites[AREA].to_numpy()) if duration == PEAK else daily}, sites, maxima)


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        measured = dict(zip(REGIONS, pool.map(measure, REGIONS), strict=True))
    FACTS_FILE.write_text(json.dumps({name: facts for name, (facts, _) in measured.items()}) + "\n", encoding="utf-8")
    print(pd.concat({name: pd.DataFrame(kinds).T for name, (_, kinds) in measured.items()}).to_string())
