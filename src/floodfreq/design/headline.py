"""The flood that a page or a note quotes where it has room for one."""

import numpy as np
import pandas as pd


def distance_from_design_period(periods: pd.Series) -> pd.Series:
    """The factor between each return period and 100 years. Of two as near, the longer counts as nearer."""
    return np.maximum(periods / 100, 100.000001 / periods)


def design_period(levels: pd.DataFrame) -> float:
    """The return period that the summary quotes: 100 years, or the nearest one in the study."""
    periods = levels["return_period"].drop_duplicates()
    return periods.iloc[distance_from_design_period(periods).argmin()]
