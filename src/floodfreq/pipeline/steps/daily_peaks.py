"""Estimate one batch's instantaneous peaks from its daily floods."""

import pandas as pd

from floodfreq.atsite.daily_peaks import fit_daily_peaks
from floodfreq.atsite.fit_rows import AtSiteFits
from floodfreq.atsite.models import PEAK_FROM_DAILY, models_by
from floodfreq.frames import by_station
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.fits import chosen_flows, outputs_without_history, within_the_year
from floodfreq.pipeline.steps.areas import areas_in
from floodfreq.samples.choices import RecordChoices
from floodfreq.series.averages import flow_column
from floodfreq.series.daily_flows import observed_flows


def daily_peaks(
    peaks: pd.DataFrame,
    annual_maxima: pd.DataFrame,
    year_maxima: pd.DataFrame,
    areas: pd.DataFrame,
    history: pd.DataFrame,
    options: Analysis,
) -> Outputs:
    records = {}
    if flow_column(24.0) in peaks:
        records = {station: observed_flows(days, 24.0) for station, days in by_station(peaks).items()}
    year_start = options.maxima_rules().year_start

    def fit(maxima: pd.DataFrame, choices: RecordChoices) -> AtSiteFits:
        chosen = {station: chosen_flows(flows, choices.at(station), year_start) for station, flows in records.items()}
        return fit_daily_peaks(maxima, options.fit_settings(), areas_in(areas), chosen)

    fits = fit(annual_maxima, options.record.choices())
    if len(year_maxima):
        recorded = year_maxima.assign(discharge_m3s=year_maxima["recorded_m3s"])
        fits = within_the_year(fits, fit(recorded, options.record.choices().of_whole_years()), options)
    return outputs_without_history(fits, history, models_by(PEAK_FROM_DAILY, options.atsite.models), options)
