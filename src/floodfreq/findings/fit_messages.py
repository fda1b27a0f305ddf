"""The words of what is found in fitting a gauged site. `wording.py` explains the formats."""

from floodfreq.findings.input_messages import Fields, Messages

_LOW_OUTLIER_RULES = {
    "multiple_grubbs_beck": "the multiple Grubbs-Beck test finds",
    "single_grubbs_beck": "half the years are dry, and the single Grubbs-Beck test finds",
    "fixed": "the chosen threshold sets apart",
    "none": "the dry years are",
}
_STATE_HISTORY = "State the period and its threshold with {--history}."


def _low_outliers(fields: Fields) -> str:
    return f"{{at}} {_LOW_OUTLIER_RULES[fields['rule']]} {{count:#low outlier}} below {{threshold_m3s:.4g}} m³/s."


def _unfit_sample(fields: Fields) -> str:
    censoring = " Only floods of known size count." if fields["is_censored"] else ""
    return "No fit at {duration_h:g} h: {reason}." + censoring


def _failed_fit(fields: Fields) -> str:
    where = "" if fields["duration_h"] is None else " at {duration_h:g} h"
    return f"The fit of {{model}}{where} failed, and is left out. The cause: {{error}}."


def _contradicted_prior(fields: Fields) -> str:
    advice = "too low. Compare another distribution."
    if fields["likeliest_shape"] <= fields["shape"]:
        advice = "too high. Do not lower them on this ground alone: a record can lack large floods by chance."
    return (
        "{at} the floods contradict the prior of {model}. The large floods alone give the shape "
        "{likeliest_shape:.2f}, and the fit has {shape:.2f}, so its rare floods may be " + advice
    )


def _crossing(fields: Fields) -> str:
    where = " among {crossed_h:hours}, first at {first_period:g} years" if fields["crossed_h"] else ""
    text = f"The separate curves cross{where}; {{model}} moves them by up to {{largest_move_pct:.1f}}%."
    if fields["fell_back"]:
        text += " No posterior quantiles are consistent, so it uses isotonic regression."
    return text


def _unlikely_history(fields: Fields) -> str:
    cause = "floods are missing from the list" if fields["has_too_few"] else "the period was longer"
    return (
        "{at} the history has {floods:#flood} above {threshold_m3s:.4g} m³/s in {years} years, and the gauge "
        f"{{gauged_floods}} in {{gauged_years}}. That is beyond chance. Perhaps {cause}, or the river has changed."
    )


def _trend_fit(fields: Fields) -> str:
    verdict = "is significant" if fields["is_significant"] else "is not significant, so a steady model may serve better"
    return (
        f"{{at}} gev_trend gives the floods of {{level_year}}. The change with {{terms}} {verdict} (likelihood ratio, "
        "p = {p_value:.2g})."
    )


def _too_few_durations(fields: Fields) -> str:
    listed = " ({label} h)" if fields["count"] else ""
    return f"No fit of {{model}}: it has {{count:#usable duration}}{listed}, and needs {{needed}}."


def _rare_in_simulation(fields: Fields) -> str:
    often = "once in {once_in:,.0f}" if fields["once_in"] else "in none of {simulated_years:,}"
    return (
        f"The largest observed 1 h flood came within {{years:.0f}} years but is simulated {often}, so the rare floods "
        "may be too low. {cause}"
    )


_STEADY: Messages = {
    "default_prior": "{at} the scale-free prior is used, as the published one needs an area.",
    "durations_cross": _crossing,
    "estimate_on_bound": (
        "{at} the estimate of {model} at {return_periods:list99} years would lie outside its interval, so the two "
        "were made to meet. The record says little of these floods; go by the interval."
    ),
    "unbounded": (
        "{at} the record cannot bound the floods of {model} at {return_periods:list99} years: a limit differs from "
        "the estimate by a factor of over 20. Use a Bayesian model such as gev, or add history or a region."
    ),
    "extreme_shape.against_prior": _contradicted_prior,
    "extreme_shape.implausible": "{at} {model} gives the shape {shape:.2f}, so its rare floods are unreliable.",
    "low_outliers.flagged": lambda fields: (
        _low_outliers(fields)
        + " In a fit to all floods they can steer the rare ones, which {--low_outliers=censor} prevents."
    ),
    "low_outliers.censored": lambda fields: _low_outliers(fields) + " The fits know only that they were below it.",
    "no_maximum": (
        "{at} the likelihood of {model} has no maximum for these floods. Use {distribution} or {distribution}_lmoments."
    ),
    "not_converged.few_samples": "{at} {model} has only {samples:.0f} effective samples; do not rely on it.",
    "small_floods": (
        "{at} gev counts the smallest {count} of {years} floods only as below {threshold_m3s:.4g} m³/s, so that the "
        "large ones steer its tail. With {--fit_to=all}, all count alike."
    ),
    "set_aside.unfit_sample": _unfit_sample,
    "set_aside.unfit_for_model": "{at} {model} has no fit: {reason}.",
    "set_aside.failed": _failed_fit,
    "zero_flow_years.in_sample": (
        "{at} {dry_years} of {years} years had no flow. The distribution describes the other years, and the return "
        "levels allow for the chance of a dry year."
    ),
}

_HISTORY: Messages = {
    "history_assumed.duration": (
        "The history names no duration, so it joins the shortest, {shortest_h:g} h, alone. A column duration_h gives "
        "floods for the others."
    ),
    "history_assumed.largest": "{at} the history has several floods in this year. The largest counts.",
    "history_assumed.threshold": (
        "{at} no threshold is given for {first_year} to {last_year}, so every flood of {threshold_m3s:.4g} m³/s or "
        "more in those years is taken to be listed. " + _STATE_HISTORY
    ),
    "history_conflict.replaces": "{at} the flood in the history takes the place of the gauged {gauged_m3s:.4g} m³/s.",
    "history_conflict.far_above": (
        "{at} the history reaches {historic_m3s:.4g} m³/s, and the gauge only {gauged_m3s:.4g}. Check its unit."
    ),
    "history_conflict.unlikely": _unlikely_history,
    "history_unused.duration": (
        "Its history of {duration_h:g} h is not used, as it has no gauged floods of that duration."
    ),
    "history_unused.incomplete": (
        "{at} the floods of {first_year} to {last_year} are left out. The gauge has so many as large that they cannot "
        "be all of that period's. " + _STATE_HISTORY
    ),
    "history_unused.lmoments": (
        "{at} {model} takes the gauged floods at face value. L-moments can use neither history nor censoring."
    ),
    "history_unused.models": "Its history does not enter {models:list}: only gauged years do.",
}

_BULLETIN_17C: Messages = {
    "extreme_shape.lowest_skew": "{at} bulletin17c holds the skew at its lowest value, {skew}.",
    "extreme_shape.above_bound": (
        "{at} the flood of {flood_m3s:.4g} m³/s lies above the upper bound of bulletin17c's curve."
    ),
    "history_assumed.as_gauged": (
        "{at} bulletin17c fits the historic floods of {years:list} as ordinary years, as PeakFQ does where no "
        "perception threshold is given. That raises the curve. State their period and threshold."
    ),
    "low_outliers.bulletin17c": lambda fields: (
        _low_outliers(fields) + " bulletin17c knows only that they were below it."
    ),
    "regulated_peak": (
        "The peak is coded as regulated or urbanised, so bulletin17c leaves it out, as PeakFQ does. With "
        "{--keep=regulated} it is an ordinary year."
    ),
    "zero_flow_years.bulletin17c": (
        "{at} {dry_years} of {years} years had no flow, so a flood of under {return_period:.2g} years is zero. "
        "bulletin17c takes those years as small floods, which can also make its rare floods far too high. Compare gev."
    ),
    "set_aside.all_regulated": "bulletin17c has no fit: every peak is regulated.",
    "set_aside.bulletin17c": "bulletin17c has no fit at {duration_h:g} h: {reason}.",
    "short_record.bulletin17c": "{at} Bulletin 17C is meant for {needed} gauged years or more, and there are {years}.",
    "station_skew": (
        "{at} bulletin17c uses the station's own skew. The Bulletin recommends weighting it with a regional skew: "
        "give {--regional_skew} and its error."
    ),
}

_THRESHOLDS_AND_TRENDS: Messages = {
    "below_threshold": "{at} floods of under {return_period:.2g} years lie below the threshold, where pot has no data.",
    "clustered_peaks": (
        "{at} the yearly counts of peaks vary {dispersion:.1f} times as much as by chance. Floods may not be "
        "independent, and the frequent ones may be too high. Try a longer separation."
    ),
    "covariate_missing": "{at} gev_trend leaves out {years:list}, which lack a covariate.",
    "set_aside.short_for_pot": "{at} pot has no fit: only {years:.1f} years are observed, and it needs {needed}.",
    "set_aside.few_peaks": (
        "{at} pot has no fit: there are {peaks:#peak} above {threshold_m3s:.4g} m³/s, and it needs {needed} that "
        "differ. Lower the threshold."
    ),
    "set_aside.no_record": (
        "pot has no fit: it needs a discharge record or a list of peaks, and there are only annual maxima."
    ),
    "threshold": "{at} pot has {peaks} peaks in {years:.1f} observed years. {reason}",
    "trend_extrapolated": (
        "{at} gev_trend carries its straight line in {terms} beyond the record, to {last_year}. The record cannot "
        "show that the change goes on, and the intervals assume that it does."
    ),
    "trend_fit": _trend_fit,
    "uneven_seasons": "{at} the record often lacks {months:list12}, so the rate of peaks may be biased.",
}

_DURATIONS: Messages = {
    "duration_extrapolated.qdf": "The QDF floods of {label} h are extrapolated from {shortest_h:g} h and longer.",
    "duration_extrapolated.ratio": (
        "{model} takes the {return_period:g}-year peak as {ratio:.2f} times the daily flood."
    ),
    "duration_extrapolated.unlike": "The river is unlike those that {model} was fitted to.",
    "not_converged.chains": "The chains of {model} on {label} h have not converged; do not rely on it.",
    "poor_qdf_fit": "{at} the 100-year flood of {model} is {error_pct:.0f}% from a separate GEV's.",
    "set_aside.no_daily_floods": "No peak from daily floods: it needs {needed} years at 24 h.",
    "set_aside.no_daily_record": "{model} has no fit: it needs a daily record, not only maxima.",
    "set_aside.no_area": "{model} has no fit: it needs the catchment's area.",
    "too_few_durations": _too_few_durations,
}

_SIMULATION: Messages = {
    "few_floods": "{season} has few events, so the states before both floods and storms are used.",
    "modelled_states": "From floodfreq's built-in snow and soil model, which is not calibrated: {states:list}.",
    "poor_calibration": "The reservoir reaches a KGE of only {efficiency:.2f} on observed floods.",
    "simulation_limit.whole_hours": "The simulation has steps of an hour, and leaves out {duration_h:g} h.",
    "simulation_limit.uncalibrated": "The parameters are not calibrated here, and the intervals leave out their error.",
    "simulation_limit.no_temperature": "No temperature is given, so all precipitation is taken as rain.",
    "simulation_limit.daily_rain": "Without hourly precipitation each day's rain is even, so the peaks are too low.",
    "simulation_limit.large_area": "PQRUT has no channel routing, and was tested only up to {largest_km2} km².",
    "simulation_misfit.outside": (
        "At {return_periods:list99} years the simulated 1 h flood is {ratio:.2f} times the gauge's, outside its 95% "
        "interval. {cause}"
    ),
    "simulation_misfit.largest": _rare_in_simulation,
}

_BIVARIATE: Messages = {
    "event_dropped": "The year has no event: {reason}.",
    "event_test": (
        "The {test} test of the {variable} is significant (p = {p_value:.2g}), and the models assume steady, "
        "independent years."
    ),
    "negative_dependence": (
        "The pair {pair} is negatively related (rank correlation {correlation:.2f}). No extreme-value model can be, "
        "so only lognormal is fitted."
    ),
    "tail_dependence.understated": (
        "The extremes of {pair} may come together (η = {eta:.2f}), so {model} may understate how often both are "
        "high. Compare the other models."
    ),
    "tail_dependence.overstated": (
        "The extremes of {pair} seem independent (η = {eta:.2f}), so {model} may overstate how often both are high. "
        "Compare the other models."
    ),
}

MESSAGES = _STEADY | _HISTORY | _BULLETIN_17C | _THRESHOLDS_AND_TRENDS | _DURATIONS | _SIMULATION | _BIVARIATE
