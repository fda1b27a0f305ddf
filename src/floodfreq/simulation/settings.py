"""The choices of a simulation. Light to import."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class SimulationSettings:
    """`parameters` is (K1, K2, threshold), and `regional` is (relief ratio, lake per cent, mean runoff).

    `as_published` fits each season's tail freely, takes the initial states from floods alone, and calibrates three
    parameters without restraint.
    """

    years: int = 100_000
    resamples: int = 100
    seasons: tuple[str, ...] = ("DJF", "MAM", "JJA", "SON")
    critical_duration_h: int | None = None
    degree_day: float = 3.0
    soil_capacity_mm: float = 40.0
    parameters: tuple[float, float, float] | None = None
    compare_with: tuple[float, float, float] | None = None
    regional: tuple[float, float, float] | None = None
    design_melt_mm: Mapping[float, float] = field(default_factory=lambda: {100.0: 21.0, 1000.0: 30.0})
    durations: tuple[float, ...] = (1.0, 24.0)
    return_periods: tuple[float, ...] = (2.0, 10.0, 100.0, 1000.0)
    interval: float = 0.9
    seed: int = 1
    threads: int = 1
    as_published: bool = False
