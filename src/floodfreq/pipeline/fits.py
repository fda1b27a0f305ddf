"""What the steps that fit curves at the gauges share."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from floodfreq.atsite.fit_rows import FIT, SAMPLE, AtSiteFits
from floodfreq.atsite.rating.other_models import with_rating_errors
from floodfreq.atsite.station_records import StationRecords
from floodfreq.curves.ceilings import floods_held_below, held_below
from floodfreq.findings import Finding, findings_table
from floodfreq.frames import by_station
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.samples.choices import RecordChoice, RecordChoices
from floodfreq.samples.peaks import Flows

# The tables that repeat a curve's floods, and what tells their rows apart.
_TABLES_OF_FLOODS = {"bulletin17c_flows": [*SAMPLE, "return_period"], "trend_levels": [*FIT, "year", "return_period"]}


def at_asked_durations(table: pd.DataFrame, options: Analysis) -> pd.DataFrame:
    """A command may make further durations for the QDF models to be fitted to."""
    return table[table["duration_h"].isin(options.durations)] if options.durations else table


def history_left_unused(history: pd.DataFrame, curves: pd.DataFrame, models: Sequence[str]) -> list[Finding]:
    """For the stations that have both a history and curves of these models, which cannot use it."""
    stations = history.loc[history["station"].isin(curves["station"]), "station"].unique()
    return [Finding("history_unused.models", station, models=models) for station in stations]


def outputs_without_history(
    fits: AtSiteFits, history: pd.DataFrame, models: Sequence[str], options: Analysis
) -> Outputs:
    """For the models with a stage of their own. Some of them take an error that the whole record shares."""
    findings = [*fits.findings, *history_left_unused(history, fits.tables["curves"], models)]
    tables = dict(fits.tables)
    choices = options.record.choices()
    if any(choice.rating_error for choice in choices.all):
        tables["curves"], tables["interval_sources"], of_ratings = with_rating_errors(
            tables["curves"], choices, options.return_periods
        )
        findings += of_ratings
    return tables | {"screening": findings_table(findings)}


def station_records(
    choices: RecordChoices,
    excluded_years: pd.DataFrame | None,
    ratings: pd.DataFrame,
    record_ratios: pd.DataFrame,
    neighbour_maxima: pd.DataFrame | None = None,
    of_whole_year: bool = False,
) -> StationRecords:
    """`of_whole_year` asks for the neighbours' floods of the whole year, at the stations with a season."""
    if neighbour_maxima is not None and len(neighbour_maxima):
        neighbour_maxima = neighbour_maxima[neighbour_maxima["of_whole_year"] == of_whole_year]
    tables = {
        "excluded_years": excluded_years,
        "ratings": ratings,
        "record_ratios": record_ratios,
        "neighbour_maxima": neighbour_maxima,
    }
    return StationRecords(choices, {name: by_station(table) for name, table in tables.items() if table is not None})


def history_findings(
    history: pd.DataFrame, maxima: pd.DataFrame, excluded_years: pd.DataFrame, choices: RecordChoices
) -> Iterator[Finding]:
    """What a season or a choice of years does to each station's history."""
    for station, rows in by_station(history[history["station"].isin(maxima["station"])]).items():
        choice = choices.at(station)
        if choice.season:
            yield Finding("history_unused.season", station)
        elif choice.years.is_made:
            gauged = min(
                table.loc[table["station"] == station, "year"].to_numpy().min(initial=9999)
                for table in (maxima, excluded_years)
            )
            earlier = np.arange(rows["first_year"].min(), gauged)
            if (kept := earlier[~choice.years.keeps(earlier) & ~choice.years.excludes(earlier)]).size:
                yield Finding("history_assumed.earlier", station, first_year=kept[0], until=f"-{gauged - 1}")


def chosen_flows(flows: Flows, choice: RecordChoice, year_start: int) -> Flows:
    """Those of the chosen years and season. A gauge that is open in one season only has that season."""
    first_month = choice.season.year_start(year_start) if choice.season else year_start
    flows = flows.in_years(choice.years, first_month)
    return flows.in_season(choice.season or flows.only_season_observed())


def within_the_year(fits: AtSiteFits, year_fits: AtSiteFits, options: Analysis) -> AtSiteFits:
    """A season's curves, held at or below those that the same models give the whole year."""
    curves, lowered = held_below(fits.tables["curves"], year_fits.tables["curves"])
    tables = fits.tables | {"curves": curves}
    for name in _TABLES_OF_FLOODS.keys() & tables.keys():
        tables[name] = floods_held_below(tables[name], year_fits.tables[name], _TABLES_OF_FLOODS[name])
    findings = []
    for (station, model, duration), periods in lowered.items():
        if asked := [period for period in periods if period in options.return_periods]:
            findings.append(Finding("season_held", station, duration_h=duration, model=model, return_periods=asked))
    return replace(fits, tables=tables, findings=(*fits.findings, *findings))
