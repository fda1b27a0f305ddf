"""Bias-corrected and accelerated (BCa) bootstrap intervals (Johansen 2004, appendix A.6.2)."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from floodfreq.arrays import Floats, Ints
from floodfreq.scoring.calibration import central_probabilities


class Resamples(NamedTuple):
    """Rows of indices into a sample: the sample itself, drawn with replacement, and with one left out."""

    whole: Ints
    drawn: Ints
    jackknife: Ints

    @classmethod
    def of(cls, size: int, count: int, seed: int) -> "Resamples":
        rows = np.arange(size)
        left_out = np.tile(rows, (size, 1))[~np.eye(size, dtype=bool)].reshape(size, -1)
        return cls(rows[None], np.random.default_rng(seed).integers(size, size=(count, size)), left_out)


def bca_interval(whole: Floats, drawn: Floats, jackknife: Floats, interval: float) -> Floats:
    """From resamples × quantities for each kind of `Resamples`: quantities × (estimate, lower, upper)."""
    rows = []
    for estimate, draws, others in zip(whole[0], drawn.T, jackknife.T, strict=True):
        draws, others = draws[~np.isnan(draws)], others[np.isfinite(others)]
        if not draws.size or not others.size:
            rows.append((estimate, np.nan, np.nan))
            continue
        below = np.mean(draws < estimate) + np.mean(draws == estimate) / 2
        # Where the estimate is at a bound nearly all draws lie on one side, which is no bias to correct in full.
        bias, influence = ndtri(np.clip(below, 0.1, 0.9)), others.mean() - others
        influence /= np.abs(influence).max() or 1
        acceleration = np.sum(influence**3) / (6 * np.sum(influence**2) ** 1.5 + 1e-300)
        z = bias + ndtri(central_probabilities(interval))
        lower, upper = np.quantile(draws, ndtr(bias + z / (1 - acceleration * z)), method="inverted_cdf")
        rows.append((estimate, min(lower, estimate), max(upper, estimate)))
    return np.array(rows)
