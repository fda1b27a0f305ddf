"""The annual chance that a pool exceeds each storage, without sampling.

A year's flood has a size V, which is its mean flow over the critical duration, a shape and a starting storage. The
peak storage rises with V. So for each shape and start there is one threshold V*(S) above which it exceeds S, and

    AEP(S) = Σ weight(shape, start) · P(V > V*(S)).

The thresholds come from routing a few dozen sizes. They do not depend on the frequency curve, so each of its draws
then costs only the sum.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.distributions.gumbel_scale import gumbel_exceedance, gumbel_variate
from floodfreq.structures.pool import Pool
from floodfreq.structures.shapes import Shape
from floodfreq.structures.starts import Starts

# The Gumbel variates that stand for a chance of 1 and of none.
_CERTAIN = -3.5
_IMPOSSIBLE = 40.0
_FIRST_SIZES = 10
_MOST_HALVINGS = 12


@dataclass(frozen=True)
class Resolution:
    """`size_error` is the share of a flood by which straight lines between the routed sizes may miss a threshold."""

    starts: int = 24
    size_error: float = 0.004
    sizes: int = 320
    storages: int = 240


USUAL = Resolution()


@dataclass(frozen=True)
class FloodCurves:
    """Frequency curves of the mean flow over one duration: `floods_m3s` as curves × rising `periods`."""

    duration_h: float
    periods: Floats
    floods_m3s: Floats

    def exceedances(self, floods_m3s: Floats) -> Floats:
        """Curves × floods. Beyond its periods a curve goes on straight in the Gumbel variate."""
        variates, known = gumbel_variate(1 / self.periods), self.floods_m3s
        least = known[:, 0] + (known[:, 1] - known[:, 0]) / (variates[1] - variates[0]) * (_CERTAIN - variates[0])
        most = known[:, -1] + (known[:, -1] - known[:, -2]) / (variates[-1] - variates[-2]) * (
            _IMPOSSIBLE - variates[-1]
        )
        variates = np.r_[_CERTAIN, variates, _IMPOSSIBLE]
        return gumbel_exceedance(np.array([np.interp(floods_m3s, row, variates) for row in np.c_[least, known, most]]))


@dataclass(frozen=True)
class StorageChances:
    """`aeps` is curves × rising `storages_m3`, of which the last is the table's top."""

    storages_m3: Floats
    aeps: Floats

    def storages_at(self, periods: Floats) -> Floats:
        """Curves × return periods. A storage beyond the table is infinite."""
        wanted = gumbel_variate(1 / periods)
        return np.array([np.interp(wanted, row, self.storages_m3, right=np.inf) for row in _variates(self.aeps)])

    def aeps_at(self, storages_m3: Floats) -> Floats:
        """Curves × storages."""
        return gumbel_exceedance(
            np.array([np.interp(storages_m3, self.storages_m3, row) for row in _variates(self.aeps)])
        )


def _variates(aeps: Floats) -> Floats:
    return np.maximum.accumulate(gumbel_variate(aeps.clip(1e-17, 1 - 1e-14)), axis=1)


def storage_chances(
    pool: Pool, curves: FloodCurves, shapes: Sequence[Shape], starts: Starts, resolution: Resolution = USUAL
) -> StorageChances:
    """The shapes are equally likely, and independent of the size and of the start."""
    largest = max(2 * curves.floods_m3s.max(), 1e-9)
    smallest = max(curves.floods_m3s.min(), 1e-3 * np.median(curves.floods_m3s), 1e-9 * largest) / 4
    sizes = np.geomspace(smallest, largest, resolution.sizes)
    responses, weights = [], []
    for index, shape in enumerate(shapes):
        # Each shape takes other starts, so that together they cover the range more closely.
        groups = starts.grouped(resolution.starts, (index + 0.5) / len(shapes))
        responses += _responses(pool, shape, curves.duration_h, groups.storages_m3, sizes, resolution.size_error)
        weights += list(groups.weights / len(shapes))
    storages = _storages_to_judge(pool, responses, resolution.storages)
    thresholds = np.array([np.interp(storages, peaks, routed, left=0, right=largest) for routed, peaks in responses])
    shares = _shares_on_grid(thresholds, np.array(weights), sizes)
    # A start above a storage exceeds it in any year, even one without a flood.
    exceedances = np.c_[np.ones(len(curves.floods_m3s)), curves.exceedances(sizes)]
    return StorageChances(storages, exceedances @ shares.T)


def _responses(
    pool: Pool, shape: Shape, duration_h: float, starts_m3: Floats, sizes: Floats, size_error: float
) -> list[tuple[Floats, Floats]]:
    """For each start, rising sizes and their peak storages. A span is halved until a straight line fits it."""

    def peaks_of(start: np.ndarray, floods: Floats) -> Floats:
        return shape.peak_storages(pool, starts_m3[start], floods, duration_h)

    first_sizes = np.r_[0, np.geomspace(sizes[0], sizes[-1], _FIRST_SIZES)]
    start = np.repeat(np.arange(starts_m3.size), first_sizes.size)
    floods = np.tile(first_sizes, starts_m3.size)
    peaks = peaks_of(start, floods)
    # Each span is given by the places of its two ends.
    lower = np.flatnonzero((floods[:-1] > 0) & (start[:-1] == start[1:]))
    upper = lower + 1
    for _ in range(_MOST_HALVINGS):
        matters = (peaks[lower] <= pool.top_m3) & (peaks[upper] > peaks[lower])
        lower, upper = lower[matters], upper[matters]
        if not lower.size:
            break
        middle_floods = np.sqrt(floods[lower] * floods[upper])
        middle_peaks = peaks_of(start[lower], middle_floods)
        share = (middle_peaks - peaks[lower]) / (peaks[upper] - peaks[lower])
        on_line = floods[lower] + share * (floods[upper] - floods[lower])
        # Once the middle is added, the error is about a quarter of what it shows.
        is_bent = np.abs(on_line / middle_floods - 1) > 4 * size_error
        middle = floods.size + np.flatnonzero(is_bent)
        start, floods, peaks = np.r_[start, start[lower]], np.r_[floods, middle_floods], np.r_[peaks, middle_peaks]
        lower, upper = np.r_[lower[is_bent], middle], np.r_[middle, upper[is_bent]]
    order = np.lexsort([floods, start])
    parts = np.split(order, np.flatnonzero(np.diff(start[order])) + 1)
    return [(floods[part], np.maximum.accumulate(peaks[part])) for part in parts]


def _storages_to_judge(pool: Pool, responses: list[tuple[Floats, Floats]], count: int) -> Floats:
    """Closest where most peaks were routed, and at each bend of the outflow."""
    peaks = np.unique(np.concatenate([peaks for _, peaks in responses]).clip(max=pool.top_m3))
    spread = np.interp(np.linspace(0, peaks.size - 1, count), np.arange(peaks.size), peaks)
    even = np.linspace(peaks[0], peaks[-1], count // 4)
    bends = pool.reaches.storages_m3[:: 1 + pool.reaches.slopes.size // count]
    # Just below the lowest start the chance is 1, and at that start it may be much less.
    return np.unique(np.r_[np.nextafter(peaks[0], -np.inf), spread, even, bends[bends > peaks[0]], pool.top_m3])


def _shares_on_grid(thresholds: Floats, weights: Floats, sizes: Floats) -> Floats:
    """Storages × (no flood, then the sizes): the weight of each threshold, shared between its two nearest sizes."""
    count = sizes.size + 1
    logs = np.log(thresholds.clip(sizes[0], sizes[-1]) / sizes[0]) / np.log(sizes[-1] / sizes[0])
    places = np.where(thresholds > 0, 1 + (sizes.size - 1) * logs, 0)
    below = np.minimum(places.astype(int), count - 2)
    cells = (below + count * np.arange(thresholds.shape[1])).ravel()
    upper_weights = (places - below) * weights[:, None]
    shares = np.bincount(cells, (weights[:, None] - upper_weights).ravel(), count * thresholds.shape[1])
    shares += np.bincount(cells + 1, upper_weights.ravel(), shares.size)
    return shares.astype(float).reshape(-1, count)
