"""Boosted stumps: XGBoost's exact algorithm for trees of one split (Chen and Guestrin 2016), for many fits at once.

With G the summed residual of H rows, a leaf's value is η·G/(H + 1), and a split gains the rise in ΣG²/(H + 1).
Let b and a be H + 1 below and above the split, m = ΣG/(b + a), and d = G − m·b the lower leaf's deviation. That sum is
then (b + a)·(m² + d²/(b·a)), so the best split has the highest score d²/(b·a).

The folds of a cross-validation, or the resamples of a bootstrap, differ only in how often they count each row. So they
share the sorted columns, and run side by side in the lanes of a vector. Without subsampling each is XGBoost's own fit.
"""

from typing import Any

import numpy as np

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.compiled import kernel
from floodfreq.regional.engines.lanes import LANES, load, repeated, store, where_less
from floodfreq.regional.engines.trees import LEAST_GAIN, Replicates, TreeSettings

# Each round takes its sample from its own place in one long table of coin tosses.
_SPARE_TOSSES = 2048
# Columns that split the rows alike differ by rounding alone. As in XGBoost, the first one wins.
_TIE = 1 + 4e-6
# The rows of a round's summary, each with a value for every lane.
_SCORE, _COLUMN, _RANK, _DEVIATION, _BELOW, _MEAN, _COUNT = range(7)
_THRESHOLD, _LOW_LEAF, _HIGH_LEAF = range(3)


def boost_stumps(matrix: Floats, target: Floats, counts: Floats, settings: TreeSettings, seed: int) -> Replicates:
    """`counts` is fits × rows: how often each fit counts each row."""
    values, rng = np.ascontiguousarray(matrix.T, dtype=np.float32), np.random.default_rng(seed)
    # Unsigned indices spare the kernel a test for negative ones.
    order: Any = np.argsort(values, axis=1).astype(np.uint32)
    ordered = np.take_along_axis(values, order, axis=1)
    can_split = np.diff(ordered, axis=1, append=ordered[:, -1:]) > 0
    padded = np.resize(counts, (-(-len(counts) // LANES) * LANES, len(target)))
    predictions, gains = [], []
    for first in range(0, len(padded), LANES):
        weights = np.ascontiguousarray(padded[first : first + LANES].T, dtype=np.float32)
        residuals = (target[:, None] - target @ weights / weights.sum(axis=0)).astype(np.float32)
        tosses = (rng.random((len(target) + _SPARE_TOSSES, LANES), np.float32) < settings.subsample).astype(np.float32)
        places, least = rng.integers(_SPARE_TOSSES, size=settings.rounds), max(float(settings.min_child_weight), 1.0)
        gains.append(_boost(values, ordered, order, can_split, weights, tosses, places, least, settings.eta, residuals))
        predictions.append(target - residuals.T)
    return Replicates(np.vstack(predictions)[: len(counts)], np.vstack(gains)[: len(counts)])


@kernel(inline=True)
def _split_score(deviation: Any, below: Any, count: Any, least_product: Any) -> Any:
    """In lanes. The product of the counts is too small just where one leaf is."""
    product = below * (count - below)
    return where_less(product, least_product, repeated(0.0), deviation * deviation / product)


@kernel
def _mark_contenders(
    order: Ints, can_split: Mask, sums: Floats, counts: Floats, summary: Floats, least_product: Any, contends: Mask
) -> None:
    """The columns that may hold some lane's best split. Without AVX-512, it is much quicker to keep only the score."""
    start, count = repeated(0.0) - load(summary, _MEAN), load(summary, _COUNT)
    scores, highest = np.empty((order.shape[0], LANES), np.float32), repeated(0.0)
    for column in range(order.shape[0]):
        rows, allowed = order[column], can_split[column]
        best, deviation, below = repeated(0.0), start, repeated(1.0)
        for place in range(rows.size):
            deviation += load(sums, rows[place])
            below += load(counts, rows[place])
            if allowed[place]:
                score = _split_score(deviation, below, count, least_product)
                best = where_less(best, score, score, best)
        store(scores, column, best)
        highest = where_less(highest, best, best, highest)
    store(summary, _SCORE, highest)
    for column in range(order.shape[0]):
        contends[column] = False
        for lane in range(LANES):
            contends[column] |= scores[column, lane] * _TIE * _TIE >= summary[_SCORE, lane]


@kernel(allocates=False)
def _find_splits(
    order: Ints, can_split: Mask, sums: Floats, counts: Floats, summary: Floats, least_product: Any, contends: Mask
) -> None:
    """Each lane's best split. `counts` are this round's weights, and `sums` those times the residuals less m."""
    zero, one = repeated(0.0), repeated(1.0)
    start, count = zero - load(summary, _MEAN), load(summary, _COUNT)
    best = best_column = best_rank = best_deviation = best_below = zero
    for column in range(order.shape[0]):
        if not contends[column]:
            continue
        rows, allowed, earlier = order[column], can_split[column], best
        best = to_beat = earlier * repeated(_TIE)
        deviation, below, rank = start, one, zero
        for place in range(rows.size):
            deviation += load(sums, rows[place])
            below += load(counts, rows[place])
            if allowed[place]:
                score = _split_score(deviation, below, count, least_product)
                best_rank = where_less(best, score, rank, best_rank)
                best_deviation = where_less(best, score, deviation, best_deviation)
                best_below = where_less(best, score, below, best_below)
                best = where_less(best, score, score, best)
            rank += one
        best_column = where_less(to_beat, best, repeated(column), best_column)
        best = where_less(to_beat, best, best, earlier)
    store(summary, _SCORE, best)
    store(summary, _COLUMN, best_column)
    store(summary, _RANK, best_rank)
    store(summary, _DEVIATION, best_deviation)
    store(summary, _BELOW, best_below)


@kernel
def _boost(
    values: Floats,
    ordered: Floats,
    order: Ints,
    can_split: Mask,
    weights: Floats,
    tosses: Floats,
    places: Ints,
    least: float,
    eta: float,
    residuals: Floats,
) -> Floats:
    """Takes every stump off the `residuals`, and returns the gains as lanes × columns. `values` is columns × rows."""
    (columns, size), gains = values.shape, np.zeros((LANES, values.shape[0]))
    sums, counts = np.empty((size, LANES), np.float32), np.empty((size, LANES), np.float32)
    summary, stumps = np.empty((7, LANES), np.float32), np.zeros((3 * columns, LANES), np.float32)
    is_used, contends = np.zeros(columns, np.bool_), np.ones(columns, np.bool_)
    for place in places:
        whole, count = repeated(0.0), repeated(2.0)
        for row in range(size):
            weight = load(weights, row) * load(tosses, place + row)
            store(counts, row, weight)
            whole, count = whole + weight * load(residuals, row), count + weight
        means = whole / count
        for row in range(size):
            store(sums, row, load(counts, row) * (load(residuals, row) - means))
        store(summary, _MEAN, means)
        store(summary, _COUNT, count)
        # Where there are too few rows for two leaves, no product reaches it.
        fewest = repeated(least + 1)
        least_product = fewest * where_less(count - fewest, fewest, fewest, count - fewest)
        if columns > 3 * LANES:
            _mark_contenders(order, can_split, sums, counts, summary, least_product, contends)
        _find_splits(order, can_split, sums, counts, summary, least_product, contends)

        for lane in range(LANES):
            mean, both, column = summary[_MEAN, lane], summary[_COUNT, lane], int(summary[_COLUMN, lane])
            total = mean * both
            gain = both * summary[_SCORE, lane] - total * mean / (both - 1)
            threshold, part, below = -np.inf, 0.0, 1.0
            if gain > LEAST_GAIN:
                low = int(summary[_RANK, lane])
                high, below = low + 1, summary[_BELOW, lane]
                part = summary[_DEVIATION, lane] + mean * below
                # The threshold lies midway between the nearest rows of this round's sample.
                while counts[order[column, low], lane] == 0:
                    low -= 1
                while counts[order[column, high], lane] == 0:
                    high += 1
                middle = (ordered[column, low] + ordered[column, high]) * np.float32(0.5)
                threshold = middle if middle > ordered[column, low] else ordered[column, high]
                gains[lane, column] += gain
            is_used[column] = True
            stumps[3 * column + _THRESHOLD, lane] = threshold
            stumps[3 * column + _LOW_LEAF, lane] = eta * part / below
            stumps[3 * column + _HIGH_LEAF, lane] = eta * (total - part) / (both - below)

        # A lane that split another column has leaves of zero in this one.
        for column in range(columns):
            if is_used[column]:
                thresholds = load(stumps, 3 * column + _THRESHOLD)
                low_leaves, high_leaves = load(stumps, 3 * column + _LOW_LEAF), load(stumps, 3 * column + _HIGH_LEAF)
                for row in range(size):
                    leaves = where_less(repeated(values[column, row]), thresholds, low_leaves, high_leaves)
                    store(residuals, row, load(residuals, row) - leaves)
                store(stumps, 3 * column + _LOW_LEAF, repeated(0.0))
                store(stumps, 3 * column + _HIGH_LEAF, repeated(0.0))
                is_used[column] = False
    return gains
