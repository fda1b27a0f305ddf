"""The initial flow, soil deficit and snow of one season's events (the paper's section 2.4)."""

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats

COLUMNS = ["flow", "deficit", "snow"]
FEWEST_EVENTS = 8
_POOL = 20_000
_LEAST_SNOW_MM = 1.0
_LEAST_SNOWY_SHARE = 0.3
_FEWEST_TO_FIT = 4


def truncated_normal(observed: Floats, count: int, rng: np.random.Generator) -> Floats:
    """Draws from the normal distribution of these rows, kept only within their range."""
    lowest, highest, kept = observed.min(axis=0), observed.max(axis=0), np.empty((0, observed.shape[1]))
    while len(kept) < count:
        draws = rng.multivariate_normal(
            observed.mean(axis=0), np.cov(observed.T), 2 * count, method="eigh", check_valid="ignore"
        )
        kept = np.concatenate([kept, draws[np.all((draws >= lowest - 1e-6) & (draws <= highest + 1e-6), axis=1)]])
    return np.clip(kept[:count], lowest, highest)


def state_pool(observed: pd.DataFrame, rng: np.random.Generator) -> Floats:
    """Many draws × `COLUMNS`, for events to pick from: a mixture of a model with snow and one without (equation 2)."""
    flow, deficit, snow = observed[COLUMNS].to_numpy().T
    snowy = snow >= _LEAST_SNOW_MM
    scaled = np.column_stack([np.log(np.maximum(flow, 1e-4)), deficit, np.log(np.maximum(snow, _LEAST_SNOW_MM))])
    share = snowy.mean() if snowy.mean() > _LEAST_SNOWY_SHARE and snowy.sum() >= _FEWEST_TO_FIT else 0.0
    count = round(share * _POOL)
    bare = scaled[~snowy] if share and np.sum(~snowy) >= _FEWEST_TO_FIT else scaled
    pool = np.full((_POOL, 3), -np.inf)
    pool[count:, :2] = truncated_normal(bare[:, :2], _POOL - count, rng)
    if count:
        pool[:count] = truncated_normal(scaled[snowy], count, rng)
    return np.column_stack([np.exp(pool[:, 0]), pool[:, 1], np.exp(pool[:, 2])])
