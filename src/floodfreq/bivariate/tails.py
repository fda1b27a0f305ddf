"""Whether the largest values of a pair come together: χ, χ̄ and η (Johansen 2004, 3.8.1 and 3.9)."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar
from scipy.special import ndtr
from scipy.stats import rankdata

from floodfreq.arrays import Floats
from floodfreq.scoring.bootstrap import Bootstrap
from floodfreq.scoring.calibration import central_probabilities

_LEVELS = np.arange(10, 91, 2.5) / 100


def uniform_scores(sample: Floats) -> Floats:
    return rankdata(sample, axis=1) / (sample.shape[1] + 1)


def _measures(scores: Floats) -> Floats:
    """χ(u) and χ̄(u) at `_LEVELS`. The margins' own shares stand for u, so that a perfect relation gives exactly 1."""
    below = scores[..., None] < _LEVELS
    share = below.mean(axis=(0, 1))
    with np.errstate(all="ignore"):
        chi = 2 - np.log(below.all(axis=0).mean(axis=0)) / np.log(share)
        return np.clip([chi, 2 * np.log1p(-share) / np.log((~below).all(axis=0).mean(axis=0)) - 1], -1, 1)


def chi_curves(sample: Floats, bootstrap: Bootstrap) -> pd.DataFrame:
    """With bands from bootstrap percentiles."""
    drawn = np.array([_measures(uniform_scores(sample[:, rows])) for rows in bootstrap.resamples()])
    probabilities = central_probabilities(bootstrap.interval)
    bounds = np.nanquantile(np.concatenate([drawn, np.zeros_like(drawn[:1])]), probabilities, axis=0)
    columns = {"estimate": _measures(uniform_scores(sample)), "lower": bounds[0], "upper": bounds[1]}
    keys = {"measure": np.repeat(["chi", "chi_bar"], _LEVELS.size), "u": np.tile(_LEVELS, 2)}
    return pd.DataFrame(keys | {name: values.ravel() for name, values in columns.items()})


class TailCoefficient(NamedTuple):
    """A small `p_value` rejects η = 1, and so speaks for asymptotic independence."""

    eta: float
    standard_error: float
    p_value: float


def tail_coefficient(sample: Floats, threshold: float = 0.5) -> TailCoefficient:
    """η is the generalised Pareto shape of the smaller of the two Fréchet scores, over this quantile of it."""
    smaller = -1 / np.log(uniform_scores(sample).min(axis=0))
    excess = smaller - np.quantile(smaller, threshold)
    excess = excess[excess > 0] / excess.max()

    def misfit(shape: float) -> float:
        def at(log_scale: float) -> float:
            return excess.size * log_scale + (1 + 1 / shape) * np.log1p(shape * excess / np.exp(log_scale)).sum()

        return minimize_scalar(at, bounds=(np.log(max(-shape, 1e-6)) + 1e-6, 3), method="bounded").fun

    best = minimize_scalar(misfit, bounds=(-0.5, 3), method="bounded")
    root = np.sign(best.x - 1) * np.sqrt(2 * max(misfit(1.0) - best.fun, 0))
    return TailCoefficient(float(best.x), float((1 + best.x) / np.sqrt(excess.size)), float(ndtr(root)))
