"""Boosted stumps: XGBoost's exact algorithm for trees of one split (Chen and Guestrin 2016), compiled.

With G the summed residual of H rows, a leaf's value is η·G/(H + 1), and a split gains the rise in ΣG²/(H + 1).
Without subsampling the result is XGBoost's own.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.compiled import kernel
from floodfreq.regional.trees import TreeSettings

# A row's residual, in fixed point, and its count share one integer. Running sums then take one fast addition
# each, and are exact, so that equal splits tie whatever the order of their rows.
_COUNT_BITS = 20
_COUNT_MASK = (1 << _COUNT_BITS) - 1
_LARGEST_SUM = 2.0**41
_SCORE_SCALE = 2.0**-21
# XGBoost takes no split that gains less.
_LEAST_GAIN = 1e-6
# With fewer columns, finding the repeated rows costs more than it saves.
_FEWEST_TO_MERGE = 16


@dataclass(frozen=True)
class Stumps:
    """`splits` has a row for each stump: its threshold, the values below and from it, and its gain."""

    mean: float
    width: int
    columns: Ints
    splits: Floats

    @classmethod
    def fit(cls, matrix: Floats, target: Floats, settings: TreeSettings, seed: int) -> Self:
        values = np.ascontiguousarray(matrix.T, dtype=np.float32)
        distinct, places = _distinct_rows(values)
        # Unsigned indices spare the kernel a test for negative ones.
        order: Any = np.argsort(distinct, axis=1).astype(np.uint32)
        mean, count = float(target.mean()), settings.rounds * len(target)
        draws = np.random.default_rng(seed).bit_generator.random_raw(count // 4 + 1).view(np.uint16)[:count]
        sampled = (draws < round(settings.subsample * 2**16)).reshape(settings.rounds, -1)
        ordered = np.take_along_axis(distinct, order, axis=1)
        columns, splits = _boost(
            values, ordered, order, places, target - mean, float(settings.min_child_weight), settings.eta, sampled
        )
        return cls(mean, len(values), columns, splits)

    def __call__(self, matrix: Floats) -> Floats:
        below = matrix.astype(np.float32)[:, self.columns] < self.splits[:, 0]
        return self.mean + np.where(below, self.splits[:, 1], self.splits[:, 2]).sum(axis=1)

    def gains(self) -> Floats:
        return np.bincount(self.columns, self.splits[:, 3], self.width).astype(float)


def _distinct_rows(values: Floats) -> tuple[Floats, Ints]:
    """Of columns × rows, and each row's place among them. A third of a bootstrap's rows are repeats."""
    if len(values) >= _FEWEST_TO_MERGE:
        rows = np.ascontiguousarray(values.T).view(f"V{values.itemsize * len(values)}").ravel()
        _, first, places = np.unique(rows, return_index=True, return_inverse=True)
        if first.size < rows.size:
            return np.ascontiguousarray(values[:, first]), places
    return values, np.arange(values.shape[1])


@kernel(inline=True)
def _running_sums(packed: Ints, rows: Ints, sums: Ints) -> None:
    running = 0
    for rank in range(rows.size):
        running += packed[rows[rank]]
        sums[rank] = running


@kernel(inline=True)
def _best_score(sums: Ints, values: Floats, least: float, scores: Ints) -> int:
    """Fill in ΣG²/(H + 1) for a split above each rank, and return the highest. Integers let it vectorise."""
    best, whole, count = 0, float(sums[-1] >> _COUNT_BITS), float(sums[-1] & _COUNT_MASK)
    for rank in range(sums.size - 1):
        part, below = float(sums[rank] >> _COUNT_BITS), float(sums[rank] & _COUNT_MASK)
        rest, above = whole - part, count - below
        score = (part * part * (above + 1) + rest * rest * (below + 1)) / ((below + 1) * (above + 1))
        allowed = (values[rank] < values[np.uint64(rank + 1)]) & (below >= least) & (above >= least)
        scores[rank] = int(score * _SCORE_SCALE) if allowed else 0
        best = max(best, scores[rank])
    return best


@kernel(reorder_sums=True)
def _pack(residuals: Floats, sampled: Mask, packed: Ints) -> float:
    """Returns the residual that the integer 1 stands for."""
    unit = 1e-300
    for row in range(residuals.size):
        unit += abs(residuals[row]) * (1 / _LARGEST_SUM)
    for row in range(residuals.size):
        packed[row] = ((int(residuals[row] * (1 / unit)) << _COUNT_BITS) + 1) * sampled[row]
    return unit


@kernel
def _boost(
    unsorted: Floats,
    values: Floats,
    order: Ints,
    places: Ints,
    residuals: Floats,
    min_child_weight: float,
    eta: float,
    sampled: Mask,
) -> tuple[Ints, Floats]:
    """`unsorted` is columns × rows, `values` has each column's distinct rows sorted, and `order` says which each is.

    `places` has the distinct row of each row. `sampled` is rounds × rows.
    """
    (rounds, size), least = sampled.shape, max(min_child_weight, 1.0)
    columns, splits = np.zeros(rounds, np.int64), np.zeros((rounds, 4))
    packed, sums, scores = np.empty(size, np.int64), np.empty(values.shape, np.int64), np.zeros(values.shape, np.int64)
    single = packed if values.shape[1] == size else np.empty(size, np.int64)
    for stump in range(rounds):
        unit = _pack(residuals, sampled[stump], single)
        if values.shape[1] < size:
            packed[:] = 0
            for row in range(size):
                packed[places[row]] += single[row]
        best, column = 0, 0
        for candidate in range(values.shape[0]):
            _running_sums(packed, order[candidate], sums[candidate])
            score = _best_score(sums[candidate], values[candidate], least, scores[candidate])
            if score > best:
                best, column = score, candidate

        rows, ordered = order[column], values[column]
        whole, count = unit * (sums[column, -1] >> _COUNT_BITS), sums[column, -1] & _COUNT_MASK
        gain = best / _SCORE_SCALE * unit * unit - whole * whole / (count + 1)
        threshold, below, above = -np.inf, 0.0, eta * whole / (count + 1)
        if gain > _LEAST_GAIN:
            low = values.shape[1] - 2
            while scores[column, low] < best:
                low -= 1
            part, part_count = unit * (sums[column, low] >> _COUNT_BITS), sums[column, low] & _COUNT_MASK
            below, above = eta * part / (part_count + 1), eta * (whole - part) / (count - part_count + 1)
            # The threshold lies midway between the nearest rows of this round's sample.
            high = low + 1
            while packed[rows[low]] == 0:
                low -= 1
            while packed[rows[high]] == 0:
                high += 1
            middle = (ordered[low] + ordered[high]) * np.float32(0.5)
            threshold = middle if middle > ordered[low] else ordered[high]
            columns[stump], splits[stump, 3] = column, gain
        splits[stump, 0], splits[stump, 1], splits[stump, 2] = threshold, below, above
        for row in range(size):
            residuals[row] -= below if unsorted[column, row] < threshold else above
    return columns, splits
