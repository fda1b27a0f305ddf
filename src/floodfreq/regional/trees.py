"""The settings of a boosted ensemble of trees, named as in XGBoost."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TreeSettings:
    """The defaults are untuned values within the ranges of the floodGAM paper."""

    max_depth: int = 3
    min_child_weight: float = 3.0
    subsample: float = 0.6
    eta: float = 0.03
    rounds: int = 400
