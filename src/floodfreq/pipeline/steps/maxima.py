"""Find and screen one batch's annual maxima."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from floodfreq.findings import findings_table
from floodfreq.frames import by_station, join_parts, typed_table
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.samples.choices import RecordChoices
from floodfreq.series.all_maxima import collect_maxima, measured_maxima
from floodfreq.series.daily_years import (
    DAILY_MEAN_TYPES,
    DAILY_YEAR_TYPES,
    daily_years,
    largest_daily_means,
    ratio_maxima,
    with_daily_years,
)
from floodfreq.series.maxima import MAXIMA_TYPES
from floodfreq.series.monthly import with_seasons_of_months


def maxima(
    peaks: pd.DataFrame,
    given_maxima: pd.DataFrame,
    monthly_maxima: pd.DataFrame,
    screening: pd.DataFrame,
    wider_rules: Mapping[str, Any],
    options: Analysis,
) -> Outputs:
    """`gauges` has every station with floods, and `filled_years` the years in which a daily mean stands in.

    `year_maxima` has those of the whole year at the stations with a season, whose curves may not exceed the year's.
    """
    peaks_by_station = by_station(peaks)
    choices = options.record.choices()
    of_seasons, findings = with_seasons_of_months(given_maxima, monthly_maxima, options.maxima_rules(), choices)
    outputs = _maxima(peaks_by_station, of_seasons, screening, choices, wider_rules, options)
    outputs["screening"] = join_parts([outputs["screening"], findings_table(findings)])
    seasonal = [station for station in {*peaks_by_station, *monthly_maxima["station"]} if choices.at(station).season]
    year_maxima = typed_table([], MAXIMA_TYPES)
    if seasonal:
        records = {station: days for station, days in peaks_by_station.items() if station in seasonal}
        given = given_maxima[given_maxima["station"].isin(seasonal)]
        year_maxima = _as_fitted(_maxima(records, given, screening, choices.of_whole_years(), wider_rules, options))
    return outputs | {"year_maxima": year_maxima}


def _maxima(
    peaks: Mapping[str, pd.DataFrame],
    given_maxima: pd.DataFrame,
    screening: pd.DataFrame,
    choices: RecordChoices,
    wider_rules: Mapping[str, Any],
    options: Analysis,
) -> dict[str, pd.DataFrame]:
    collected = collect_maxima(peaks, given_maxima, replace(options.maxima_rules(), **wider_rules), choices)
    # That the data lack a short duration is the very reason for wider rules.
    findings = findings_table(
        finding for finding in collected.findings if not (wider_rules and finding.code == "not_subdaily")
    )
    all_findings = join_parts([screening, findings])
    filled_years = all_findings.loc[all_findings["finding"] == "daily_fill", ["station", "year"]].dropna()
    daily_means = typed_table([], DAILY_MEAN_TYPES)
    raised = typed_table([], DAILY_YEAR_TYPES)
    has_days = bool(peaks) or (given_maxima["duration_h"] == 24).any()
    if has_days and (collected.table["duration_h"] < 24).any():
        daily_means = largest_daily_means(peaks, given_maxima, options.maxima_rules().year_start, choices)
        # The authors of the published methods take a daily mean as it is.
        if options.priors != "paper":
            raised, remarks = daily_years(collected.table, filled_years, daily_means)
            findings = join_parts([findings, findings_table(remarks)])
    return {
        "annual_maxima": collected.table,
        "excluded_years": collected.excluded,
        "coverage": collected.coverage,
        "daily_means": daily_means,
        "daily_years": raised,
        "screening": findings,
        "gauges": pd.DataFrame({"station": sorted({*peaks, *given_maxima["station"]})}, dtype="str"),
        "filled_years": filled_years,
    }


def _as_fitted(outputs: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The maxima `with_daily_years`. `recorded_m3s` has them before that, and `ratio_m3s` as `ratio_maxima`."""
    recorded = outputs["annual_maxima"]
    return with_daily_years(recorded, outputs["daily_years"]).assign(
        recorded_m3s=recorded["discharge_m3s"],
        ratio_m3s=ratio_maxima(recorded, outputs["daily_years"], outputs["daily_means"])["discharge_m3s"],
        is_measured=recorded.index.isin(measured_maxima(recorded, outputs["filled_years"]).index),
    )
