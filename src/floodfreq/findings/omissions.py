"""The findings that tell of something left out. Every other finding is a remark on what was kept."""

import json

import pandas as pd

# What is left out, by a finding's code, or by its code and case.
OMISSIONS = {
    "set_aside": "Stations or fits that were set aside",
    "no_maximum": "Fits whose likelihood has no maximum",
    "too_few_durations": "Models that lack durations",
    "not_predicted": "Ungauged sites that could not be predicted",
    "not_in_region": "Stations missing from regional models",
    "year_dropped": "Years that were dropped",
    "years_chosen": "Records that were cut to chosen years",
    "year_excluded": "Years that were left out by choice",
    "maxima_unused": "Annual maxima that a fit by season cannot use",
    "not_extended": "Records that could not be extended",
    "not_subdaily": "Years without maxima at short durations",
    "rejected": "Peaks that the agency rejected",
    "dam_failure": "Peaks from dam failures",
    "opportunistic_peak": "Peaks that were measured by chance",
    "regulated_peak": "Regulated peaks left out of Bulletin 17C",
    "conflicting_times": "Smaller values at a repeated time or in a repeated year",
    "duplicate_times": "Repeated rows",
    "missing_values.code": "Values that look like a code for missing",
    "missing_values.large_code": "Large values that are a code for missing",
    "missing_values.invalid": "Values outside the range that the file calls valid",
    "missing_values.stated": "Values that were stated to be missing",
    "rows_skipped": "Rows that were skipped",
    "rows_ignored": "Rows of another quantity, statistic or series",
    "columns_ignored": "Columns that were not read",
    "history_unused": "History that a fit does not use",
    "history_conflict.replaces": "Gauged floods that the history replaces",
    "history_assumed.largest": "Smaller historical floods of the same year",
    "covariate_missing": "Years left out of the trend",
    "zero_flow_years.hierarchical": "Dry years left out of the hierarchical model's GEV",
    "simulation_limit.whole_hours": "Durations left out of the simulation",
    "event_dropped": "Years without a flood event",
}


def omission_of(kind: str) -> str | None:
    """Its key in `OMISSIONS`, or None for a remark."""
    return next((name for name in (kind, kind.partition(".")[0]) if name in OMISSIONS), None)


def _omission_in(code: str, encoded_fields: str) -> str | None:
    fields = json.loads(encoded_fields)
    # The user may have asked to keep a peak that its code would leave out.
    return omission_of(f"{code}.{fields.get('case')}") if fields.get("is_obeyed", True) else None


def omissions_in(findings: pd.DataFrame) -> pd.Series:
    """`omission_of` each row of a table of findings."""
    pairs = list(zip(findings["finding"], findings["fields"], strict=True))
    keys = {(code, fields): _omission_in(code, fields) for code, fields in set(pairs)}
    return pd.Series([keys[pair] for pair in pairs], findings.index, dtype="str")
