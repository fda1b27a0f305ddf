"""Boosted trees by XGBoost's exact algorithm (Chen and Guestrin 2016), compiled for the few rows of a region.

The library spends most of its time on bookkeeping that only millions of rows repay. This draws the same samples as its
Linux build and makes the same splits, so the tests compare their predictions.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.compiled import kernel
from floodfreq.regional.engines.trees import LEAST_GAIN, TreeSettings

# The columns of `Forest.nodes`. A leaf has no column, and its value where a split has its threshold.
_COLUMN, _VALUE, _FIRST_CHILD = range(3)
_LEAF = -1


@dataclass(frozen=True)
class Forest:
    """`roots` has each tree's row in `nodes`. A value below the threshold goes to the first child, else to the next."""

    mean: float
    roots: Ints
    nodes: Floats

    @classmethod
    def fit(cls, matrix: Floats, target: Floats, settings: TreeSettings, seed: int) -> Self:
        values, mean = np.ascontiguousarray(matrix.T, dtype=np.float32), float(target.mean())
        order: Any = np.argsort(-values, axis=1, kind="stable").astype(np.uint32)
        least, sampled = max(int(np.ceil(settings.min_child_weight)), 1), _samples(settings, len(target), seed)
        centred = (target - mean).astype(np.float32)
        return cls(mean, *_grow(values, order, centred, sampled, least, settings.max_depth, settings.eta))

    def __call__(self, matrix: Floats) -> Floats:
        return self.mean + _predict(self.roots, self.nodes, np.ascontiguousarray(matrix.T, dtype=np.float32))


def _samples(settings: TreeSettings, size: int, seed: int) -> Mask:
    """Rounds × rows. The library takes two words of a Mersenne twister for each row, and one more for each round."""
    words = np.frombuffer(np.random.RandomState(seed).bytes(4 * settings.rounds * (2 * size + 1)), "<u4")
    return words.reshape(settings.rounds, -1)[:, 1::2] / 2**32 < np.float32(settings.subsample)


@kernel(inline=True)
def _leaf_value(nodes: Floats, node: int, values: Floats, row: int) -> float:
    while nodes[node, _COLUMN] != _LEAF:
        node = int(nodes[node, _FIRST_CHILD]) + (values[int(nodes[node, _COLUMN]), row] >= nodes[node, _VALUE])
    return nodes[node, _VALUE]


@kernel
def _predict(roots: Ints, nodes: Floats, values: Floats) -> Floats:
    sums = np.zeros(values.shape[1])
    for root in roots:
        for row in range(sums.size):
            sums[row] += _leaf_value(nodes, root, values, row)
    return sums


@kernel(allocates=False)
def _best_split(
    values: Floats, lists: Ints, first: int, last: int, residuals: Floats, whole: float, least: int, shares: Floats
) -> tuple[int, int]:
    """The column and the number of rows above the split. `lists` has each column's rows in falling order."""
    size = last - first
    plain = np.float32(whole * whole * shares[size])
    best, best_column, best_count, to_beat = np.float32(LEAST_GAIN), _LEAF, 0, float(plain)
    for column in range(lists.shape[0]):
        part = 0.0
        for skipped in range(np.uint64(first), np.uint64(first + least - 1)):
            part += residuals[lists[column, skipped]]
        for count in range(np.uint64(least), np.uint64(size - least + 1)):
            place = np.uint64(first - 1) + count
            part += residuals[lists[column, place]]
            score = part * part * shares[count] + (whole - part) ** 2 * shares[np.uint64(size) - count]
            if (
                score > to_beat
                and values[column, lists[column, place]] != values[column, lists[column, place + np.uint64(1)]]
            ):
                # The library compares gains in single precision, so that equal splits tie and the first column wins.
                gain = np.float32(score) - plain
                if gain > best:
                    best, best_column, best_count, to_beat = gain, column, np.int64(count), score  # type: ignore[assignment]
    return best_column, best_count


@kernel(allocates=False)
def _partition(lists: Ints, first: int, last: int, is_high: np.ndarray, spare: np.ndarray) -> None:
    """In every column, moves the node's high rows before its low ones, and keeps their order."""
    for column in range(lists.shape[0]):
        high, low = np.uint64(first), np.uint64(0)
        for place in range(np.uint64(first), np.uint64(last)):
            row = lists[column, place]
            lists[column, high], spare[low] = row, row
            high, low = high + is_high[row], low + np.uint64(1) - is_high[row]
        for place in range(low):
            lists[column, high + place] = spare[place]


@kernel
def _grow(
    values: Floats, order: Ints, target: Floats, sampled: Mask, least: int, depth: int, eta: float
) -> tuple[Ints, Floats]:
    (rounds, size), used = sampled.shape, 0
    most = min(2 ** (depth + 1), 2 * (size // least) + 1)
    roots, nodes = np.empty(rounds, np.int64), np.empty((rounds * most, 3))
    # For each node of the tree in hand: where its rows start and end in the lists, and its depth.
    spans, shares = np.empty((most, 3), np.int64), 1 / (np.arange(size + 1) + 1.0)
    lists, spare = np.empty((len(values), size + 1), np.uint32), np.empty(size, np.uint32)
    fitted, residuals, is_high = np.zeros(size, np.float32), np.empty(size), np.zeros(size, np.uint64)
    for tree in range(rounds):
        for row in range(size):
            residuals[row], is_high[row] = target[row] - fitted[row], sampled[tree, row]
        for column in range(len(values)):
            count = np.uint64(0)
            for place in range(size):
                lists[column, count] = order[column, place]
                count += is_high[order[column, place]]
        roots[tree], node, made = used, 0, 1
        spans[0, 0], spans[0, 1], spans[0, 2] = 0, count, 0
        while node < made:
            first, last, level, whole = spans[node, 0], spans[node, 1], spans[node, 2], 0.0
            for place in range(first, last):
                whole += residuals[lists[0, place]]
            column, above = _LEAF, 0
            if level < depth and last - first >= 2 * least:
                column, above = _best_split(values, lists, first, last, residuals, whole, least, shares)
            nodes[used + node, _COLUMN], nodes[used + node, _FIRST_CHILD] = column, used + made
            nodes[used + node, _VALUE] = np.float32(whole * shares[last - first]) * np.float32(eta)
            if column != _LEAF:
                middle = first + above
                high, low = values[column, lists[column, middle - 1]], values[column, lists[column, middle]]
                threshold = (high + low) * np.float32(0.5)
                nodes[used + node, _VALUE] = threshold if threshold > low else high
                for place in range(first, last):
                    is_high[lists[column, place]] = place < middle
                # Leaves need their rows in one list only.
                splits_again = level + 1 < depth and max(above, last - middle) >= 2 * least
                _partition(lists if splits_again else lists[:1], first, last, is_high, spare)
                spans[made, 0], spans[made, 1], spans[made, 2] = middle, last, level + 1
                spans[made + 1, 0], spans[made + 1, 1], spans[made + 1, 2] = first, middle, level + 1
                made += 2
            node += 1
        for row in range(size):
            fitted[row] += np.float32(_leaf_value(nodes, used, values, row))
        used += made
    return roots, nodes[:used].copy()
