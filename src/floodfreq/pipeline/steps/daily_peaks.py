"""Estimate one batch's instantaneous peaks from its daily floods."""

import pandas as pd

from floodfreq.atsite.daily_peaks import fit_daily_peaks
from floodfreq.atsite.models import PEAK_FROM_DAILY, models_by
from floodfreq.frames import by_station
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.fits import outputs_without_history
from floodfreq.pipeline.steps.areas import areas_in
from floodfreq.series.averages import flow_column
from floodfreq.series.daily_flows import observed_flows


def daily_peaks(
    peaks: pd.DataFrame, annual_maxima: pd.DataFrame, areas: pd.DataFrame, history: pd.DataFrame, options: Analysis
) -> Outputs:
    records = {}
    if flow_column(24.0) in peaks:
        records = {station: observed_flows(days, 24.0) for station, days in by_station(peaks).items()}
    fits = fit_daily_peaks(annual_maxima, options.fit_settings(), areas_in(areas), records)
    return outputs_without_history(fits, history, models_by(PEAK_FROM_DAILY, options.atsite.models))
