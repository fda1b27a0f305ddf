"""Which of a study's stations could extend each short record."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd
from scipy.special import stdtr

from floodfreq.arrays import Floats
from floodfreq.atsite.extension.relation import FEWEST_SHARED_YEARS, years_gained
from floodfreq.frames import typed_table
from floodfreq.samples.choices import BEST, RecordChoices

NEIGHBOUR_TYPES = {
    "station": "str",
    "rank": "int64",
    "neighbour": "str",
    "shared_years": "int64",
    "further_years": "int64",
    "correlation": float,
    "years_gained": float,
    "is_usable": bool,
}
SHORT_YEARS = 30
_NEAREST = 10
_LISTED = 3
# A neighbour with fewer further years is no longer than the record in any way that matters.
_FEWEST_FURTHER_YEARS = 5
# Among many stations, some follow a short record by chance. This is the risk that is taken of that.
_CHANCE = 0.05


def best_neighbours(maxima: pd.DataFrame, positions: Mapping[str, Floats], choices: RecordChoices) -> pd.DataFrame:
    """The table `neighbours`, from the annual maxima of one duration at each station.

    Where `positions` are known, only the nearest stations with enough years are tried.
    """
    flowing = maxima[maxima["discharge_m3s"] > 0]
    wide = np.log10(flowing.pivot(index="station", columns="year", values="discharge_m3s"))
    stations, logs = wide.index.to_numpy(), wide.to_numpy(dtype=float)
    is_known = ~np.isnan(logs)
    lengths = is_known.sum(axis=1)
    points = np.array([positions.get(station, np.full(3, np.nan)) for station in stations]).reshape(-1, 3)
    seasons = pd.factorize(np.array([str(choices.at(station).season) for station in stations]))[0]
    by_year = np.ascontiguousarray(is_known.T)
    rows = []
    for own, station in enumerate(stations):
        is_asked = station in choices.stations and choices.at(station).extend_from == BEST != choices.usual.extend_from
        if lengths[own] < FEWEST_SHARED_YEARS or (lengths[own] >= SHORT_YEARS and not is_asked):
            continue
        shared = by_year[is_known[own]].sum(axis=0)
        further = lengths - shared
        is_long = (shared >= FEWEST_SHARED_YEARS) & (further >= _FEWEST_FURTHER_YEARS) & (lengths > lengths[own])
        others = np.flatnonzero(is_long & (seasons == seasons[own]))
        distances = np.linalg.norm(points[others] - points[own], axis=1)
        if not np.isnan(distances).all():
            others = others[np.argsort(distances, kind="stable")[:_NEAREST]]
        correlations = _correlations(logs[own, is_known[own]], logs[np.ix_(others, is_known[own])])
        least = choices.at(station).min_correlation
        ranked = _ranked(shared[others], further[others], correlations, least)
        rows += [(station, rank, stations[others[place]], *facts) for rank, (place, *facts) in enumerate(ranked, 1)]
    return typed_table(rows, NEIGHBOUR_TYPES)


def _correlations(own: Floats, others: Floats) -> Floats:
    """With each row of `others`, in the years that it has."""
    is_known = ~np.isnan(others)
    counts = is_known.sum(axis=1, keepdims=True)
    pair = (is_known * own, np.nan_to_num(others))
    short, long = (is_known * (logs - logs.sum(axis=1, keepdims=True) / counts) for logs in pair)
    spread = np.sqrt(np.sum(short**2, axis=1) * np.sum(long**2, axis=1))
    return np.clip(np.sum(short * long, axis=1) / np.maximum(spread, 1e-12), -1, 1)


def _ranked(shared: Floats, further: Floats, correlations: Floats, least: float) -> Iterator[tuple]:
    """The place of each of the best among the others, and the last five columns of its row."""
    t = correlations * np.sqrt((shared - 2) / np.maximum(1 - correlations**2, 1e-12))
    is_usable = (correlations >= least) & (stdtr(shared - 2, -t) * correlations.size < _CHANCE)
    gains = np.maximum(years_gained(shared, further, np.maximum(correlations, 0)), 0)
    for place in np.lexsort((-correlations, -gains, ~is_usable))[:_LISTED]:
        yield place, shared[place], further[place], correlations[place], gains[place], is_usable[place]
