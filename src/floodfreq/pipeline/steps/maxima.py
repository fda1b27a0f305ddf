"""Find and screen one batch's annual maxima."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from floodfreq.findings import findings_table
from floodfreq.frames import by_station, join_parts, typed_table
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.series.all_maxima import collect_maxima
from floodfreq.series.daily_years import DAILY_MEAN_TYPES, DAILY_YEAR_TYPES, daily_years, largest_daily_means


def maxima(
    peaks: pd.DataFrame,
    given_maxima: pd.DataFrame,
    screening: pd.DataFrame,
    wider_rules: Mapping[str, Any],
    options: Analysis,
) -> Outputs:
    """`gauges` has every station with floods, and `filled_years` the years in which a daily mean stands in."""
    peaks_by_station = by_station(peaks)
    collected = collect_maxima(peaks_by_station, given_maxima, replace(options.maxima_rules(), **wider_rules))
    # That the data lack a short duration is the very reason for wider rules.
    findings = findings_table(
        finding for finding in collected.findings if not (wider_rules and finding.code == "not_subdaily")
    )
    all_findings = join_parts([screening, findings])
    filled_years = all_findings.loc[all_findings["finding"] == "daily_fill", ["station", "year"]].dropna()
    daily_means = typed_table([], DAILY_MEAN_TYPES)
    raised = typed_table([], DAILY_YEAR_TYPES)
    has_days = bool(peaks_by_station) or (given_maxima["duration_h"] == 24).any()
    if has_days and (collected.table["duration_h"] < 24).any():
        daily_means = largest_daily_means(peaks_by_station, given_maxima, options.maxima_rules().year_start)
        # The authors of the published methods take a daily mean as it is.
        if options.priors != "paper":
            raised, remarks = daily_years(collected.table, filled_years, daily_means)
            findings = join_parts([findings, findings_table(remarks)])
    return {
        "annual_maxima": collected.table,
        "coverage": collected.coverage,
        "daily_means": daily_means,
        "daily_years": raised,
        "screening": findings,
        "gauges": pd.DataFrame({"station": sorted({*peaks_by_station, *given_maxima["station"]})}, dtype="str"),
        "filled_years": filled_years,
    }
