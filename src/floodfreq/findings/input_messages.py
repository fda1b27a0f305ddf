"""The words of what is found in files, records and annual maxima. `wording.py` explains the formats."""

from collections.abc import Callable, Mapping
from typing import Any

Fields = Mapping[str, Any]
Messages = dict[str, str | Callable[[Fields], str]]

# The cause and the effect of each of an agency's codes on a peak.
_PEAK_RULES = {
    "dam_failure": ("came from a dam failure", "It is left out."),
    "opportunistic": ("was measured by chance, outside the record", "It is left out."),
    "rejected": ("was rejected by the agency", "It is left out."),
    "historic": ("is historic", "It is set apart from the gauged years, in the table history."),
    "less_than": ("stands for less than that", "It is an upper bound in the table history."),
    "greater_than": ("stands for more than that", "It is a lower bound in the table history."),
}
_PEAK_CODES = ("dam_failure", "opportunistic_peak", "rejected", "historic_peak", "censored_peak")
_VALUE_CODES = ("quality_code", "estimated", "provisional", "ice", "daily_fill", "regulated", "not_recommended")
_CHECK_SIZE = "Check the unit of the discharge, and the area."
_COMPARE_TREND = "A steady model averages over that change, so its floods may not be today's. Compare gev_trend."


def _coded_peak(fields: Fields) -> str:
    cause, effect = _PEAK_RULES[fields["rule"]]
    if fields["is_obeyed"]:
        effect += " With {rule:--keep} it is an ordinary year."
    else:
        effect = "That is disregarded, as you asked."
    return f"The peak of {{flood_m3s:.4g}} m³/s {cause}. {effect}"


def _no_unit(fields: Fields) -> str:
    text = "No unit is stated, so m³/s is assumed. If it is another, give it with {--unit}."
    if fields["has_area"]:
        text += " The area converts only a unit such as mm/day."
    if fields["seems_usgs"]:
        text += " The file seems to come from the USGS, which uses ft³/s: if so, give {--unit=ft3/s}."
    return text


def _year_too_short(fields: Fields) -> str:
    text = "It has data on {days:#day}, and a year needs {needed}."
    return text if fields["largest_m3s"] is None else text + " Its largest value is {largest_m3s:.4g} m³/s."


def _resolutions(fields: Fields) -> str:
    periods = [f"{spacing} from {year}" for spacing, year in fields["periods"]]
    listed = "; ".join(periods[:8]) + ("; …" if len(periods) > 8 else "")
    return f"Values come {listed}. Coarser years show lower peaks."


def _short_record(fields: Fields) -> str:
    where = "" if fields["duration_h"] is None else " at {duration_h:g} h"
    return f"It has only {{years:#year}}{where}, so its estimates are unsteady."


def _unit_change(fields: Fields) -> str:
    side = "above" if fields["is_above"] else "below"
    cause = "a mix of {units}" if fields["units"] else "a change of unit"
    return (
        f"Its maximum of {{flood_m3s:.4g}} m³/s is kept, but lies about {{factor:,.0f}} times {side} the other years. "
        f"Check whether that is the river's own doing or {cause}."
    )


def _trend(fields: Fields) -> str:
    direction = "rise" if fields["after_m3s"] > fields["before_m3s"] else "fall"
    return (
        f"The {{tested_h:g}} h maxima {direction} over the years (Mann-Kendall, p = {{p_value:.2g}}). {_COMPARE_TREND}"
    )


_READING: Messages = {
    **{f"{code}.coded_peak": _coded_peak for code in _PEAK_CODES},
    **{f"{code}.on_values": "The code {code} is on {count:#value}." for code in _VALUE_CODES},
    **{f"{code}.on_maximum": "The year's highest value has the code {code}." for code in _VALUE_CODES},
    "quality_code.unknown": "The file has these codes, which floodfreq does not interpret: {codes:list}.",
    "censored_peak.no_interval": (
        "The peak is coded as a bound, but has no Interval line, so it counts as exact, as in PeakFQ 7.5."
    ),
    "historic_peak.in_period": (
        "It lies in a period with a perception threshold, and is fitted as history and not as a gauged year."
    ),
    "columns_assumed.only_candidate": (
        "Nothing names the discharge, so it is taken from the only column that could hold it."
    ),
    "columns_assumed.stations": "Each column of discharge is taken to be a station of its own.",
    "columns_assumed.joined": "The series {columns:list} do not overlap, and are joined.",
    "columns_assumed.blocks": "The table goes on in {count} blocks side by side, which are read as one.",
    "columns_assumed.rows": "Each row is taken to be a station, and is named after its place in the table.",
    "columns_assumed.water_years": (
        "Each column starts in {month}, and is taken to be named after the year in which it ends."
    ),
    "columns_ignored.series": (
        "The series {used:list} is read, and not {ignored:list}, whose values differ. Read that with {other:--series}."
    ),
    "columns_ignored.newest": (
        "Of several versions of the series, {used} has the newest data and is read, and not {ignored:list}. Read that "
        "with {other:--series}."
    ),
    "columns_ignored.others": "Discharge is read from {used:list}, and not from {ignored:list}.",
    # Only results that an earlier version stored have this one.
    "columns_ignored.versions": "The file has several versions of the series; the highest is read.",
    "conflicting_times.values": (
        "There are different values at the same time, {count:#time}, first at {time} ({smallest:g} and {largest:g} "
        "{unit}). The larger value is used."
    ),
    "conflicting_times.second_peak": "The file has a second, smaller peak in this year, on {time}. It is left out.",
    "conflicting_times.regrouped": (
        "The maxima of two calendar years fall in this water year. The smaller, of {time}, is left out, and a year "
        "beside it has none."
    ),
    "area_assumed": "The one area of {area_km2:g} km² converts every row, so the floods are wrong where it differs.",
    "layout_unused": lambda fields: f"{{--{fields['option']}}} has no effect on {{file}}, which is read as {{format}}.",
    "monthly_maxima": "The rows are monthly maxima, and each year's largest is taken.",
    "possible_code": (
        "{code:.10g} is a usual code for a missing value, but could be a flood here, so it is kept ({count:#value}). "
        "If it is a code, give {code:--missing}."
    ),
    "years_unknown": "The maxima have no years, so they are numbered from 1, and are not tested for a trend.",
    "decimal_assumed": (
        "Every value has three digits after '{mark}', which is taken as the decimal mark. If it marks thousands, give "
        "{other:--decimal}."
    ),
    "duplicate_times.values": "{count:#row} repeated a time with no other value; each time is used once.",
    "duplicate_times.maxima": "{count:#repeated row} left out.",
    "duration_assumed": "The table states no duration, so its maxima are labelled as instantaneous peaks (0 h).",
    "encoding_guessed": "The name was read as {encoding}. If it is wrong, use {--encoding}.",
    "missing_values.marks": "Read as missing: {marks:list}.",
    "missing_values.code": (
        "{code:g} looks like a code for a missing value, perhaps one that went through a change of unit. It is read "
        "as missing ({count:#value})."
    ),
    "missing_values.large_code": (
        "{code:.10g} is a usual code for a missing value, and lies too far above all other values to be a flood. It is "
        "read as missing ({count:#value}). To keep it, give {--keep=missing_codes}."
    ),
    "missing_values.stated": "{code:.10g} is read as missing, as you asked ({count:#value}).",
    "missing_values.invalid_low": "{count:#value} below the range that the file calls valid, read as missing.",
    "missing_values.invalid": (
        "{count:#value} outside the range that the file calls valid, up to {largest:.6g}, read as missing. To keep "
        "such values, give {--keep=valid_range}."
    ),
    "option_assumed.skew_error": "The project gives no SkewSE, so PeakFQ's {error} is used.",
    "option_assumed.low_outliers": "The project gives LOThresh, which takes the place of the test.",
    "out_of_order": "Time runs backwards at {count:#row}; the rows were sorted.",
    "rows_skipped.remarks": "{count:#row} of remarks or totals, with no date, left out.",
    "rows_skipped.no_such_day": "{count:#empty row} for days that do not exist, such as 30 February, left out.",
    "rows_ignored": "The rows marked {kinds:list} hold another quantity, statistic or series, and are left out.",
    "set_aside.other_rows": "Its rows hold only another quantity or statistic than the floods.",
    "rows_skipped.unchecked": "{count:#row} left out, for months that also have checked daily means.",
    "rows_skipped.in_gaps": "Peaks in gaps or rejected periods are left out: {count}.",
    "set_aside.all_missing": "Every value of this station is missing.",
    "set_aside.by_codes": "The agency's codes leave it no gauged year.",
    "set_aside.skipped_by_project": "The project says to skip it.",
    "set_aside.not_in_file": "It has no peaks in {file}.",
    "set_aside.by_project": "The project leaves it no peak. For a regulated river, add Urb/Reg Yes.",
    "sheets_joined": "The sheets {sheets:list} are read as one table.",
    "summer_time": (
        "The clock goes back an hour in {count:#autumn}. Both readings are kept, and times are given in winter time."
    ),
    "two_digit_years": "Years have two digits; they are taken as the last hundred.",
    "unit_assumed.from_name": "No unit is stated, so {unit} is taken from the file's name.",
    "unit_assumed.by_format": "The format states no unit, so the USGS's ft³/s is assumed.",
    "unit_assumed.m3s": _no_unit,
    "values_are_maxima": (
        "The values are maxima and not means, so each flood is a peak, whatever its duration is called."
    ),
    "year_dropped.no_value": "The file lists the year without a discharge.",
    "year_dropped.by_project": "The project leaves out this peak: {reason}.",
    "year_start_kept": "The agency's years start in {month}, and its peaks keep those years.",
    "year_start_kept.own_years": "The table's years start in {month}, and its maxima keep those years.",
    "year_start_kept.unread_dates": (
        "Its dates cannot be read, so its maxima keep the table's years. If day and month are ambiguous, give "
        "{--date_order}."
    ),
    "years_assumed": (
        "The file does not state its gaps, so its {years} water years with a peak count as whole. Give another "
        "length with {--record_years}."
    ),
    "years_from_dates": "Its years are those of the calendar, so the peaks are placed in water years by their dates.",
}

_RECORDS: Messages = {
    "coverage": "It lacks {days:#day} of data, and is kept.",
    "daily_fill.filled": "The maximum at {durations_h:hours} is a daily mean, so it is too low.",
    "daily_means_raised": (
        "{at} the fits multiply the daily means of {count:#year} by {lowest:.2f} to {highest:.2f}, which is the ratio "
        "in the {shared_years} years with finer data. The table daily_years lists them."
    ),
    "flat_line": (
        "The flow stays at {flow_m3s:.4g} m³/s for {days:.0f} days from {date}, as it does when a gauge sticks or a "
        "gap is filled."
    ),
    "flood_season_missing": (
        "It lacks the part of the flood season in which about {share:.0%} of the other years' floods came. Its "
        "maximum is kept, but may be too low."
    ),
    "flood_straddles_years": (
        "Its flood of {date} straddles the turn of the year and belongs to {other_year} as much. Both years keep "
        "their maxima; a year that starts in the dry season avoids this."
    ),
    "gap_at_flood": "Data are missing near the flood of {date}, so its maximum at {durations_h:hours} may be too low.",
    "negative_values": (
        "{count:#negative value}, down to {lowest_m3s:g} m³/s, kept as data. If they mark missing values, write them "
        "as -9999 or leave them empty."
    ),
    "not_subdaily": "No maximum at {durations_h:hours}: too little of the year is sub-daily.",
    "plateau.in_record": (
        "The year's highest flow, {flow_m3s:.4g} m³/s, stays for {hours:.0f} hours from {time}, as when a gauge or "
        "its rating curve goes no higher. The true flood may be larger."
    ),
    "resolution_change": _resolutions,
    "spike": (
        "{count:#high value} of over {factor} times both neighbours, kept as data. The largest is {flow_m3s:.4g} "
        "m³/s, at {time}."
    ),
    "year_dropped.too_few_days": _year_too_short,
}

_MAXIMA: Messages = {
    "change_point": (
        "The median of the {tested_h:g} h maxima shifts from {before_m3s:.3g} to {after_m3s:.3g} m³/s (Pettitt, "
        "p = {p_value:.2g}). " + _COMPARE_TREND + " If the river has changed, fit the later years with "
        "{later_years:--years}."
    ),
    "extrapolation": (
        "Return periods of {return_period:g} years and more are far beyond its {years} years of record, and rest on "
        "the assumed distribution."
    ),
    "implausible_flood.above_record": (
        "{flood_m3s:.4g} m³/s is more than has been measured from {area_km2:g} km² anywhere. " + _CHECK_SIZE
    ),
    "implausible_flood.high_median": (
        "Its median flood of {median_m3s:.4g} m³/s is near the world's record for {area_km2:g} km², or above. "
        + _CHECK_SIZE
    ),
    "implausible_flood.low_median": "Its median flood is only {median_lskm2:.2g} l/s/km², as in a desert. "
    + _CHECK_SIZE,
    "outlier": "Its maximum of {flood_m3s:.4g} m³/s is {ratio:.1f} times the next largest. It is kept.",
    "plateau.in_maxima": (
        "Its largest flood, {flood_m3s:.4g} m³/s, comes in {years} years, as when a gauge or its rating curve goes no "
        "higher. The true floods may be larger."
    ),
    "serial_correlation": (
        "The {tested_h:g} h maxima of successive years have a rank correlation of {correlation:.2f} "
        "(p = {p_value:.2g})."
    ),
    "set_aside.no_maxima": "It has no annual maximum at the study's durations.",
    "short_record.few_years": _short_record,
    "trend": _trend,
    "unit_change": _unit_change,
}

MESSAGES = _READING | _RECORDS | _MAXIMA
