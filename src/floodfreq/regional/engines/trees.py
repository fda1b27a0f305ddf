"""The settings of a boosted ensemble of trees, named as in XGBoost, and what a fitted one offers."""

from dataclasses import dataclass
from typing import NamedTuple

from floodfreq.arrays import Floats


@dataclass(frozen=True)
class TreeSettings:
    """The defaults are untuned values within the ranges of the floodGAM paper."""

    max_depth: int = 3
    min_child_weight: float = 3.0
    subsample: float = 0.6
    eta: float = 0.03
    rounds: int = 400


# Stumps add up one descriptor at a time, as a GAM does.
STUMPS = TreeSettings(max_depth=1, min_child_weight=1.0, eta=0.055)


# XGBoost takes no split that gains less.
LEAST_GAIN = 1e-6


class Replicates(NamedTuple):
    """Of several fits to the same rows: fits × rows, and fits × columns for the summed gains of the splits."""

    predictions: Floats
    gains: Floats
