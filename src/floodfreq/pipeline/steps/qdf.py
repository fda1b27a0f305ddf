"""Fit the models of all durations together to one batch."""

from dataclasses import replace

import pandas as pd

from floodfreq.atsite.qdf.stations import fit_qdf_stations
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.fits import outputs_without_history, within_the_year
from floodfreq.series.all_maxima import measured_maxima


def qdf(
    annual_maxima: pd.DataFrame,
    year_maxima: pd.DataFrame,
    filled_years: pd.DataFrame,
    history: pd.DataFrame,
    options: Analysis,
) -> Outputs:
    settings = options.qdf_settings()
    fits = fit_qdf_stations(measured_maxima(annual_maxima, filled_years), settings, options.fit_settings())
    if len(year_maxima):
        measured = year_maxima.assign(discharge_m3s=year_maxima["recorded_m3s"])[year_maxima["is_measured"]]
        fits = within_the_year(fits, fit_qdf_stations(measured, settings, options.fit_settings()), options)
    if options.durations:
        curves = fits.tables["curves"]
        fits = replace(fits, tables=fits.tables | {"curves": curves[curves["duration_h"].isin(settings.durations)]})
    return outputs_without_history(fits, history, settings.models, options)
