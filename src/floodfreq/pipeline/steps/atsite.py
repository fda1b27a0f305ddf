"""Fit the steady at-site models to one batch."""

import pandas as pd

from floodfreq.atsite.fit_rows import AtSiteFits
from floodfreq.atsite.stations import fit_stations
from floodfreq.curves.table import curve_table
from floodfreq.findings import findings_table
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.file_settings import with_file_settings
from floodfreq.pipeline.fits import at_asked_durations, history_findings, station_records, within_the_year
from floodfreq.pipeline.steps.areas import areas_in
from floodfreq.series.daily_years import with_daily_years
from floodfreq.series.history import history_table, without_seasons


def atsite(
    annual_maxima: pd.DataFrame,
    year_maxima: pd.DataFrame,
    daily_years: pd.DataFrame,
    excluded_years: pd.DataFrame,
    history: pd.DataFrame,
    ratings: pd.DataFrame,
    record_ratios: pd.DataFrame,
    neighbour_maxima: pd.DataFrame,
    shape_priors: pd.DataFrame,
    file_settings: pd.DataFrame,
    areas: pd.DataFrame,
    options: Analysis,
) -> Outputs:
    """`year_curves` are those of the whole year at the stations with a season."""
    settings = with_file_settings(options.fit_settings(), file_settings)
    choices = options.record.choices()
    history = history_table([history])

    def fit(maxima: pd.DataFrame, of_whole_year: bool) -> AtSiteFits:
        records = station_records(choices, excluded_years, ratings, record_ratios, neighbour_maxima, of_whole_year)
        usable = history if of_whole_year else without_seasons(history, choices)
        maxima = at_asked_durations(maxima, options)
        return fit_stations(maxima, settings, areas_in(areas), usable, shape_priors, records)

    fits = fit(with_daily_years(annual_maxima, daily_years), of_whole_year=False)
    year_curves = curve_table([])
    if len(year_maxima):
        year_fits = fit(year_maxima, of_whole_year=True)
        fits = within_the_year(fits, year_fits, options)
        year_curves = year_fits.tables["curves"]
    findings = [*fits.findings, *history_findings(history, annual_maxima, excluded_years, choices)]
    # Bulletin 17C and the Bayesian fits mostly rest on the same relation.
    extensions = fits.tables["extensions"].drop_duplicates()
    return fits.tables | {"screening": findings_table(findings), "year_curves": year_curves, "extensions": extensions}
