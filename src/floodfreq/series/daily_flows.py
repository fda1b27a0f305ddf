"""The days of a record, as a sample from which peaks are drawn."""

import numpy as np
import pandas as pd

from floodfreq.samples.peaks import DAYS_A_YEAR, Flows
from floodfreq.series.averages import flow_column


def observed_flows(daily_peaks: pd.DataFrame, duration_h: float) -> Flows:
    """A daily mean is no observation of a shorter duration."""
    values = daily_peaks[flow_column(duration_h)].to_numpy()
    is_observed = ~np.isnan(values) & (daily_peaks["subdaily" if duration_h < 24 else "covered"].to_numpy() >= 0.5)
    return Flows(daily_peaks["day"].to_numpy()[is_observed], values[is_observed], is_observed.sum() / DAYS_A_YEAR)
