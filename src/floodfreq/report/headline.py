"""The flood that the page quotes where it has room for one."""

import pandas as pd


def design_period(levels: pd.DataFrame) -> float:
    """The return period that the summary quotes: 100 years, or the nearest one in the study."""
    return min(levels["return_period"].unique(), key=lambda period: max(period / 100, 100 / period))
