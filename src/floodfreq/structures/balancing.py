"""A hydrograph whose largest mean flow of every duration equals a given flood.

The pattern is multiplied by a factor m that changes as slowly as the floods allow, as in Denton's (1971) method for
fitting a series to its totals. The factor minimises

    Σ τ[i] · (m[i+1] − m[i])²,

where τ is the time from the peak, so that m may change fastest there. One window of each duration, nested in the
next, must hold exactly its volume, and no other window of that duration may hold more. A factor for each ring between
two windows would jump at their edges, and could move the largest window.
"""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg import cholesky, solve_triangular, solveh_banded
from scipy.optimize import nnls

from floodfreq.arrays import Floats, Ints
from floodfreq.structures.shapes import window_sums

_TOLERANCE = 5e-4
_MOST_ROUNDS = 60
# So many of the windows of a duration that hold too much are restrained in each round.
_NEW_LIMITS = 6
_LEAST_FACTOR = 0.02
# No factor can raise a dry pattern, so that is given this share of the outermost ring's flow.
_LEAST_FLOW = 0.1
# A weak pull towards a factor of 1, and a little give in each limit, keep the equations solvable.
_PULL = 1e-2
_GIVE = 1e-7


class _Limit(NamedTuple):
    """The sum of the `width` ordinates from `start` is at most `total` if the `sign` is 1, and at least if it is −1."""

    start: int
    width: int
    total: float
    sign: int


def balanced(pattern: Floats, widths: Ints, means: Floats) -> Floats:
    """From the pattern's ordinates, the windows' rising `widths` in ordinates, and the mean flow that each must have.

    Floods that no hydrograph can have together are met as nearly as possible, so the caller must check the result.
    """
    totals = np.maximum.accumulate(widths * means)
    if totals[-1] <= 0:
        return np.zeros(max(pattern.size, widths[-1]))
    ring_means = np.diff(np.r_[0, totals]) / np.diff(np.r_[0, widths])
    pattern = _prepared(pattern, widths, totals, ring_means[-1])
    attempts = []
    for starts in _nestings(pattern, widths, ring_means):
        flows = _held_to(pattern, starts, widths, totals)
        largest = np.array([window_sums(flows, width).max() for width in widths])
        attempts.append((np.abs(largest - totals) / np.maximum(totals, 1e-9 * totals[-1]), flows))
        if attempts[-1][0].max() <= 4 * _TOLERANCE:
            break
    return min(attempts, key=lambda attempt: attempt[0].max())[1]


def _prepared(pattern: Floats, widths: Ints, totals: Floats, outer_mean: float) -> Floats:
    """Long enough, of about the right size, and nowhere dry."""
    lacking = max(int(widths[-1]) - pattern.size, 0)
    pattern = np.pad(pattern, (lacking // 4, lacking - lacking // 4), mode="edge")
    ratios = totals / np.array([window_sums(pattern, width).max() for width in widths])
    pattern = pattern * np.median(ratios[ratios > 0])
    return np.maximum(pattern, max(_LEAST_FLOW * outer_mean, 1e-5 * pattern.max()))


def _nestings(pattern: Floats, widths: Ints, ring_means: Floats) -> Iterator[list[int]]:
    """The starts of nested windows. At first each is the one that holds most of the pattern.

    A ring that needs more flow than the one inside it calls for a second peak. If that fails, the windows from there
    on start together, which leaves room for the peak on the falling limb.
    """
    starts = [int(np.argmax(window_sums(pattern, widths[0])))]
    for inner, width in itertools.pairwise(widths):
        earliest = max(starts[-1] + inner - width, 0)
        starts.append(earliest + int(np.argmax(window_sums(pattern, width)[earliest : starts[-1] + 1])))
    yield starts
    if (ring_means[1:] > ring_means[:-1]).any():
        poorer = int(np.argmax(ring_means[1:] > ring_means[:-1]))
        for shared in range(poorer, max(poorer - 2, -1), -1):
            yield starts[:shared] + [starts[shared]] * (len(starts) - shared)


def _held_to(pattern: Floats, starts: list[int], widths: Ints, totals: Floats) -> Floats:
    """Solves with the limits that are known to bind, adds those that are then broken, and solves again."""
    pattern = np.pad(pattern, (0, max(starts[-1] + widths[-1] - pattern.size, 0)), mode="edge")
    from_peak = np.abs(np.arange(1, pattern.size) - (starts[0] + widths[0] / 2)) + widths[0] / 2
    roughness = np.array([np.r_[0, -from_peak], np.r_[0, from_peak] + np.r_[from_peak, 0] + _PULL / pattern.size])
    exact = [_Limit(*window, sign) for window in zip(starts, widths, totals, strict=True) for sign in (1, -1)]
    further: list[_Limit] = []
    for _ in range(_MOST_ROUNDS):
        flows, forces = _smoothest(pattern, roughness, exact + further)
        broken = [limit for limit in _broken_limits(flows, pattern, widths, totals) if limit not in exact + further]
        if not broken:
            break
        further = [limit for limit, force in zip(further, forces[len(exact) :], strict=True) if force > 0] + broken
    return np.maximum(flows, 0)


def _smoothest(pattern: Floats, roughness: Floats, limits: list[_Limit]) -> tuple[Floats, Floats]:
    """The flows, and each limit's Lagrange multiplier. The dual problem is one of non-negative least squares."""
    rows, bounds = np.zeros((len(limits), pattern.size)), np.zeros(len(limits))
    for row, (start, width, total, sign) in enumerate(limits):
        window = pattern[start : start + width]
        rows[row, start : start + width] = sign * window / window.sum()
        bounds[row] = sign * total / window.sum()
    responses = solveh_banded(roughness, rows.T)
    root = cholesky(rows @ responses + _GIVE * np.eye(len(limits)))
    forces = nnls(root, solve_triangular(root, rows.sum(axis=1) - bounds, trans="T"), maxiter=100 * len(limits))[0]
    return pattern * (1 - responses @ forces), forces


def _broken_limits(flows: Floats, pattern: Floats, widths: Ints, totals: Floats) -> Iterator[_Limit]:
    for width, total in zip(widths, totals, strict=True):
        for start in _worst_places(window_sums(flows, width) - total * (1 + _TOLERANCE)):
            yield _Limit(start, width, total, 1)
    for start in _worst_places(_LEAST_FACTOR / 2 - flows / pattern):
        yield _Limit(start, 1, _LEAST_FACTOR * pattern[start], -1)


def _worst_places(excesses: Floats) -> list[int]:
    """The highest of the local maxima that are above zero."""
    is_summit = (
        (excesses > 0) & (excesses >= np.r_[-np.inf, excesses[:-1]]) & (excesses >= np.r_[excesses[1:], -np.inf])
    )
    places = np.flatnonzero(is_summit)
    return places[np.argsort(-excesses[places], kind="stable")[:_NEW_LIMITS]].tolist()
