"""The tables that describe a posterior."""

import numpy as np
import pandas as pd

from floodfreq.regional.models.hierarchical.model import DurationPosterior, Hierarchical
from floodfreq.regional.models.hierarchical.priors import PARAMETERS
from floodfreq.scoring.calibration import central_probabilities

# Beyond this correlation two descriptors share their credit, and neither's probability means much alone.
_COLLINEAR = 0.9


def coefficient_table(model: Hierarchical, fit: DurationPosterior, interval: float) -> pd.DataFrame:
    """A row for each parameter and term. The means count the draws that leave a descriptor out as 0."""
    posterior, draws = fit.posterior, np.concatenate(list(fit.posterior.regressions))
    lower, upper = np.quantile(draws, central_probabilities(interval), axis=0)
    no_descriptor = np.full((3, 1), np.nan)
    names = [predictor.descriptor for predictor in model.predictors]
    correlation = pd.DataFrame(fit.design[:, 1:]).corr().abs().to_numpy() - np.eye(len(names))
    twins = [" ".join(np.array(names)[row > _COLLINEAR]) or None for row in correlation]
    columns = {
        "parameter": np.array(PARAMETERS)[:, None],
        "term": model.terms,
        "descriptor": [None, *names, None],
        "probability": np.hstack([no_descriptor, posterior.inclusions.mean(axis=(0, 1))[:, 1:], no_descriptor]),
        "mcse": np.hstack([no_descriptor, posterior.inclusion_errors[:, 1:], no_descriptor]),
        "mean": draws.mean(axis=0),
        "lower": lower,
        "upper": upper,
        "ess": posterior.sample_sizes.round(),
        "rhat": np.where(np.mean(draws != 0, axis=0) > 0.1, posterior.rhats, np.nan),
        "collinear_with": [None, *twins, None],
    }
    table = pd.DataFrame(
        {name: np.broadcast_to(np.array(values), lower.shape).ravel() for name, values in columns.items()}
    )
    return table.astype({"descriptor": "str", "collinear_with": "str"})


def effect_table(fit: DurationPosterior) -> pd.DataFrame:
    """Each station's posterior mean of each parameter, split into the descriptors' part and its own."""
    fixed = fit.posterior.regressions.mean(axis=(0, 1))[:, :-1] @ fit.design.T
    columns = {
        "station": np.tile(fit.stations, 3),
        "parameter": np.repeat(PARAMETERS, len(fit.stations)),
        "fixed_effect": fixed.ravel(),
        "site_effect": (fit.posterior.sites.mean(axis=0) - fixed).ravel(),
    }
    return pd.DataFrame(columns)
