"""The assignment of stations to cross-validation folds."""

import hashlib
from collections.abc import Iterable

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints
from floodfreq.regional.core.positions import compact_blocks

# The fold of stations that are always learnt from.
NEVER_HELD_OUT = -1


def held_out_folds(folds: pd.Series) -> list[int]:
    return sorted(set(folds.tolist()) - {NEVER_HELD_OUT})


def fewest_training_stations(folds: pd.Series) -> int:
    return len(folds) - max(folds[folds != NEVER_HELD_OUT].value_counts(), default=0)


def leave_one_out_folds(stations: Iterable[str], listed: Iterable[str]) -> pd.Series:
    """A fold for each listed station."""
    numbers = {station: number for number, station in enumerate(sorted(listed), 1)}
    return pd.Series({station: numbers.get(station, NEVER_HELD_OUT) for station in sorted(stations)})


def random_folds(stations: Iterable[str], count: int, seed: int) -> pd.Series:
    """Folds 1 to `count`, equal in size to within one station, whatever the order of the stations."""
    shuffled = sorted(stations, key=lambda station: hashlib.sha256(f"{seed}:{station}".encode()).digest())
    return pd.Series([1 + rank % count for rank in range(len(shuffled))], index=shuffled).sort_index()


def spatial_folds(points: Floats, count: int) -> Ints:
    """Compact blocks 1 to `count`. A station whose position is unknown is in none."""
    folds, is_placed = np.full(len(points), NEVER_HELD_OUT), np.isfinite(points).all(axis=1)
    folds[is_placed] = 1 + compact_blocks(points[is_placed], count)
    return folds
