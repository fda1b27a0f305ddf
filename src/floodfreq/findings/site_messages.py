"""The words of what is found at a site on a gauged river, or in a ready-made region. `wording.py` has the formats."""

from collections.abc import Callable

from floodfreq.findings.input_messages import Fields, Messages

_EXPONENTS = {
    "given": "as it was given",
    "region": "the region's own",
    "usual": "as on Australian rivers. Daily floods in wetter lands are nearer 0.85, and {--area_exponent} sets it",
}


def _transferred(fields: Fields) -> str:
    return (
        "The site “{site}” has {site_area_km2:,g} km², and the gauge {gauge_area_km2:,g}. The site's floods are the "
        "gauge's times {factor:.3g}, and their intervals include the error of that transfer, which is {log_sd:.2f} in "
        "the logarithm. The exponent of the area is {area_exponent:.3g}, " + _EXPONENTS[fields["exponent_source"]] + "."
    )


def not_predicted(reason: str, fields: Fields) -> str:
    """A site that was described by options has no line."""
    if "line" in fields:
        return "{file}, line {line}: {site} is not predicted, as " + reason
    return "The site cannot be predicted, as " + reason


def _because(reason: str) -> Callable[[Fields], str]:
    return lambda fields: not_predicted(reason, fields)


def _far_place(fields: Fields) -> str:
    advice = "Give the longitude and then the latitude, in degrees, with west and south negative."
    if fields["meant"]:
        advice += " Did you mean {meant[0][0]:g},{meant[0][1]:g}?"
    return not_predicted(
        "{place[0]:g},{place[1]:g} lies outside the region {region}: over {farthest_km:g} km from all its gauges. They "
        "lie at longitudes {extent[0][0]:.0f} to {extent[0][1]:.0f} and latitudes {extent[1][0]:.0f} to "
        "{extent[1][1]:.0f}. " + advice,
        fields,
    )


_REASONS = {
    "far_area": (
        "its area of {area_km2:,g} km² is far outside the region {region}, whose gauges have {limits[0]:,.3g} to "
        "{limits[1]:,.0f} km². Check that it is in km², or use a method for such catchments."
    ),
    "no_area": "the region {region} needs its area_km2.",
    "unknown_gauge": "the region has no gauge '{gauge}'. {advice}",
    "unusable_gauge": "its gauge {gauge} has no design floods of whole years, or no area. Name another, or none.",
}
_NOT_USED = "{site} rests on the region alone, and not on its gauge {gauge}: "

MESSAGES: Messages = {
    "areas_differ": (
        "The site “{site}” has {ratio:.2g} times the gauge's area. The transfer is doubtful so far from the gauge, "
        "since tributaries and lakes may change the floods. Compare it with a regional estimate."
    ),
    "gauge_column_unread": "The column {column} is not read. If it names a gauge on the site's river, call it gauge.",
    "gauge_far_away": (
        "{site} lies {distance_km:,.0f} km from its gauge {gauge}, which is far for catchments of their size. Check "
        "that they are on one river."
    ),
    "gauge_nearby": (
        "The gauge {gauge} is {distance_km:.0f} km from {site}, and drains {area_km2:,.4g} km². If it is on the same "
        "river, name it with {--gauge} or in a column gauge."
    ),
    "gauge_not_used.no_area": _NOT_USED + "the site has no area_km2.",
    "gauge_not_used.no_curve": _NOT_USED + "that has no whole curve at the region's durations.",
    "gauge_not_used.too_far": _NOT_USED
    + "it has {ratio:.2g} times that area, and the limit is a factor of {largest:g}.",
    "gauge_weighed": (
        "{site} has {ratio:.3g} times the area of the gauge {gauge} on its river. The gauge's design floods, carried "
        "by that ratio to the power {exponent:.2f}, have a weight of {weight:.0%}, and the region has the rest."
    ),
    "model_chosen.ready": (
        "The model is the {model} of the ready-made region {region}. {stands_for} It is no national method, and does "
        "not replace one that is prescribed. Data: {credit}."
    ),
    "not_predicted.far_place": _far_place,
    **{f"not_predicted.{case}": _because(reason) for case, reason in _REASONS.items()},
    "set_aside.no_transfer": "It has no design floods to carry to its site, which is left out.",
    "site_peaks": (
        "The region has daily floods. The peaks, at duration 0, are those times the ratio of peak_from_daily, whose "
        "error is in their intervals and design floods. Size a culvert or a bridge with the peak."
    ),
    "site_regression.alone": (
        "The site's area is not within half of the gauge's, so the USGS's rule takes the given regression alone, as "
        "floods of {duration_h:g} h. Its log error is taken as {log_sd:g}."
    ),
    "site_regression.weighed": (
        "The carried floods are then weighed with the given regression, as the USGS does. That has a weight of "
        "{weight:.0%}, and is taken to give floods of {duration_h:g} h with a log error of {log_sd:g}."
    ),
    "transfer_margin": (
        "Because of the transfer's error, carried floods are exceeded more often than their return periods say. "
        "Counting it in raises the {return_period:,g}-year flood by {margin:.0%}. The site's design floods have that "
        "level in the column predictive_m3s: use it unless the plain transfer is prescribed."
    ),
    "transferred": _transferred,
}
