"""Estimate one batch's instantaneous peaks from its daily floods."""

import pandas as pd

from floodfreq.atsite.daily_peaks import fit_daily_peaks
from floodfreq.atsite.fit_rows import AtSiteFits
from floodfreq.atsite.models import PEAK_FROM_DAILY, models_by
from floodfreq.findings import findings_table
from floodfreq.frames import by_station
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.fits import chosen_flows, history_left_unused, station_records, within_the_year
from floodfreq.pipeline.steps.areas import areas_in
from floodfreq.series.averages import flow_column
from floodfreq.series.daily_flows import observed_flows


def daily_peaks(
    peaks: pd.DataFrame,
    annual_maxima: pd.DataFrame,
    year_maxima: pd.DataFrame,
    areas: pd.DataFrame,
    history: pd.DataFrame,
    ratings: pd.DataFrame,
    record_ratios: pd.DataFrame,
    neighbour_maxima: pd.DataFrame,
    options: Analysis,
) -> Outputs:
    daily = {}
    if flow_column(24.0) in peaks:
        daily = {station: observed_flows(days, 24.0) for station, days in by_station(peaks).items()}
    year_start = options.maxima_rules().year_start

    def fit(maxima: pd.DataFrame, of_whole_year: bool) -> AtSiteFits:
        choices = options.record.choices().of_whole_years() if of_whole_year else options.record.choices()
        chosen = {station: chosen_flows(flows, choices.at(station), year_start) for station, flows in daily.items()}
        records = station_records(choices, None, ratings, record_ratios, neighbour_maxima, of_whole_year)
        return fit_daily_peaks(maxima, options.fit_settings(), areas_in(areas), chosen, records)

    fits = fit(annual_maxima, of_whole_year=False)
    if len(year_maxima):
        recorded = year_maxima.assign(discharge_m3s=year_maxima["recorded_m3s"])
        fits = within_the_year(fits, fit(recorded, of_whole_year=True), options)
    curves = fits.tables["curves"]
    unused = history_left_unused(history, curves, models_by(PEAK_FROM_DAILY, options.atsite.models))
    screening = findings_table([*fits.findings, *unused])
    return {"curves": curves, "interval_sources": fits.tables["interval_sources"], "screening": screening}
