"""A tabulated curve with an unknown factor on all its floods."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from floodfreq.arrays import Floats
from floodfreq.curves.draws import is_anchor, with_further_error
from floodfreq.curves.tabulated import TabulatedCurve


def widened(levels: Floats, margins: Floats | float) -> tuple[Floats, Floats]:
    """The estimate and bounds, along the first axis, with an independent error of these `margins` in their logarithm.

    Also gives the share of the interval that the error then makes.
    """
    estimate, lower, upper = levels
    with np.errstate(divide="ignore", invalid="ignore"):
        below = np.hypot(np.log(estimate / lower), margins)
        above = np.hypot(np.log(upper / estimate), margins)
        wider = np.array([estimate, estimate * np.exp(-below), estimate * np.exp(above)])
        shares = np.nan_to_num(2 * margins / (below + above))
    return np.where(estimate > 0, wider, levels), shares


def with_shared_factor(curve: TabulatedCurve, log_sd: float) -> TabulatedCurve:
    levels, shares = widened(curve.levels, log_sd * ndtri((1 + curve.interval) / 2))
    positions = curve.positions
    if positions is not None:
        positions = with_further_error(positions, shares[is_anchor(curve.periods)], curve.interval)
    return replace(curve, levels=levels, positions=positions)
