"""The annual maxima of several stations together, from their records and from tables."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import pandas as pd

from floodfreq.findings import Finding
from floodfreq.frames import typed_table
from floodfreq.samples.choices import RecordChoices
from floodfreq.series.chosen_years import in_chosen_years, is_of_chosen_time, split_by_choice
from floodfreq.series.maxima import COVERAGE_TYPES, Maxima, annual_maxima, months_in
from floodfreq.series.rules import MaximaRules
from floodfreq.series.screen_maxima import screen_given_dates, screen_maxima
from floodfreq.series.screen_seasons import screen_seasons
from floodfreq.series.screen_years import screen_years

_KEY = ["station", "duration_h", "year"]


@dataclass(frozen=True)
class ChosenMaxima(Maxima):
    """`excluded` is the table `excluded_years`."""

    excluded: pd.DataFrame


def collect_maxima(
    peaks: Mapping[str, pd.DataFrame], given: pd.DataFrame, rules: MaximaRules, choices: RecordChoices | None = None
) -> ChosenMaxima:
    """The maxima of all records, with the given ones taking precedence for the years that they cover."""
    choices = choices or RecordChoices()
    rules_at = {station: rules.of_season(choices.at(station).season) for station in peaks}
    by_station = [annual_maxima(station, table, rules_at[station]) for station, table in peaks.items()]
    stations = {*peaks, *given["station"]}
    if rules.durations is not None:
        given = given[given["duration_h"].isin(rules.durations)]
    given, findings = _given_in_season(given, choices, peaks.keys())
    table = pd.concat([given, *(maxima.table for maxima in by_station)]).drop_duplicates(_KEY)
    for station in sorted(stations - set(table["station"]) - {finding.station for finding in findings}):
        findings.append(Finding("set_aside.no_maxima", station))
    of_years = [finding for maxima in by_station for finding in maxima.findings]
    for (station, days), maxima in zip(peaks.items(), by_station, strict=True):
        own_rules = rules_at[station]
        of_years += screen_years(
            station, days, sorted(set(maxima.table["year"])), own_rules.year_start, own_rules.season
        )
    of_years += screen_given_dates(given) if len(given) else ()
    table, excluded, of_choices = split_by_choice(table.sort_values(_KEY), choices)
    findings += [finding for finding in of_years if is_of_chosen_time(finding, choices)]
    findings += [*of_choices, *screen_maxima(table), *screen_seasons(table, choices)]
    coverage = pd.concat([typed_table([], COVERAGE_TYPES), *(each.coverage for each in by_station)], ignore_index=True)
    coverage["used"] &= in_chosen_years(coverage, choices)
    return ChosenMaxima(table.reset_index(drop=True), coverage, tuple(findings), excluded)


def _given_in_season(
    given: pd.DataFrame, choices: RecordChoices, with_records: Collection[str]
) -> tuple[pd.DataFrame, list[Finding]]:
    """The maxima of whole years say nothing of a season's. A table serves only if all its dates lie in the season."""
    findings = []
    if any(choice.season for choice in choices.all):
        for station, maxima in given.groupby("station"):
            season = choices.at(station).season
            if season and not season.holds(months_in(maxima)).all():
                kind = "maxima_unused" if station in with_records else "set_aside.no_season"
                findings.append(Finding(kind, station, season=season.name))
    return given[~given["station"].isin([finding.station for finding in findings])], findings


def measured_maxima(maxima: pd.DataFrame, filled_years: pd.DataFrame) -> pd.DataFrame:
    """Without the daily means that stand in for shorter durations: they would make every flood look flat."""
    is_filled = pd.MultiIndex.from_frame(maxima[["station", "year"]]).isin(list(filled_years.itertuples(index=False)))
    return maxima[~(is_filled & (maxima["duration_h"] < 24))]
