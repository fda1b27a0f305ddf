"""What the GAM has learnt from all stations (floodGAM paper, "Explaining the model")."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from floodfreq.arrays import Floats
from floodfreq.regional.core.predictors import predictor_matrix
from floodfreq.regional.core.region import Region
from floodfreq.regional.models.gam import Gam
from floodfreq.scoring.calibration import central_probabilities

_CURVE_POINTS = 60


def partial_responses(gam: Gam, region: Region, interval: float) -> tuple[pd.DataFrame, pd.DataFrame]:
    """How each descriptor moves the log of the median flood over its range, and the stations' partial residuals.

    A partial residual is the term plus the working residual y/μ − 1: what the term would be left to explain.
    """
    half_width = ndtri(central_probabilities(interval)[1])
    curves, residuals = [], []
    for duration, floods in region.median_floods().items():
        sites = region.descriptors.loc[floods.index]
        matrix = predictor_matrix(gam.predictors, sites)
        model: Any = gam.regress(matrix, floods.to_numpy(), duration).log_mean
        working = floods.to_numpy() / np.exp(model(matrix)) - 1
        for term, predictor in enumerate(gam.predictors):
            keys = {"duration_h": duration, "predictor": str(predictor)}
            observed = sites[predictor.descriptor].to_numpy(dtype=float)
            # Even steps reach the long tail, and quantiles resolve the crowded end.
            shares = np.linspace(0, 1, _CURVE_POINTS // 2)
            values = np.union1d(np.quantile(observed, shares), observed.min() + shares[1:-1] * np.ptp(observed))
            effect, error = model.partial_response(term, predictor.apply(values))
            bounds = {"lower": effect - half_width * error, "upper": effect + half_width * error}
            curves.append(pd.DataFrame(keys | {"value": values, "effect": effect} | bounds))
            partial = model.partial_response(term, matrix[:, term])[0] + working
            residuals.append(pd.DataFrame(keys | {"station": sites.index, "value": observed, "residual": partial}))
    return pd.concat(curves, ignore_index=True), pd.concat(residuals, ignore_index=True)


def likelihood_ranking(gam: Gam, region: Region) -> pd.DataFrame:
    """Each predictor's gain in log likelihood over the GAM that is refitted without it (the paper's table 6)."""
    rows = []
    for duration, floods in region.median_floods().items():
        sites, observed = region.descriptors.loc[floods.index], floods.to_numpy()
        full = _log_likelihood(gam, sites, observed, duration)
        gains = {}
        for predictor in gam.predictors:
            reduced = replace(gam, predictors=tuple(other for other in gam.predictors if other != predictor))
            gains[str(predictor)] = full - _log_likelihood(reduced, sites, observed, duration)
        ranked = sorted(gains.items(), key=lambda item: -item[1])
        rows += [(duration, rank, *item) for rank, item in enumerate(ranked, 1)]
    return pd.DataFrame(rows, columns=["duration_h", "rank", "predictor", "gain"])


def _log_likelihood(gam: Gam, sites: pd.DataFrame, floods: Floats, duration: float) -> float:
    """Gaussian, with the variance at its maximum, up to a constant."""
    matrix = predictor_matrix(gam.predictors, sites)
    errors = floods - np.exp(gam.regress(matrix, floods, duration).log_mean(matrix))
    return float(-len(floods) / 2 * np.log(errors @ errors + 1e-300))
