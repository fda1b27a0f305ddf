"""Lines on the page follow the curves, whichever return periods the tables have."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.curves.table import SITE, levels_table
from floodfreq.curves.tabulated import GRID_PERIODS

# Straight lines between the default return periods already follow a curve, so this one is not needed.
_SKIPPED_PERIOD = 3.0


def drawn_periods(asked: Sequence[float]) -> Floats:
    """The asked return periods, with the grid from 2 years, or the shortest of them, up to the longest."""
    is_within = (min(2.0, *asked) <= GRID_PERIODS) & (max(asked) >= GRID_PERIODS) & (GRID_PERIODS != _SKIPPED_PERIOD)
    return np.union1d(asked, GRID_PERIODS[is_within])


def with_drawn_levels(
    tables: dict[str, pd.DataFrame], asked: Sequence[float], curves: Callable[[], pd.DataFrame]
) -> dict[str, pd.DataFrame]:
    """With `drawn_levels` and `drawn_site_levels`, where the result tables have too few return periods to draw from.

    `curves` gives the table of all places' curves. A site's floods are in the unit of its curve.
    """
    periods = drawn_periods(asked)
    if "return_levels" not in tables or len(periods) == len(asked):
        return tables
    of_places = curves()
    is_site = of_places["place"] == SITE
    return tables | {
        "drawn_levels": levels_table(of_places[~is_site], periods),
        "drawn_site_levels": levels_table(of_places[is_site], periods),
    }


def levels_to_draw(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    return tables["drawn_levels"] if "drawn_levels" in tables else tables["return_levels"]
