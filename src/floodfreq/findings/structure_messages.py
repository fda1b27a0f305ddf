"""The words of what is found in making hydrographs and in routing them. `wording.py` has the formats."""

from floodfreq.findings.input_messages import Messages

_DISAGREES = (
    "The record and the level curve disagree. Routed whole, {above} of its {years} years rise above the "
    "{period:,.10g}-year level, where about {expected:.2g} should. "
)
_EXTEND = " Extend the table upwards, with the flow over the dam."

MESSAGES: Messages = {
    "below_the_table": (
        "At hour {hour:,.4g} the pool is down to the table's first row, whose outflow is more than the inflow. It is "
        "taken to stay there, and to pass on its inflow. If it can fall further, extend the table downwards."
    ),
    "critical_duration.filling_time": (
        "The critical duration is {hours:g} h. It is the nearest to the time for which the balanced 100-year flood's "
        "inflow exceeds its peak outflow."
    ),
    "critical_duration.given": "The critical duration is {hours:g} h, as it was given.",
    "critical_duration.least_spread": (
        "The critical duration is {hours:g} h. Floods of different shapes were scaled to the 100-year flood of each "
        "duration and routed, and at this one their peak storages differ least."
    ),
    "critical_duration.only_duration": "The critical duration is taken as {hours:g} h, the only one with floods.",
    "duration_at_limit": (
        "No duration longer than the critical one of {hours:g} h could be tried. If the pool fills for longer than "
        "that, its levels are too low. Add longer ones with {--durations}."
    ),
    "flood_shapes.file": "The floods take the {count:#shape} of the given file, each as likely, scaled at {hours:g} h.",
    "flood_shapes.from_curves": (
        "No observed hydrograph is used. All floods take the shape that the duration curves give at 100 years, scaled "
        "at {hours:g} h, so the spread that real shapes would add is missing."
    ),
    "flood_shapes.record": (
        "The floods take the shapes of the record's {count} largest at {hours:g} h, each as likely, scaled at that "
        "duration."
    ),
    "flood_shapes.simulation": "The floods take {count:#simulated shape}, each as likely, scaled at {hours:g} h.",
    "given_curve.draws": "The floods follow {count:,} given draws of log-Pearson III. The estimate is their median.",
    "given_curve.fixed": (
        "The floods follow the given log-Pearson III curve. It has no uncertainty, so neither have the levels. Give "
        "its draws, or a column effective_record_years."
    ),
    "given_curve.resampled": (
        "The floods follow the given log-Pearson III curve. Its uncertainty is that of a fit by moments to {years} "
        "years."
    ),
    "hydrograph_column": "The inflow is the column {column}, and not {others:list}. Choose another with {--column}.",
    "hydrographs.balanced": (
        "Each hydrograph is balanced: its largest mean flows of {durations:hours} are the design floods. The shapes "
        "are those of {shapes:list}, at steps of {step_h:.4g} h."
    ),
    "hydrographs.from_curves": (
        "Each hydrograph is balanced: its largest mean flows of {durations:hours} are the design floods. Its shape "
        "comes from those alone, with a third of it before the peak, at steps of {step_h:.4g} h."
    ),
    "hydrographs.scaled": (
        "The floods of {shapes:list} are scaled so that their largest mean flow of {hours:g} h is the design flood, at "
        "steps of {step_h:.4g} h. Their other durations have other return periods."
    ),
    "levels_below_table": (
        "In {file}, {share:.0%} of the levels lie below the reservoir's table, and are taken as its first row of "
        "{bottom}. That makes the floods' levels too high. Extend the table downwards."
    ),
    "levels_lack_months": (
        "The record of levels has no day of the months {months:list12}, in which floods come. Those floods are given "
        "the starting levels of the other months."
    ),
    "no_hydrograph": "It has no design hydrographs. {reason}",
    "no_whole_floods": "The record has no large flood without a gap in the time that a hydrograph needs.",
    "not_balanced": (
        "No hydrograph was found that has the design floods of all durations at {periods:list} years. The worst miss "
        "is {error:+.1%}, at {hours:g} h and {period:,.10g} years with the shape {shape}. Curves that are fitted to "
        "different floods can contradict each other so. List fewer with {--durations}."
    ),
    "off_the_table.beside": (
        "From {period:,.10g} years, the upper bound or another level beside the estimate lies above the reservoir's "
        "table, which ends at {top}, and is left empty." + _EXTEND
    ),
    "off_the_table.curve": (
        "From {period:,.10g} years the pool rises above the reservoir's table, which ends at {top}. Those levels and "
        "outflows are left empty." + _EXTEND
    ),
    "off_the_table.flood": (
        "By hour {hour:,.5g} the flood has risen above the reservoir's table, which ends at {top}, so its peak is not "
        "known." + _EXTEND
    ),
    "off_the_table.record": (
        "The routed record rises above the reservoir's table, which ends at {top}, in {years:list}. Check the table's "
        "units, or extend it upwards."
    ),
    "peak_unknown": (
        "No flow of under {hours:g} h is known. The hydrographs' peaks are a smooth guess and no design flood, and on "
        "a quick river they are too low. Use a sub-daily record, or balance them to an estimated peak too, with "
        "{--model=gev,peak_from_daily} and the catchment's area."
    ),
    "record_check.agrees": (
        "The record of {years} years was routed whole. Its annual levels agree with the curve up to {period:g} years."
    ),
    "record_check.none": "There is no record of inflow that is long enough to check the level curve against.",
    "record_disagrees.other_starts": _DISAGREES
    + (
        "The routed record loses water only through the table's outflow, so it may start its floods at other levels "
        "than the curve does. To check the rest, run again without {--start_level} and {--levels}."
    ),
    "record_disagrees.routed_starts": _DISAGREES
    + "Look at the inflow's frequency curve, and try another duration with {--critical_duration}.",
    "route_start": (
        "The pool starts at {levels:list3}, the highest at which its outflow is no more than the first inflow. Set "
        "another with {--start_level}."
    ),
    "season_unknown": (
        "The floods have no dates, so each month is taken to be as likely, and its levels count alike. Give the "
        "months' chances with {--seasonality}."
    ),
    "starting_level.full": (
        "Every flood starts at {usual}, the highest level without outflow or else the table's first. Set another with "
        "{--start_level} or {--levels}."
    ),
    "starting_level.given": "Every flood starts at {usual}, as it was given.",
    "starting_level.levels": (
        "A flood starts at the recorded level of any day of its month. The median is {usual}, and nine in ten lie "
        "between {low} and {high}."
    ),
    "starting_level.record": (
        "A flood starts where the routed record stood at the onset of some year's flood. The median is {usual}, and "
        "nine in ten lie between {low} and {high}. No water is drawn off but the table's outflow: for a reservoir that "
        "is drawn down, give {--levels}."
    ),
    "step_hides_durations": (
        "A step of {step_h:.4g} h cannot show the floods of {durations:hours} exactly. Set {--step} so that it divides "
        "every duration."
    ),
    "step_too_long": (
        "Steps of {step_h:.4g} h give a peak outflow that is {error:+.1%} off the exact one. Leave out {--step}, "
        "unless you are repeating another program's result."
    ),
    "still_rising": "The pool is still rising when the hydrograph ends, so its peak comes later. Add the falling limb.",
    "too_coarse": (
        "Daily means are too coarse for this reservoir. From {period:,.10g} years its outflow follows the inflow "
        "within a day, and at the quickest in {response_h:.2g} h, so it feels a peak that they hide. Its levels and "
        "outflows are then too low, on quick rivers by up to half. Use a sub-daily record, or hourly floods with "
        "{--shapes}."
    ),
}
CODES = frozenset(kind.partition(".")[0] for kind in MESSAGES)
