"""Fit the steady at-site models to one batch."""

import pandas as pd

from floodfreq.atsite.stations import fit_stations
from floodfreq.findings import findings_table
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.file_settings import with_file_settings
from floodfreq.pipeline.fits import at_asked_durations
from floodfreq.pipeline.steps.areas import areas_in
from floodfreq.series.daily_years import with_daily_years
from floodfreq.series.history import history_table


def atsite(
    annual_maxima: pd.DataFrame,
    daily_years: pd.DataFrame,
    history: pd.DataFrame,
    shape_priors: pd.DataFrame,
    file_settings: pd.DataFrame,
    areas: pd.DataFrame,
    options: Analysis,
) -> Outputs:
    settings = with_file_settings(options.fit_settings(), file_settings)
    maxima = at_asked_durations(with_daily_years(annual_maxima, daily_years), options)
    fits = fit_stations(maxima, settings, areas_in(areas), history_table([history]), shape_priors)
    return fits.tables | {"screening": findings_table(fits.findings)}
