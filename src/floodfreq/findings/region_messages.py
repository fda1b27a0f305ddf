"""The words of what is found in a region and at ungauged sites. `wording.py` explains the formats."""

from floodfreq.errors import enumerate_some
from floodfreq.findings.input_messages import Fields, Messages
from floodfreq.findings.site_messages import not_predicted


def _without_descriptors(fields: Fields) -> str:
    exception = " other than {used_by:list}" if fields["used_by"] else ""
    return f"Left out of the regional models{exception}: {{reason}}."


def _chosen_model(fields: Fields) -> str:
    why = "as asked" if fields["is_asked"] else "the best in cross-validation of those whose descriptors the file has"
    text = (
        f"The model is {{model}}, {why}. Over all durations it has a mean CRPS of {{crps:.3g}} l/s/km², with "
        "{coverage90:.1%} of held-out median floods inside their 90% intervals."
    )
    for index in range(len(fields["better"])):
        better = f"better[{index}]"
        text += f" {{{better}[model]}} ({{{better}[crps]:.3g}}) would need {{{better}[lacking]:list3}}."
    return text


def _not_predicted(fields: Fields) -> str:
    fault = "is missing" if fields["value"] is None else "is {value:g}, for which {predictor} is undefined"
    return not_predicted(f"{{descriptor}} {fault}.", fields)


def _outside_range(fields: Fields) -> str:
    counts = enumerate_some(f"{name} at {count:,}" for name, count in fields["by_descriptor"].items())
    counts = counts.replace("{", "{{").replace("}", "}}")
    return (
        f"Outside the range of the gauged stations: {{count:#site}} ({counts}). Their floods are extrapolations, "
        "which the intervals may not cover; check the units, and see the column outside_range."
    )


def _some_sites(fields: Fields) -> str:
    unnamed = fields["count"] - len(fields["sites"])
    return "{count:#site} ({sites:list}" + (f" and {unnamed} more)" if unnamed else ")")


def _rises_with_duration(fields: Fields) -> str:
    return (
        f"{{model}} fits each duration on its own. At {_some_sites(fields)} a longer duration gets a larger flood, "
        "which is not physical. The floods of ensemble never do."
    )


def _missing_descriptors(fields: Fields) -> str:
    advice = " Knowing {most_helpful} would help most." if fields["most_helpful"] else ""
    return (
        f"At {_some_sites(fields)}, {{missing_count}} of the {{descriptors}} descriptors are missing "
        "({missing:list8}). The floods rest on the others, with wider intervals." + advice
    )


def _design_with_predictive(fields: Fields) -> str:
    text = (
        "The design flood, in the columns design_m3s and design_lskm2, is the predictive level: it also counts the "
        "model's own error. The true flood is as likely above the estimate as below it, so do not design with that."
    )
    if fields["exceeded"]:
        text += (
            " At held-out gauges, over all durations, floods exceeded the 100-year estimate {exceeded[0]:.1f} times in "
            "a hundred years, and the design flood {exceeded[1]:.1f} times."
        )
    return text


_STATIONS: Messages = {
    "counted_twice": (
        "The stored {model} has learnt from this station and cannot leave it out, so combined and the design floods "
        "rest on the record alone. Use the study's own design_floods, or an ensemble of release 0.3.0 or later."
    ),
    "not_in_region.floods": "Left out of the regional models at {duration_h:g} h: {reason}.",
    "not_in_region.descriptors": _without_descriptors,
    "regional": "{note}",
    "sources_disagree": (
        "At {duration_h:g} h the record's median is {ratio:.2g} times the regional one, beyond chance. Check the "
        "units, area and descriptors. A record that is long enough to fit stands alone in combined."
    ),
    "zero_flow_years.hierarchical": (
        "The maximum is zero. hierarchical leaves it out of the GEV, and allows for the chance of a dry year."
    ),
}

_SITES: Messages = {
    "descriptors_missing.listed": _missing_descriptors,
    "descriptors_missing.others": "Descriptors are missing at {count:#other site} too. See them with {--explain}.",
    "design_level": _design_with_predictive,
    "encoding_guessed.sites": "The names were read as {encoding}. If they are wrong, save the file as UTF-8.",
    "model_chosen.compared": _chosen_model,
    "model_chosen.not_compared": "The model is {model}. It has not been compared with others by cross-validation.",
    "names_repeat": "Some names repeat, such as {example}. The column site_label numbers them in the file's order.",
    "no_area": "There is no area_km2 for {count:#site}, whose floods are therefore in l/s/km² only.",
    "no_coordinates": "Without {columns[0]} and {columns[1]}, nearby gauges cannot help at {count:#site}.",
    "no_subregion": "Without the column {column}, the growth curve is that of all regions together.",
    "not_predicted": _not_predicted,
    "outside_range": _outside_range,
    "rises_with_duration": _rises_with_duration,
    "synthetic": "The study's data are synthetic. Use no number for design.",
}

MESSAGES = _STATIONS | _SITES
