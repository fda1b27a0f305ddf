"""Boosted stumps: XGBoost's exact algorithm for trees of one split (Chen and Guestrin 2016), for many fits at once.

With G the summed residual of H rows, a leaf's value is η·G/(H + 1), and a split gains the rise in ΣG²/(H + 1).
Let b and a be H + 1 below and above the split, m = ΣG/(b + a), and d = G − m·b the lower leaf's deviation. That sum is
then (b + a)·(m² + d²/(b·a)), so the best split has the highest score d²/(b·a).

The folds of a cross-validation, or the resamples of a bootstrap, differ only in how often they count each row, and the
trials of a selection only in the columns that they may use. So they share the sorted columns and each round's sample of
rows, and run side by side in the lanes of a vector. Without subsampling each is XGBoost's own fit.
"""

from typing import Any, NamedTuple

import numpy as np

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.compiled import kernel
from floodfreq.regional.engines.lanes import LANES, load, repeated, store, where_less
from floodfreq.regional.engines.trees import LEAST_GAIN, Replicates, TreeSettings

# Columns that split the rows alike differ by rounding alone. As in XGBoost, the first one wins.
_TIE = 1 + 4e-6
# With more columns, a quick pass first finds those that are worth a close look.
_MOST_UNSCREENED = 3 * LANES
# The rows of a round's summary, each with a value for every lane. The last two are the least product of the leaves'
# counts: where the next value differs, and where it is tied.
_SCORE, _COLUMN, _RANK, _DEVIATION, _BELOW, _MEAN, _COUNT, _LEAST, _LIMIT, _TIED_LIMIT = range(10)
_THRESHOLD, _LOW_LEAF, _HIGH_LEAF = range(3)


class _Round(NamedTuple):
    """`rows` has the round's sample in each column's order, and `is_tied` is 1 where the next row's value is the same.

    `counts` are the rows' weights in one vector of fits, and `sums` those times the residuals less m.
    """

    rows: np.ndarray
    is_tied: np.ndarray
    counts: np.ndarray
    sums: np.ndarray
    summary: np.ndarray
    scores: np.ndarray
    stumps: np.ndarray
    contends: Mask

    @classmethod
    def empty(cls, columns: int, size: int) -> "_Round":
        # Unsigned indices spare the kernel a test for negative ones.
        by_column = [np.zeros((columns, size + 1), kind) for kind in (np.uint32, np.uint8)]
        by_lane = [np.zeros((rows, LANES), np.float32) for rows in (size, size, _TIED_LIMIT + 1, columns, 3 * columns)]
        by_lane[2][_TIED_LIMIT] = np.inf
        return cls._make([*by_column, *by_lane, np.zeros(columns, bool)])


def boost_stumps(
    matrix: Floats, target: Floats, counts: Floats, settings: TreeSettings, seed: int, may_use: Mask | None = None
) -> Replicates:
    """`counts` is fits × rows: how often each fit counts each row. `may_use` is fits × columns."""
    values = np.ascontiguousarray(matrix.T, dtype=np.float32)
    order: Any = np.argsort(values, axis=1).astype(np.uint32)
    may_use = np.ones((len(counts), len(values)), bool) if may_use is None else may_use
    weights, bars = _in_lanes(counts), _in_lanes(np.where(may_use, 0, np.inf))
    residuals = _in_lanes(target - (counts @ target / counts.sum(axis=1))[:, None])
    sampled = np.random.default_rng(seed).random((settings.rounds, len(target))) < settings.subsample
    is_open, least = (bars == 0).any(axis=2), max(float(settings.min_child_weight), 1.0)
    gains, room = np.zeros(bars.shape), _Round.empty(*values.shape)
    _boost(values, order, sampled, weights, bars, is_open, least, settings.eta, room, residuals, gains)
    residuals, gains = (np.vstack(list(table.mT))[: len(counts)] for table in (residuals, gains))
    return Replicates(target - residuals, gains)


def _in_lanes(by_fit: Floats) -> Any:
    """From fits × anything to vectors × anything × lanes. The last fit is repeated in the spare lanes."""
    padded = np.pad(by_fit, ((0, -len(by_fit) % LANES), (0, 0)), mode="edge")
    return np.ascontiguousarray(padded.reshape(-1, LANES, by_fit.shape[1]).mT, dtype=np.float32)


@kernel(allocates=False)
def _list_sample(values: Floats, order: Ints, is_sampled: Mask, room: _Round) -> int:
    """Returns its size."""
    size = np.uint64(0)
    for column in range(order.shape[0]):
        rows, is_tied, size = room.rows[column], room.is_tied[column], np.uint64(0)
        for place in range(order.shape[1]):
            # Each row is written, and one outside the sample is overwritten. A branch would be slower.
            row = order[column, place]
            rows[size], size = row, size + np.uint64(is_sampled[row])
        for place in range(size):
            is_tied[place] = values[column, rows[place]] == values[column, rows[place + np.uint64(1)]]
    return np.int64(size)  # type: ignore[return-value]


@kernel(allocates=False)
def _weigh_sample(size: int, weights: Floats, residuals: Floats, least: float, room: _Round) -> None:
    whole, count, rows = repeated(0.0), repeated(2.0), room.rows[0]
    for place in range(size):
        weight = load(weights, rows[place])
        whole, count = whole + weight * load(residuals, rows[place]), count + weight
    means = whole / count
    for place in range(size):
        weight = load(weights, rows[place])
        store(room.counts, rows[place], weight)
        store(room.sums, rows[place], weight * (load(residuals, rows[place]) - means))
    store(room.summary, _MEAN, means)
    store(room.summary, _COUNT, count)
    # The product of the counts is too small just where one leaf is. With too few rows for two leaves, it always is.
    fewest = repeated(least + 1)
    store(room.summary, _LEAST, fewest * where_less(count - fewest, fewest, fewest, count - fewest))


@kernel(inline=True)
def _split_score(deviation: Any, below: Any, count: Any, least_product: Any) -> Any:
    product = below * (count - below)
    return where_less(product, least_product, repeated(0.0), deviation * deviation / product)


@kernel(allocates=False)
def _mark_contenders(size: int, bars: Floats, room: _Round) -> None:
    """The columns that may hold some lane's best split. Without AVX-512, it is much quicker to keep only the score."""
    summary, sums, counts, limits = room.summary, room.sums, room.counts, room.summary[_LIMIT:]
    start, count, highest = repeated(0.0) - load(summary, _MEAN), load(summary, _COUNT), repeated(0.0)
    for column in range(room.contends.size):
        rows, is_tied = room.rows[column], room.is_tied[column]
        store(summary, _LIMIT, load(summary, _LEAST) + load(bars, column))
        best, deviation, below = repeated(0.0), start, repeated(1.0)
        for place in range(size):
            deviation += load(sums, rows[place])
            below += load(counts, rows[place])
            score = _split_score(deviation, below, count, load(limits, is_tied[place]))
            best = where_less(best, score, score, best)
        store(room.scores, column, best)
        highest = where_less(highest, best, best, highest)
    store(summary, _SCORE, highest)
    for column in range(room.contends.size):
        contends = False
        for lane in range(LANES):
            contends |= room.scores[column, lane] * _TIE * _TIE >= summary[_SCORE, lane]
        room.contends[column] = contends


@kernel(allocates=False)
def _find_splits(size: int, bars: Floats, contends: Mask, room: _Round) -> None:
    """Each lane's best split. `bars` is infinite in the lanes that may not use a column, and else 0."""
    summary, sums, counts, limits = room.summary, room.sums, room.counts, room.summary[_LIMIT:]
    zero, one = repeated(0.0), repeated(1.0)
    start, count = zero - load(summary, _MEAN), load(summary, _COUNT)
    best = best_column = best_rank = best_deviation = best_below = zero
    for column in range(contends.size):
        if not contends[column]:
            continue
        rows, is_tied, earlier = room.rows[column], room.is_tied[column], best
        store(summary, _LIMIT, load(summary, _LEAST) + load(bars, column))
        best = to_beat = earlier * repeated(_TIE)
        deviation, below, rank = start, one, zero
        for place in range(size):
            deviation += load(sums, rows[place])
            below += load(counts, rows[place])
            score = _split_score(deviation, below, count, load(limits, is_tied[place]))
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


@kernel(allocates=False)
def _take_stumps(values: Floats, eta: float, room: _Round, residuals: Floats, gains: Floats) -> None:
    """Takes each lane's stump off its `residuals`, and adds to its `gains`."""
    summary, stumps, is_used = room.summary, room.stumps, room.contends
    for column in range(is_used.size):
        is_used[column] = False
    for lane in range(LANES):
        mean, both, column = summary[_MEAN, lane], summary[_COUNT, lane], int(summary[_COLUMN, lane])
        total = mean * both
        gain = both * summary[_SCORE, lane] - total * mean / (both - 1)
        threshold, part, below = -np.inf, 0.0, 1.0
        if gain > LEAST_GAIN:
            low = int(summary[_RANK, lane])
            high, below = low + 1, summary[_BELOW, lane]
            part = summary[_DEVIATION, lane] + mean * below
            # The threshold lies midway between the nearest rows that this fit counts.
            while room.counts[room.rows[column, low], lane] == 0:
                low -= 1
            while room.counts[room.rows[column, high], lane] == 0:
                high += 1
            lower, higher = values[column, room.rows[column, low]], values[column, room.rows[column, high]]
            middle = (lower + higher) * np.float32(0.5)
            threshold = middle if middle > lower else higher
            gains[column, lane] += gain
        is_used[column] = True
        stumps[3 * column + _THRESHOLD, lane] = threshold
        stumps[3 * column + _LOW_LEAF, lane] = eta * part / below
        stumps[3 * column + _HIGH_LEAF, lane] = eta * (total - part) / (both - below)

    # A lane that split another column has leaves of zero in this one.
    for column in range(is_used.size):
        if is_used[column]:
            thresholds = load(stumps, 3 * column + _THRESHOLD)
            low_leaves, high_leaves = load(stumps, 3 * column + _LOW_LEAF), load(stumps, 3 * column + _HIGH_LEAF)
            for row in range(values.shape[1]):
                leaves = where_less(repeated(values[column, row]), thresholds, low_leaves, high_leaves)
                store(residuals, row, load(residuals, row) - leaves)
            store(stumps, 3 * column + _LOW_LEAF, repeated(0.0))
            store(stumps, 3 * column + _HIGH_LEAF, repeated(0.0))


@kernel(allocates=False)
def _boost(
    values: Floats,
    order: Ints,
    sampled: Mask,
    weights: Floats,
    bars: Floats,
    is_open: Mask,
    least: float,
    eta: float,
    room: _Round,
    residuals: Floats,
    gains: Floats,
) -> None:
    """`values` is columns × rows, and `is_open` says for each vector which columns some lane may use."""
    for number in range(sampled.shape[0]):
        size = _list_sample(values, order, sampled[number], room)
        for vector in range(weights.shape[0]):
            _weigh_sample(size, weights[vector], residuals[vector], least, room)
            contends, open_columns = is_open[vector], 0
            for column in range(contends.size):
                open_columns += contends[column]
            if open_columns > _MOST_UNSCREENED:
                _mark_contenders(size, bars[vector], room)
                contends = room.contends
            _find_splits(size, bars[vector], contends, room)
            _take_stumps(values, eta, room, residuals[vector], gains[vector])
