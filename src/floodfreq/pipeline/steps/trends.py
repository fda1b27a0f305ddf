"""Fit the models with a trend to one batch."""

import pandas as pd

from floodfreq.atsite.models import TREND, models_by
from floodfreq.atsite.trends.stations import fit_trends
from floodfreq.io.inputs.covariates import read_covariates
from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.fits import at_asked_durations, outputs_without_history
from floodfreq.series.daily_years import with_daily_years


def trends(
    annual_maxima: pd.DataFrame,
    daily_years: pd.DataFrame,
    history: pd.DataFrame,
    covariates: Origin | None,
    options: Analysis,
) -> Outputs:
    table = None if covariates is None else read_covariates(covariates, options.read_options())
    maxima = at_asked_durations(with_daily_years(annual_maxima, daily_years), options)
    fits = fit_trends(maxima, options.fit_settings(), table)
    return outputs_without_history(fits, history, models_by(TREND, options.atsite.models))
