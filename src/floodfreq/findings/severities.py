"""How much each kind of finding matters."""

# It leaves out or alters floods, or can make a design flood wrong. The Python functions warn of it.
SERIOUS = "serious"
# It qualifies the answer, or states an assumption that the user should check.
CAUTION = "caution"
# It records an ordinary repair or remark.
ROUTINE = "routine"
SEVERITIES = (SERIOUS, CAUTION, ROUTINE)

_SERIOUS = """
    implausible_flood unit_change not_converged plateau regulated regulated_peak not_recommended trend change_point
    trend_extrapolated extreme_shape history_conflict outlier zero_flow_years flood_season_missing daily_fill
    unit_assumed set_aside year_dropped rejected dam_failure history_assumed sources_disagree no_maximum
    synthetic not_predicted outside_range descriptors_missing possible_code missing_values.large_code
    missing_values.invalid area_assumed layout_unused conflicting_times.regrouped years_absent
    not_extended ratings_unused season.only_observed areas_differ gauge_not_used gauge_far_away
    off_the_table below_the_table too_coarse record_disagrees not_balanced step_too_long levels_below_table
    duration_at_limit step_hides_durations no_hydrograph still_rising
""".split()
_ROUTINE = """
    coverage missing_values.marks quality_code provisional estimated ice summer_time out_of_order duplicate_times
    rows_skipped sheets_joined flood_straddles_years serial_correlation flat_line resolution_change
    missing_values.stated missing_values.invalid_low monthly_maxima small_floods year_excluded
""".split()


def severity_of(kind: str) -> str:
    """By the case if it is listed, and else by its code. One that is not listed is never passed over as routine."""
    for name in (kind, kind.partition(".")[0]):
        if name in _SERIOUS:
            return SERIOUS
        if name in _ROUTINE:
            return ROUTINE
    return CAUTION
