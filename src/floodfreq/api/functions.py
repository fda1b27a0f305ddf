"""The commands `floodfreq maxima`, `fit` and `predict` as functions. None gives a keyword its default."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from floodfreq.api.inputs import Data, File, Table, staging
from floodfreq.api.regions import FittedRegion
from floodfreq.api.results import Results, warn_of_findings
from floodfreq.errors import InputError
from floodfreq.study.commands.fit import fit_files
from floodfreq.study.commands.options import analysis_from
from floodfreq.study.commands.single_files import FileResults
from floodfreq.study.commands.site_files import predict_file

# One number, several, or text such as "1,24".
Numbers = float | Sequence[float] | str


def _options(arguments: dict[str, Any], *others: str) -> dict[str, Any]:
    """A function's arguments without those `others`, with its `study_keys` among them, and with arrays as lists."""
    named = {name: value for name, value in arguments.items() if name not in (*others, "study_keys")}
    options = named | arguments["study_keys"]
    return {name: value.tolist() if hasattr(value, "tolist") else value for name, value in options.items()}


def maxima(
    files: Data,
    *,
    station: str | None = None,
    area: float | None = None,
    durations: Numbers | None = None,
    year_start: int | str | None = None,
    min_days: int | None = None,
    max_gap_h: float | None = None,
    fill_from_daily: bool | None = None,
    unit: str | None = None,
    column: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    keep: str | Sequence[str] | None = None,
    output_unit: str | None = None,
    **study_keys: Any,
) -> Results:
    """Find and screen the annual maxima of a discharge record.

    Args:
        files: One file or several, or a Series, DataFrame or xarray object with times.
        station: The name to give data in memory that hold one station. It is `data` by default.
        area: The catchment's area in km², for units such as mm/day and to check the size of the floods.
        durations: In hours, with 0 for the instantaneous peak. By default 24, and 1 where the data are sub-daily.
        year_start: The first month of the year, by number or name.
        min_days: The days of data that a year needs, 300 by default.
        max_gap_h: The longest gap that is interpolated, in hours.
        fill_from_daily: Let daily means stand in at durations under 24 h.
        unit: The unit of data that state none, such as `ft3/s`. Otherwise m³/s is assumed.
        column: The column that holds the discharge, where several could.
        date_order: `dmy` or `mdy`, where the dates do not show it.
        decimal: The decimal mark of a file, where its numbers do not show it.
        encoding: The code page of a file that is not Unicode.
        sheet: The sheet of a workbook.
        keep: Kinds of coded peaks to treat as ordinary years.
        output_unit: The unit of the results, such as `ft3/s`. The columns are named for it.
        **study_keys: Keys that release 0.1.0 took under their names in a study file, without their section.

    Returns:
        The tables `annual_maxima`, `coverage`, `change_tests` and `screening`. The last says what was assumed and what
            was left out.

    Raises:
        InputError: If the data or a keyword cannot be used. The message gives the remedy.
    """
    analysis = analysis_from(_options(locals(), "files", "station", "area"))
    with staging(unit is not None) as staged:
        tables = Results(FileResults.read(staged.discharge(files, station), analysis, area).tables_in_output_unit)
    warn_of_findings(tables)
    return tables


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
    shape_prior: Numbers | Mapping[str, Numbers] | None = None,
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
    fit_durations: Numbers | None = None,
    likelihood: str | None = None,
    regional: File | FittedRegion | None = None,
    site: Table | None = None,
    regional_model: str | None = None,
    station: str | None = None,
    area: float | None = None,
    durations: Numbers | None = None,
    year_start: int | str | None = None,
    min_days: int | None = None,
    max_gap_h: float | None = None,
    fill_from_daily: bool | None = None,
    unit: str | None = None,
    column: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    keep: str | Sequence[str] | None = None,
    output_unit: str | None = None,
    **study_keys: Any,
) -> Results:
    """Fit frequency curves to a record or to annual maxima.

    Args:
        files: Anything that `maxima` takes, a table of maxima, a Series by year, or a bare array of annual maxima.
        model: One model or several. `gev` by default, and `bulletin17c` for a PeakFQ project.
        return_periods: In years. By default nine, from 2 to 1,000.
        interval: The probability between the bounds, 0.9 by default.
        seed: The seed of all random numbers.
        bootstrap_samples: The replicates behind an interval by likelihood or L-moments.
        min_years: A station with fewer years is set aside.
        priors: `default`, or `paper` for the published priors.
        history: Floods from before or outside the gauged record.
        shape_prior: A mean and a standard deviation, or `flat`, `nordic` or `learnt`.
        low_outliers: `flag`, `censor`, or a threshold in m³/s to censor below.
        floods: Discharges in m³/s whose return periods are wanted, in the table `flood_rarity`.
        regional_skew: For `bulletin17c`.
        regional_skew_se: Its standard error.
        skew_option: `station`, `regional` or `weighted`.
        skew_weighting: `hwn` or `inv`.
        threshold: For `pot`, in m³/s. By default it is chosen from the record.
        separation: The days at or below the threshold that end a flood.
        record_years: The years that a list of peaks covers.
        covariates: For `gev_trend`, a table of `year` and what the floods follow.
        trend_terms: `year` and columns of that table.
        trend_in_scale: Let the log scale change too.
        level_year: The year whose floods `gev_trend` gives. The record's last by default.
        design_life: Years after that one, for the chance of at least one exceedance.
        climate_factor: An allowance such as 1.2, or one for each return period, given in further columns.
        climate_name: That allowance's name or source.
        fit_durations: The durations that a model across durations is fitted to.
        likelihood: For such a model, `adjusted` or `independent`.
        regional: A fitted region or a study's results folder, to combine with a short record.
        site: For that, the catchment's descriptors and `area_km2`.
        regional_model: For that, one of the study's regional models.
        station: The name to give data in memory that hold one station. It is `data` by default.
        area: The catchment's area in km², for units such as mm/day and to check the size of the floods.
        durations: In hours, with 0 for the instantaneous peak. By default 24, and 1 where the data are sub-daily.
        year_start: The first month of the year, by number or name.
        min_days: The days of data that a year needs, 300 by default.
        max_gap_h: The longest gap that is interpolated, in hours.
        fill_from_daily: Let daily means stand in at durations under 24 h.
        unit: The unit of data that state none, such as `ft3/s`. Otherwise m³/s is assumed.
        column: The column that holds the discharge, where several could.
        date_order: `dmy` or `mdy`, where the dates do not show it.
        decimal: The decimal mark of a file, where its numbers do not show it.
        encoding: The code page of a file that is not Unicode.
        sheet: The sheet of a workbook.
        keep: Kinds of coded peaks to treat as ordinary years.
        output_unit: The unit of the results, such as `ft3/s`. The columns are named for it.
        **study_keys: Keys that release 0.1.0 took under their names in a study file, without their section.

    Returns:
        The tables of `maxima`, with `return_levels`, `design_floods`, `fitted_parameters` and those of the models.

    Raises:
        InputError: If the data or a keyword cannot be used. The message gives the remedy.
    """
    options = _options(locals(), "files", "station", "history", "covariates", "regional", "site")
    with staging(unit is not None) as staged:
        fitted = fit_files(
            staged.discharge(files, station),
            history=staged.tables(history, "history"),
            covariates=staged.table(covariates, "covariates", "year"),
            regional=None if regional is None else _folder_of(regional, staged.folder),
            site=staged.table(site, "site", "site"),
            **options,
        )
        tables = Results(fitted.tables_in_output_unit)
    warn_of_findings(tables)
    return tables


def _folder_of(results: File | FittedRegion, scratch: Path) -> Path:
    if isinstance(results, FittedRegion):
        return results.save(scratch / "region")
    if not isinstance(results, str | os.PathLike):
        raise InputError("Give what fit_region returned, or the results folder of a finished study.")
    return Path(results)


def predict(
    results: File | FittedRegion,
    sites: Table,
    *,
    model: str | None = None,
    return_periods: Numbers | None = None,
    interval: float | None = None,
    predictive: bool = False,
    explain: bool = False,
    climate_factor: float | str | Mapping[float, float] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    **study_keys: Any,
) -> Results:
    """Predict the floods of ungauged sites.

    Args:
        results: What `fit_region` returned, a folder that it saved, or the results folder of a finished study.
        sites: A row for each site, with `site` and the descriptors. The ensemble can do without some of them.
        model: One of the stored models. By default the best in cross-validation that the descriptors allow.
        return_periods: In years. By default those of the study.
        interval: The probability between the bounds. By default that of the study.
        predictive: Add the predictive levels, which count the model's own error and are the ones to design with.
        explain: Add the table `site_explanations`, of the gauges and descriptors that weigh most.
        climate_factor: An allowance such as 1.2, or one for each return period, given in further columns.
        decimal: The decimal mark of a file, where its numbers do not show it.
        encoding: The code page of a file that is not Unicode.
        sheet: The sheet of a workbook.
        **study_keys: Keys that release 0.1.0 took under their names in a study file, without their section.

    Returns:
        The tables `site_predictions` and `site_notes`. Read the notes: they name the sites that were left out.

    Raises:
        InputError: If the data or a keyword cannot be used. The message gives the remedy.
    """
    options = _options(locals(), "results", "sites")
    with staging() as staged:
        (table,) = staged.tables(sites, "sites", "site")
        tables = Results(predict_file(_folder_of(results, staged.folder), table, **options))
        tables["site_notes"]["note"] = tables["site_notes"]["note"].str.replace(f"{staged.folder}{os.sep}", "")
    warn_of_findings(tables)
    return tables
