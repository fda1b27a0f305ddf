"""The memory and time that each rule asks of a cluster.

The figures are what the rules used in docs/performance.md's scaling runs and built-in studies, with a margin: about
twice the memory and five times the time. Each retry doubles them.
"""

from collections.abc import Callable
from typing import Any, NamedTuple


class Need(NamedTuple):
    """A fixed part, and a part for each thousand station-durations of the study."""

    mem_mb: int = 800
    minutes: int = 5
    more_mb: int = 0
    more_minutes: float = 0


_NEEDS = {
    "fetch": Need(minutes=30),
    "ingest": Need(2500, 10),
    "average": Need(1800, 10),
    "maxima": Need(1500),
    "atsite": Need(minutes=10),
    "qdf": Need(minutes=40),
    "region": Need(more_mb=60, more_minutes=0.5),
    "select_descriptors": Need(more_mb=30, more_minutes=8),
    "cross_validate": Need(more_mb=400, more_minutes=10),
    "hierarchical": Need(more_mb=400, more_minutes=3),
    "store_models": Need(more_mb=400, more_minutes=3),
    "scores": Need(more_mb=150, more_minutes=0.5),
    "explain": Need(more_mb=50, more_minutes=1),
    "seasons": Need(1500, more_mb=60, more_minutes=1),
    "homogeneity": Need(more_mb=50, more_minutes=0.5),
    "predict_sites": Need(2000, more_mb=200),
    "simulate": Need(1500, 20),
    "bivariate": Need(1000, 10),
    **dict.fromkeys(("tables", "figures", "report"), Need(more_mb=200, more_minutes=0.5)),
}


def resources_of(rule: str, station_durations: int, factor: float = 1) -> dict[str, Callable[..., int]]:
    """`factor` is how many times its usual work the study asks of the rule."""
    need, thousands = _NEEDS.get(rule, Need()), station_durations / 1000

    def growing(amount: float) -> Callable[..., int]:
        def resource(wildcards: Any, attempt: int) -> int:
            return round(amount * 2 ** (attempt - 1))

        return resource

    minutes = (need.minutes + need.more_minutes * thousands) * max(factor, 1)
    return {"mem_mb": growing(need.mem_mb + need.more_mb * thousands), "runtime": growing(minutes)}
