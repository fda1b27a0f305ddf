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
    differences = losses_a - losses_b
    observed = differences.sum()
    # A swap that only reorders the sum counts as a tie, whatever its rounding.
    tolerance = 1e-12 * np.abs(differences).sum()
    rng = np.random.default_rng(seed)
    as_large = as_low = 1  # the observed arrangement is one of the permutations
    for done in range(0, permutations, _BLOCK):
        swapped = rng.integers(0, 2, (min(_BLOCK, permutations - done), differences.size), dtype=np.bool_)
        totals = observed - 2 * (swapped @ differences)
        as_large += int(np.sum(np.abs(totals) >= abs(observed) - tolerance))
        as_low += int(np.sum(totals <= observed + tolerance))
    return PermutationTest(as_large / (permutations + 1), as_low / (permutations + 1))
