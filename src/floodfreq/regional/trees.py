"""The settings of a boosted ensemble of trees, named as in XGBoost, and what a fitted one offers."""

from dataclasses import dataclass
from typing import Protocol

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


class Trees(Protocol):
    def __call__(self, matrix: Floats) -> Floats: ...

    def gains(self) -> Floats:
        """For each column, the summed fall in the squared-error objective at its splits."""
