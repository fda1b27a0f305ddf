"""Curves that are known at a few return periods, and the margin that an error of theirs calls for."""

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.curves.tabulated import monotone_cubic
from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.regional.core.curves import LognormalCurves


def at_variates(periods: Floats, values: Floats, variates: Floats, extends: bool) -> Floats:
    """Rows of `values` at the `periods`, read at other Gumbel variates by a monotone cubic.

    Beyond the periods a row goes on in a straight line if it `extends`, and else stays level.
    """
    known = gumbel_variate(1 / periods)
    within = variates.clip(known[0], known[-1])
    read = monotone_cubic(known, values)(within)
    if not extends:
        return read
    slopes = (values[:, [1, -1]] - values[:, [0, -2]]) / (known[[1, -1]] - known[[0, -2]])
    return read + (variates - within) * np.where(variates < within, slopes[:, :1], slopes[:, -1:])


def predictive_margins(periods: Floats, logs: Floats, log_sds: Floats) -> Floats:
    """The log of the predictive level over the estimate, as sites × periods like the log floods and their sds."""

    def predictive_levels(sds: Floats) -> Floats:
        def at(variates: Floats) -> Lognormal:
            return Lognormal(at_variates(periods, logs, variates, True), at_variates(periods, sds, variates, False))

        return LognormalCurves(at).predictive_levels(periods)

    # The sum over the years has a small error of its own, which this ratio cancels.
    return np.log(predictive_levels(log_sds) / predictive_levels(np.zeros_like(log_sds)))
