"""The two numbers by which the ensemble knows a growth curve, which is a GEV with the median 1.

They are β = log(scale/median) and the shape ξ of each station's own fit to its large floods. A study that fits all
floods alike, and a model of format 2, has log L-CV and L-skewness instead (Hosking and Wallis 1997, appendix A.6).
"""

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.distributions.gev import Gev
from floodfreq.regional.core.growth import lmoment_ratios
from floodfreq.regional.core.region import Region

# Each pair is for log L-CV and L-skewness, in samples of n years from a GEV with ξ near 0.05. The ensemble's tests
# derive both by simulation. This is n times the sampling variance:
SAMPLING_VARIANCES = (0.67, 0.28)
# And this is n times the bias:
SAMPLING_BIASES = (-0.43, -0.26)
# Predicted ratios are held within these, where a GEV is a sound description of floods.
_LOWEST_RATIOS = np.array([[np.log(0.01)], [-0.1]])
_HIGHEST_RATIOS = np.array([[np.log(0.8)], [0.65]])
# Likewise for β and ξ.
_LOWEST_PARAMETERS = np.array([[-4.0], [-0.3]])
_HIGHEST_PARAMETERS = np.array([[2.0], [0.5]])
# The sampling variances of their posterior means are about these, over the years plus those that the prior is worth.
_POSTERIOR_VARIANCES = np.array([[1.2], [0.15]])
_PRIOR_YEARS = np.array([[0], [30]])


def observed_parameters(region: Region, stations: pd.Index) -> tuple[Floats, Floats]:
    """Of a region at one duration: the two numbers and their sampling variances, each as 2 × stations."""
    sample = lmoment_ratios(region.maxima).reindex(stations)
    years = sample["years"].to_numpy()
    if region.is_fitted_to_large_floods:
        fits = region.site_fits.set_index("station")[["beta", "xi"]].reindex(stations)
        return fits.to_numpy().T.round(6), _POSTERIOR_VARIANCES / (years + _PRIOR_YEARS)
    ratios = np.array([np.log(sample["lcv"]), sample["lskew"]]).round(9)
    return ratios - np.outer(SAMPLING_BIASES, 1 / years), np.outer(SAMPLING_VARIANCES, 1 / years)


def gev_parameters(parameters: Floats, of_large_floods: bool) -> tuple[Floats, Floats]:
    """β and ξ, from either pair of numbers."""
    if of_large_floods:
        beta, shape = np.clip(parameters, _LOWEST_PARAMETERS, _HIGHEST_PARAMETERS)
        return beta, shape
    log_lcv, skewness = np.clip(parameters, _LOWEST_RATIOS, _HIGHEST_RATIOS)
    gev = Gev.from_lmoments(np.ones(()), np.exp(log_lcv), skewness)
    return gev.beta, gev.shape
