"""Fit the models with a trend to one batch."""

import pandas as pd

from floodfreq.atsite.models import TREND, models_by
from floodfreq.atsite.trends.stations import fit_trends
from floodfreq.io.inputs.covariates import read_covariates
from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.fits import at_asked_durations, outputs_without_history, within_the_year
from floodfreq.series.daily_years import with_daily_years


def trends(
    annual_maxima: pd.DataFrame,
    year_maxima: pd.DataFrame,
    daily_years: pd.DataFrame,
    history: pd.DataFrame,
    covariates: Origin | None,
    options: Analysis,
) -> Outputs:
    table = None if covariates is None else read_covariates(covariates, options.read_options())
    maxima = at_asked_durations(with_daily_years(annual_maxima, daily_years), options)
    fits = fit_trends(maxima, options.fit_settings(), table)
    if len(year_maxima):
        year_fits = fit_trends(at_asked_durations(year_maxima, options), options.fit_settings(), table)
        fits = within_the_year(fits, year_fits, options)
    return outputs_without_history(fits, history, models_by(TREND, options.atsite.models), options)
