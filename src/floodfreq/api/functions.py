"""The commands `floodfreq maxima` and `floodfreq fit` as functions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from floodfreq.api.documentation import with_documented_options
from floodfreq.api.inputs import (
    Columns,
    Data,
    Durations,
    File,
    Months,
    Numbers,
    Table,
    Years,
    discharge_origins,
    given_options,
    table_origin,
    table_origins,
)
from floodfreq.api.results import Results, models_of, results_of
from floodfreq.option_names import naming_options
from floodfreq.options.naming import as_keyword
from floodfreq.pipeline.memory.gauged import FitInputs, find_maxima, fit_curves
from floodfreq.waiting import waiting

FIT_INPUTS = ("history", "covariates", "ratings", "record_draws", "extend_from", "regional", "site", "regional_model")


@with_documented_options
def maxima(
    files: Data,
    *,
    station: str | None = None,
    area: float | None = None,
    durations: Durations | None = None,
    years: Years | None = None,
    exclude_years: Years | None = None,
    years_reason: str | None = None,
    season: Months | None = None,
    year_start: int | str | None = None,
    min_days: int | None = None,
    max_gap_h: float | None = None,
    fill_from_daily: bool | None = None,
    unit: str | None = None,
    column: Columns | None = None,
    header_row: int | None = None,
    time_columns: Columns | None = None,
    station_column: str | int | None = None,
    holds: str | None = None,
    series: str | int | Sequence[str] | None = None,
    missing: Numbers | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    keep: str | Sequence[str] | None = None,
    output_unit: str | None = None,
    **study_keys: Any,
) -> Results:
    """Find and screen the annual maxima of a discharge record.

    Parameters
    ----------
    files : Data
        One file or several, or a Series, DataFrame or xarray object with times.
    station : str, optional
        The name to give data in memory that hold one station. Default: `data`.
    {options}
    **study_keys
        Further keys of a study file without their section, as release 0.1.0 took them.

    Returns
    -------
    Results
        These tables:

        - `annual_maxima`: station, year, duration_h, discharge_m3s, time.
        - `coverage`: station, year, days, subdaily_days, used.
        - `change_tests`: the tests for a trend and for a step.
        - `screening`: station, year, finding, detail, severity, duration_h, fields. It says what was assumed and
          what was left out.

    Raises
    ------
    InputError
        If the data or a keyword cannot be used. The message gives the remedy.

    Examples
    --------
    >>> import pandas as pd
    >>> import floodfreq
    >>> days = pd.date_range("2001-01-01", "2002-12-31")
    >>> flow = pd.Series(10.0 + days.day_of_year % 100 + days.year % 2, days, name="discharge_m3s")
    >>> floodfreq.maxima(flow)["annual_maxima"][["year", "duration_h", "discharge_m3s"]]
       year  duration_h  discharge_m3s
    0  2001        24.0          110.0
    1  2002        24.0          109.0
    """
    given = given_options(locals(), "files", "station")
    with naming_options(as_keyword), waiting():
        return results_of(find_maxima(discharge_origins(files, station, unit is not None), given), files, station)


@with_documented_options
def fit(
    files: Data,
    *,
    model: str | Sequence[str] | None = None,
    return_periods: Numbers | None = None,
    interval: float | None = None,
    seed: int | None = None,
    bootstrap_samples: int | None = None,
    min_years: int | None = None,
    priors: str | None = None,
    history: Table | Sequence[File] | None = None,
    populations: str | Mapping[str, Months] | None = None,
    rating_error: float | None = None,
    rating_above: float | str | None = None,
    ratings: Table | None = None,
    record_draws: Table | None = None,
    extend_from: Data | None = None,
    extension_years: str | None = None,
    min_correlation: float | None = None,
    shape_prior: Numbers | Mapping[str, Numbers] | None = None,
    fit_to: str | None = None,
    low_outliers: str | float | None = None,
    floods: Numbers | None = None,
    regional_skew: float | None = None,
    regional_skew_se: float | None = None,
    skew_option: str | None = None,
    skew_weighting: str | None = None,
    threshold: float | str | None = None,
    separation: int | None = None,
    record_years: float | None = None,
    covariates: Table | None = None,
    trend_terms: str | Sequence[str] | None = None,
    trend_in_scale: bool | None = None,
    level_year: int | None = None,
    design_life: int | None = None,
    climate_factor: float | str | Mapping[float, float] | None = None,
    climate_name: str | None = None,
    fit_durations: Durations | None = None,
    likelihood: str | None = None,
    regional: File | Results | None = None,
    site: Table | None = None,
    at: Numbers | None = None,
    regional_model: str | None = None,
    site_area: float | None = None,
    site_name: str | None = None,
    area_exponent: float | None = None,
    site_regression: str | Mapping[float, float | str] | None = None,
    regression_error: float | None = None,
    station: str | None = None,
    area: float | None = None,
    durations: Durations | None = None,
    years: Years | None = None,
    exclude_years: Years | None = None,
    years_reason: str | None = None,
    season: Months | None = None,
    year_start: int | str | None = None,
    min_days: int | None = None,
    max_gap_h: float | None = None,
    fill_from_daily: bool | None = None,
    unit: str | None = None,
    column: Columns | None = None,
    header_row: int | None = None,
    time_columns: Columns | None = None,
    station_column: str | int | None = None,
    holds: str | None = None,
    series: str | int | Sequence[str] | None = None,
    missing: Numbers | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    keep: str | Sequence[str] | None = None,
    output_unit: str | None = None,
    **study_keys: Any,
) -> Results:
    """Fit frequency curves to a record or to annual maxima.

    Parameters
    ----------
    files : Data
        Anything that `maxima` takes, a table of maxima, a Series by year, or a bare array of annual maxima.
    station : str, optional
        The name to give data in memory that hold one station. Default: `data`.
    {options}
    **study_keys
        Further keys of a study file without their section, as release 0.1.0 took them. `models` is `model`.

    Returns
    -------
    Results
        The curves, which `Results.curve` gives, with the tables of `maxima`, those of the chosen models, and these:

        - `design_floods`: station, duration_h, return_period, estimate_m3s, lower_m3s, upper_m3s, source, cautions.
          It is the recommended curve.
        - `return_levels`: station, model, duration_h, return_period, estimate_m3s, lower_m3s, upper_m3s.
        - `fitted_parameters`: station, model, duration_h, parameter, estimate, lower, upper.
        - `flood_rarity`, with `floods`: station, model, duration_h, discharge_m3s, return_period, lower, upper, aep.

        With `site_area`, the curves and the tables of floods are the site's. The gauge's are then `gauge_floods`,
        `gauge_levels` and `gauge_rarity`, and `transfers` has the factor. All other tables describe the gauge.

    Raises
    ------
    InputError
        If the data or a keyword cannot be used. The message gives the remedy.

    Examples
    --------
    >>> import floodfreq
    >>> peaks = [212, 305, 178, 260, 341, 199, 287, 230, 412, 251, 190, 276, 322, 244, 205, 365, 228, 298, 183, 267]
    >>> result = floodfreq.fit(peaks, model="gumbel", return_periods=[10, 100])
    >>> result["return_levels"][["model", "return_period", "estimate_m3s"]].round()
        model  return_period  estimate_m3s
    0  gumbel           10.0         345.0
    1  gumbel          100.0         462.0
    >>> round(result.curve().return_period(412))
    37
    """
    arguments = dict(locals())
    given = given_options(arguments, "files", "station", *FIT_INPUTS)
    with naming_options(as_keyword), waiting():
        inputs = fit_inputs(arguments)
        outcome = fit_curves(discharge_origins(files, station, unit is not None), inputs, given)
        return results_of(outcome.at_site(), files, station)


def fit_inputs(arguments: Mapping[str, Any]) -> FitInputs:
    """From those of a function's arguments that are among the `FIT_INPUTS`."""
    given = {name: arguments[name] for name in FIT_INPUTS if arguments.get(name) is not None}
    inputs: dict[str, Any] = {"history": table_origins(given.get("history"), "history")}
    for name, index in (("covariates", "year"), ("ratings", None), ("site", "site")):
        if name in given:
            inputs[name] = table_origin(given[name], name, index)
    if "record_draws" in given:
        inputs["record_draws"] = discharge_origins(given["record_draws"], None, True, "record_draws")[0]
    if "extend_from" in given:
        has_unit = arguments.get("unit") is not None
        inputs["extend_from"] = discharge_origins(given["extend_from"], None, has_unit, "neighbour")
    if "regional" in given:
        inputs["models"] = models_of(given["regional"])
    return FitInputs(**inputs, regional_model=given.get("regional_model"))
