"""The assignment of stations to cross-validation folds."""

import hashlib
from collections.abc import Iterable

import pandas as pd


def random_folds(stations: Iterable[str], count: int, seed: int) -> pd.Series:
    """Folds 1 to `count`, equal in size to within one station, whatever the order of the stations."""
    shuffled = sorted(stations, key=lambda station: hashlib.sha256(f"{seed}:{station}".encode()).digest())
    return pd.Series([1 + rank % count for rank in range(len(shuffled))], index=shuffled).sort_index()
