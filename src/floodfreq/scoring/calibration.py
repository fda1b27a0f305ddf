"""Reliability, from the probability integral transform (PIT): each forecast's CDF at its observation."""

import numpy as np

from floodfreq.arrays import Floats


def central_probabilities(level: float) -> tuple[float, float]:
    """The probabilities that bound a central interval: 0.05 and 0.95 for the level 0.9."""
    return (1 - level) / 2, (1 + level) / 2


def coverage(pit: Floats, level: float) -> float:
    """The share of observations inside their central interval."""
    lower, upper = central_probabilities(level)
    return float(np.mean((pit >= lower) & (pit <= upper)))


def pit_histogram(pit: Floats, bins: int = 10) -> Floats:
    """The density of the PIT values in equal bins. It is near 1 throughout for a reliable model."""
    return np.histogram(pit, bins=bins, range=(0, 1), density=True)[0]
