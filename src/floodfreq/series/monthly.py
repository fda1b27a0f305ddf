"""A season's maxima from a table of each month's largest flood."""

import numpy as np
import pandas as pd

from floodfreq.findings import Finding
from floodfreq.frames import by_station, join_parts
from floodfreq.samples.choices import RecordChoices
from floodfreq.samples.years import MONTH_DAYS, water_year
from floodfreq.series.maxima import MAXIMA_TYPES, months_in
from floodfreq.series.rules import MaximaRules

_YEAR = ["duration_h", "year"]


def maxima_of_months(monthly: pd.DataFrame, rules: MaximaRules) -> tuple[pd.DataFrame, list[Finding]]:
    """As `annual_maxima`, from one station's monthly maxima, each of which has its month in its `time`."""
    first_days = np.array(monthly["time"].str[:7], dtype="datetime64[M]").astype("datetime64[D]").astype(np.int64)
    months = months_in(monthly)
    rows = monthly.assign(year=water_year(first_days, rules.year_start), days=MONTH_DAYS[months - 1])
    if rules.season is not None:
        rows = rows[rules.season.holds(months)]
    rows = rows.assign(days=rows.groupby(_YEAR)["days"].transform("sum"))
    largest = rows.sort_values("discharge_m3s", ascending=False, kind="stable").drop_duplicates(_YEAR)
    is_complete = largest["days"] >= min(rules.needed_days, 365)
    findings = [
        Finding(
            "year_dropped.too_few_days",
            row.station,
            row.year,
            days=row.days,
            needed=rules.needed_days,
            largest_m3s=row.discharge_m3s,
        )
        for row in largest[~is_complete].itertuples()
    ]
    return largest.loc[is_complete, list(MAXIMA_TYPES)].sort_values(_YEAR), findings


def with_seasons_of_months(
    given: pd.DataFrame, monthly: pd.DataFrame, rules: MaximaRules, choices: RecordChoices
) -> tuple[pd.DataFrame, list[Finding]]:
    """The `given` annual maxima, with a season's in their place at each station that has one and monthly maxima."""
    findings: list[Finding] = []
    for station, months in by_station(monthly).items():
        if season := choices.at(station).season:
            maxima, dropped = maxima_of_months(months, rules.of_season(season))
            given = join_parts([given[given["station"] != station], maxima])
            findings += dropped
    return given, findings
