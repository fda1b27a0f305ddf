"""The assignment of stations to cross-validation folds, and folds within one set of training stations."""

import hashlib
from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints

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
    """Compact blocks 1 to `count` of nearly equal size, by cutting each part across its longest direction."""
    folds = np.full(len(points), NEVER_HELD_OUT)

    def cut(rows: Ints, first: int, blocks: int) -> None:
        if blocks == 1 or rows.size < 2:
            folds[rows] = first
            return
        centred = points[rows] - points[rows].mean(axis=0)
        direction = np.linalg.eigh(centred.T @ centred)[1][:, -1]
        ordered = rows[np.argsort(centred @ direction * np.sign(direction[np.abs(direction).argmax()]), kind="stable")]
        size = round(rows.size * (blocks // 2) / blocks)
        cut(ordered[:size], first, blocks // 2)
        cut(ordered[size:], first + blocks // 2, blocks - blocks // 2)

    cut(np.flatnonzero(np.isfinite(points).all(axis=1)), 1, count)
    return folds


def shuffled_folds(size: int, count: int, rng: np.random.Generator) -> Ints:
    return rng.permutation(size) % count


def held_out_predictions(
    fit: Callable[[Floats, Floats], Callable[[Floats], Floats]], matrix: Floats, target: Floats, folds: Ints
) -> Floats:
    """Each row's prediction by a regression that was fitted to the other folds."""
    predicted = np.empty_like(target)
    for fold in np.unique(folds):
        held = folds == fold
        predicted[held] = fit(matrix[~held], target[~held])(matrix[held])
    return predicted
