"""Split one batch's floods by their kind, and fit the model `mixed`."""

import pandas as pd

from floodfreq.atsite.mixed.stations import fit_populations
from floodfreq.findings import Finding, findings_table
from floodfreq.frames import by_station, join_parts, typed_table
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.fits import at_asked_durations, station_records
from floodfreq.pipeline.steps.areas import areas_in
from floodfreq.series.daily_years import KEY, with_daily_years
from floodfreq.series.history import history_table
from floodfreq.series.populations import POPULATION_TYPES, floods_by_population
from floodfreq.series.seasons import population_maxima


def populations(
    annual_maxima: pd.DataFrame,
    peaks: pd.DataFrame,
    given_populations: pd.DataFrame,
    monthly_maxima: pd.DataFrame,
    daily_years: pd.DataFrame,
    excluded_years: pd.DataFrame,
    history: pd.DataFrame,
    ratings: pd.DataFrame,
    record_ratios: pd.DataFrame,
    areas: pd.DataFrame,
    options: Analysis,
) -> Outputs:
    choices = options.record.choices()
    records, monthly, labelled = map(by_station, (peaks, monthly_maxima, given_populations))
    maxima = at_asked_durations(annual_maxima, options)
    parts = [typed_table([], POPULATION_TYPES)]
    findings: list[Finding] = []
    for station, own in by_station(maxima).items():
        choice = choices.at(station)
        if choice.populations or (station in labelled and not choice.season):
            seasonal = population_maxima(
                records.get(station), monthly.get(station), options.maxima_rules(), choice.populations
            )
            floods, remarks = floods_by_population(own, seasonal, labelled.get(station), choice)
            parts.append(floods)
            findings += remarks
    floods = join_parts(parts)
    fits = fit_populations(
        _raised_alike(floods, daily_years),
        with_daily_years(maxima, daily_years),
        options.fit_settings(),
        areas_in(areas),
        history_table([history]),
        station_records(choices, excluded_years, ratings, record_ratios),
    )
    return fits.tables | {"population_maxima": floods, "screening": findings_table([*findings, *fits.findings])}


def _raised_alike(floods: pd.DataFrame, daily_years: pd.DataFrame) -> pd.DataFrame:
    """Where a daily mean stands in for a shorter flood, every population's is raised as the year's is."""
    if daily_years.empty:
        return floods
    raised = floods[KEY].merge(daily_years, "left", KEY)
    factors = (raised["discharge_m3s"] / raised["daily_mean_m3s"]).fillna(1.0).to_numpy()
    return floods.assign(discharge_m3s=floods["discharge_m3s"] * factors)
