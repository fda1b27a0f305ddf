"""The annual maxima of several stations together, from their records and from tables."""

from collections.abc import Mapping

import pandas as pd

from floodfreq.findings import Finding
from floodfreq.frames import typed_table
from floodfreq.series.maxima import COVERAGE_TYPES, Maxima, annual_maxima
from floodfreq.series.rules import MaximaRules
from floodfreq.series.screen_maxima import screen_given_dates, screen_maxima
from floodfreq.series.screen_years import screen_years

_KEY = ["station", "duration_h", "year"]


def collect_maxima(peaks: Mapping[str, pd.DataFrame], given: pd.DataFrame, rules: MaximaRules) -> Maxima:
    """The maxima of all records, with the given ones taking precedence for the years that they cover."""
    by_station = [annual_maxima(station, table, rules) for station, table in peaks.items()]
    stations = {*peaks, *given["station"]}
    if rules.durations is not None:
        given = given[given["duration_h"].isin(rules.durations)]
    table = pd.concat([given, *(maxima.table for maxima in by_station)]).drop_duplicates(_KEY)
    findings = [finding for maxima in by_station for finding in maxima.findings]
    for (station, days), maxima in zip(peaks.items(), by_station, strict=True):
        findings += screen_years(station, days, sorted(set(maxima.table["year"])), rules.year_start)
    findings += [*(screen_given_dates(given) if len(given) else ()), *screen_maxima(table)]
    for station in sorted(stations - set(table["station"])):
        findings.append(Finding("set_aside.no_maxima", station))
    return Maxima(
        table.sort_values(_KEY, ignore_index=True),
        pd.concat([typed_table([], COVERAGE_TYPES), *(maxima.coverage for maxima in by_station)], ignore_index=True),
        tuple(findings),
    )


def measured_maxima(maxima: pd.DataFrame, filled_years: pd.DataFrame) -> pd.DataFrame:
    """Without the daily means that stand in for shorter durations: they would make every flood look flat."""
    is_filled = pd.MultiIndex.from_frame(maxima[["station", "year"]]).isin(list(filled_years.itertuples(index=False)))
    return maxima[~(is_filled & (maxima["duration_h"] < 24))]
