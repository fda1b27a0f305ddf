"""The calibration of the growth curves, so that predictive levels are exceeded as often as they should be.

The log growth above the median is multiplied by exp(terms · stretch). The coefficients minimise the quantile loss
(Koenker and Bassett 1978) of the log floods at the predictive 50- and 100-year levels, under a normal prior. The terms:

1. a constant;
2. the log of the median flood at this duration over that at the anchor;
3. the shortness of the duration;
4. the steepness of the site's plain curve, less the region's mean;
5. the normal score of the catchment's area.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from floodfreq.arrays import Floats, Ints
from floodfreq.optimise import minimise
from floodfreq.regional.core.region import Region

CALIBRATED_PERIODS = np.array([50.0, 100.0])
PRIOR_MEANS = np.array([0, 0.5, 0, 0, 0])
_PRIOR_SDS = np.array([0.1, 0.5, 0.05, 0.2, 0.05])
_BOUNDS = [(-1, 1), (0, 2), (0, 0.2), (-0.7, 0.7), (-0.2, 0.2)]
# With these each return period counts the same, and together about as much as a likelihood would.
_PERIOD_WEIGHTS = 0.03 * CALIBRATED_PERIODS
# The loss has a corner where a flood equals its level. It is rounded over this width, to give it a gradient.
_CORNER_WIDTH = 0.02


class HighFloods(NamedTuple):
    """The floods above their predicted median. The others exceed no level, so only their number matters.

    `sites` and `columns` give each flood's row and duration, and `log_growths` its log over that median. The
    `weights` make each station count the same. `exposure` is the weight of all floods, as sites × durations.
    """

    sites: Ints
    columns: Ints
    log_growths: Floats
    weights: Floats
    exposure: Floats

    @classmethod
    def of(cls, stations: Region, durations: list[float], used_columns: list[int], log_medians: Floats) -> "HighFloods":
        maxima = stations.at(*(durations[column] for column in used_columns)).maxima
        sites = stations.descriptors.index.get_indexer(maxima["station"])
        columns = np.searchsorted(durations, maxima["duration_h"])
        years = maxima.groupby(["station", "duration_h"])["year"].transform("size").to_numpy()
        weights = years.mean() / years / len(used_columns)
        exposure = np.zeros(log_medians.shape)
        np.add.at(exposure, (sites, columns), weights)
        log_floods = np.log(np.maximum(maxima["discharge_lskm2"].to_numpy(), 1e-300))
        log_growths = log_floods - log_medians[sites, columns]
        is_high = log_growths > 0
        return cls(sites[is_high], columns[is_high], log_growths.round(9)[is_high], weights[is_high], exposure)


def best_stretch(terms: Floats, plain_growth: Floats, margins: Floats, floods: HighFloods) -> Floats:
    """The coefficients with the least loss.

    Parameters
    ----------
    terms
        Sites × durations × terms.
    plain_growth
        The log growth before the stretch, as sites × `CALIBRATED_PERIODS`.
    margins
        The log of the predictive level over the estimate, as sites × durations × `CALIBRATED_PERIODS`.
    """
    places = (floods.sites, floods.columns)
    # The factor with which each predictive level would equal each flood.
    needed_factors = (floods.log_growths[:, None] - margins[places]) / plain_growth[floods.sites]
    cost_of_height = (1 / CALIBRATED_PERIODS) @ _PERIOD_WEIGHTS

    def loss_and_gradient(stretch: Floats) -> tuple[float, Floats]:
        # But for a constant, the quantile loss of a level q for a flood y is q/T + max(y - q, 0).
        factors = np.exp(terms @ stretch)
        shortfalls = (needed_factors - factors[places][:, None]) / _CORNER_WIDTH
        loss = np.sum(floods.exposure * factors) * cost_of_height
        loss += _CORNER_WIDTH * floods.weights @ np.logaddexp(0, shortfalls) @ _PERIOD_WEIGHTS
        slopes = floods.exposure * cost_of_height
        np.subtract.at(slopes, places, floods.weights * (expit(shortfalls) @ _PERIOD_WEIGHTS))
        deviates = (stretch - PRIOR_MEANS) / _PRIOR_SDS
        return loss + deviates @ deviates / 2, np.tensordot(slopes * factors, terms, 2) + deviates / _PRIOR_SDS

    return minimise(loss_and_gradient, PRIOR_MEANS.copy(), _BOUNDS, gives_gradient=True).point
