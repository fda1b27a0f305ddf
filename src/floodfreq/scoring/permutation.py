"""The paired permutation test of two models' scores (floodGAM paper, equation 6)."""

from dataclasses import dataclass

import numpy as np

from floodfreq.arrays import Floats

_BLOCK = 1000


@dataclass(frozen=True)
class PermutationTest:
    """`p_value` tests for any difference; `p_a_better` is the paper's one-sided value."""

    p_value: float
    p_a_better: float


def permutation_test(losses_a: Floats, losses_b: Floats, permutations: int, seed: int) -> PermutationTest:
    """Swap the two models at random at each site, and place the observed difference among the results."""
    return permutation_tests(losses_a[:, None], losses_b[:, None], permutations, seed)[0]


def permutation_tests(losses_a: Floats, losses_b: Floats, permutations: int, seed: int) -> list[PermutationTest]:
    """The same for each column of sites × pairs of models. All pairs share the swaps, which saves time."""
    differences = losses_a - losses_b
    observed = differences.sum(axis=0)
    # A swap that only reorders the sum counts as a tie, whatever its rounding.
    tolerance = 1e-12 * np.abs(differences).sum(axis=0)
    rng = np.random.default_rng(seed)
    as_large, as_low = np.ones((2, observed.size))  # the observed arrangement is one of the permutations
    for done in range(0, permutations, _BLOCK):
        swapped = rng.integers(0, 2, (min(_BLOCK, permutations - done), len(differences)), dtype=np.bool_)
        totals = observed - 2 * (swapped @ differences)
        as_large += np.sum(np.abs(totals) >= np.abs(observed) - tolerance, axis=0)
        as_low += np.sum(totals <= observed + tolerance, axis=0)
    shares = np.column_stack([as_large, as_low]) / (permutations + 1)
    return [PermutationTest(*row) for row in shares.tolist()]
