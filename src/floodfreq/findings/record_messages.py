"""The words on a record's years, seasons, populations, rating and neighbour. `wording.py` explains the formats."""

from floodfreq.errors import enumerate_some
from floodfreq.findings.input_messages import Fields, Messages


def _literal(text: str) -> str:
    """The user's own words may hold braces."""
    return text.replace("{", "{{").replace("}", "}}")


def _reason(fields: Fields) -> str:
    if not fields["reason"]:
        return " No reason is given."
    return " The reason: {reason}" + ("" if fields["reason"][-1] in ".!?" else ".")


def _populations(fields: Fields) -> str:
    kinds = []
    for name, count in fields["counts"].items():
        season = f"{fields['seasons'][name]}, " if name in fields["seasons"] else ""
        kinds.append(_literal(f"{name} ({season}{count} years)"))
    rule = "Each is fitted to the annual maxima of its kind, and weighs by its share of the years."
    if fields["is_maximum"]:
        rule = "Each is fitted to its own largest flood of every year, and they are taken as independent."
    return f"{{at}} the model mixed joins the {{distribution}} curves of {enumerate_some(kinds, 12)}. {rule}"


def _who_carries_it(fields: Fields) -> str:
    exact = " It is taken as exact in {exact_years}." if fields["exact_years"] else ""
    return f"{exact} The interval of {{models:list9}} carries this error, as only a Bayesian fit can."


def _rating_factors(fields: Fields) -> str:
    errors = [
        f"{error:.3g}" + (f" in {years}" if years else "") + (f" on the flow above {above:.4g} m³/s" if above else "")
        for error, years, above in fields["ratings"]
    ]
    return (
        "The floods of a rating share an unknown factor, whose logarithm has the standard deviation "
        f"{enumerate_some(errors, 6)}.{_who_carries_it(fields)}"
    )


def _relation(fields: Fields) -> str:
    other = "" if fields["neighbour_duration_h"] == fields["duration_h"] else " (its {neighbour_duration_h:g} h floods)"
    return (
        f"{{at}} station {{neighbour}}{other} extends the record for {{models:list9}}. Their log floods correlate by "
        "{correlation:.2f} in {shared_years} years, and it has {further_years} more"
    )


def _unlabelled(fields: Fields) -> str:
    lacking = "date, so their season" if fields["needs_dates"] else "population, so their kind"
    return f"{{at}} mixed has no fit: the maxima of {{years}} have no {lacking} is unknown."


_YEARS: Messages = {
    "years_chosen": lambda fields: "The years {used} are used. Left out: {left_out}." + _reason(fields),
    "year_excluded": lambda fields: "The year is left out by choice." + _reason(fields),
    "years_absent": "The record has no maximum in {years:list}, which {--exclude_years} names. Check the year.",
    "set_aside.no_chosen_years": (
        "None of its years, {first_year} to {last_year}, is left by {--years} and {--exclude_years}."
    ),
    "history_assumed.earlier": (
        "Its history from {first_year} lies before the chosen years, and still counts. If the river has changed since, "
        "leave it out with {until:--exclude_years}."
    ),
}

_SEASONS: Messages = {
    "season": "These are the floods of {season} alone. A return period counts such seasons.",
    "season.only_observed": (
        "The record has days in {season} only, so the rate of peaks counts each such season as a year, and these are "
        "its floods alone."
    ),
    "season_held": (
        "{at} the season's own fit by {model} exceeds the whole year's at {return_periods:list99} years, and is held "
        "at that. The year's curve may then be too low: compare it with {--populations}."
    ),
    "set_aside.no_season": (
        "It has only the maxima of whole years, which do not give those of {season}. Use a discharge record, monthly "
        "maxima, or a dated table of that season's maxima."
    ),
    "maxima_unused": "Its table of annual maxima does not give the floods of {season}, so only its record is used.",
    "history_unused.season": "Its history does not say which floods came in the season, so the season's fit lacks it.",
    "not_in_region.season": "Left out of the regional models, which describe the floods of the whole year.",
}

_POPULATIONS: Messages = {
    "populations": _populations,
    "two_seasons": (
        "The floods of {heavy} lead in {count} of {years} years, and have a heavier tail than those of {steady} "
        "(p = {p_value:.2g}). One curve may understate the rare floods. Compare the fit with {seasons:--populations}."
    ),
    "maxima_unused.populations": "{at} mixed lacks {years}, for which the record has too few days in every season.",
    "set_aside.population": "{at} mixed has no fit. Of the floods of {population}: {reason}.",
    "set_aside.one_population": "{at} mixed has no fit: all {years} floods are of one population.",
    "set_aside.unlabelled": _unlabelled,
    "low_outliers.population": (
        "{at} mixed knows {count:#flood} of {population} only as below {threshold_m3s:.4g} m³/s."
    ),
    "history_unused.mixed": "{at} mixed takes the gauged floods at face value, without the bounds that some have.",
}

_RATINGS: Messages = {
    "rating_error.factors": _rating_factors,
    "rating_error.draws": lambda fields: (
        "The error of the rating is that of {count} draws of the whole record, which count alike."
        + _who_carries_it(fields)
    ),
    "rating_error.widened": (
        "The interval of {models:list} carries an unknown factor on all floods, whose logarithm has the standard "
        "deviation {error:.3g}."
    ),
    "ratings_unused.model": "The rating is taken as exact in {model}, which can carry only an error on all flows.",
    "ratings_unused": "{at} no rating with an error covers any of its years, so the rating is taken as exact.",
}

_EXTENSIONS: Messages = {
    "extended.bayes": lambda fields: (
        _relation(fields) + ", which are worth about {years_gained:.0f} of this gauge's own. The interval carries "
        "the doubt about the relation and about each missing year."
    ),
    "extended.move3": lambda fields: (
        _relation(fields) + ". MOVE.3 adds {count} years ({added}), which carry moments and are no observed floods."
    ),
    "not_extended.relation": lambda fields: (
        ("The" if fields["duration_h"] is None else "{at} the") + " record is not extended from {neighbour}: {reason}."
    ),
    "not_extended.move3": "{at} bulletin17c is not extended from {neighbour}: {reason}.",
    "not_extended.no_neighbour": (
        "The record is not extended: no longer one shares 10 years with it and correlates by {least:g} or more, "
        "beyond chance."
    ),
}

MESSAGES = _YEARS | _SEASONS | _POPULATIONS | _RATINGS | _EXTENSIONS
