"""How much information a set of posterior draws holds."""

import numpy as np

from floodfreq.arrays import Floats

LARGEST_RHAT = 1.05


def weighted_sample_size(weights: Floats) -> float:
    """Kish's effective sample size of importance weights."""
    return float(weights.sum() ** 2 / np.sum(weights**2))


def _halves(chains: Floats) -> Floats:
    length = chains.shape[1] // 2
    return np.concatenate([chains[:, :length], chains[:, -length:]])


def split_rhat(chains: Floats) -> float:
    """R-hat of one parameter, from chains × draws: 1 where all half chains agree, NaN where none moves."""
    halves = _halves(chains)
    within, length = halves.var(axis=1, ddof=1).mean(), halves.shape[1]
    return float(np.sqrt((length - 1) / length + halves.mean(axis=1).var(ddof=1) / within)) if within > 0 else np.nan


def chain_sample_size(chains: Floats) -> float:
    """The effective sample size for the mean of one parameter, from an array of chains × draws.

    Chains are split in half and their autocorrelations summed in pairs while these stay positive and
    falling (Geyer's rule), so that chains which disagree or drift give a small number.
    """
    halves = _halves(chains)
    length = halves.shape[1]
    means = halves.mean(axis=1, keepdims=True)
    spectrum = np.fft.rfft(halves - means, n=2 * length)
    autocovariance = np.fft.irfft(np.abs(spectrum) ** 2)[:, :length].mean(axis=0) / length
    pooled_variance = autocovariance[0] + means.var(ddof=1)
    if not pooled_variance > 0:
        return 0.0
    correlation = 1 - (autocovariance[0] * length / (length - 1) - autocovariance) / pooled_variance
    correlation[0] = 1
    pairs = correlation[: length - length % 2].reshape(-1, 2).sum(axis=1)
    falling = np.minimum.accumulate(pairs)
    correlation_time = 2 * falling[falling > 0].sum() - 1
    return float(halves.size / max(correlation_time, 1 / np.log10(halves.size)))
