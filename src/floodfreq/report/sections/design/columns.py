"""The names of the fields in each place's data. The page holds rows without names, and study.js puts these back."""

from floodfreq.atsite.bulletin17c.results import COLUMNS as BULLETIN_17C_COLUMNS
from floodfreq.curves.table import FLOOD_COLUMNS

# The result tables whose rows a station has for each duration.
BY_DURATION = {
    "plotting_positions": ["year", "kind", "discharge_m3s", "lower_m3s", "upper_m3s", "aep"],
    "small_floods": ["year"],
    "excluded_years": ["year", "discharge_m3s"],
    "extended_years": ["year", "discharge_m3s"],
    "population_maxima": ["population", "year", "discharge_m3s"],
    "population_levels": ["population", "return_period", *FLOOD_COLUMNS],
    "interval_sources": ["model", "return_period", "source", "lower_m3s", "upper_m3s", "share"],
    "rating_factors": ["model", "rating", "error", "factor", "lower", "upper"],
    "perception_thresholds": ["first_year", "last_year", "threshold_m3s"],
    "goodness_of_fit": ["model", "anderson_darling", "upper_tail", "kolmogorov_smirnov", "aic"],
    "flood_rarity": ["model", "discharge_m3s", "return_period", "lower", "upper"],
    "change_tests": ["test", "year", "before_m3s", "after_m3s", "false_discovery_rate"],
    "trend_levels": ["model", "year", "return_period", *FLOOD_COLUMNS],
    "design_life": "model first_year last_year discharge_m3s return_period chance lower upper steady_chance".split(),
    "threshold_choices": ["threshold_m3s", "reason"],
    "threshold_checks": [
        *"threshold_m3s mean_excess_m3s mean_excess_se_m3s shape shape_lower shape_upper".split(),
        *"flood100_m3s flood100_lower_m3s flood100_upper_m3s dispersion".split(),
    ],
    **{name: columns for name, columns in BULLETIN_17C_COLUMNS.items() if name != "bulletin17c_flows"},
}
# The rows that a place has whatever the duration.
BY_PLACE = {
    "history": ["first_year", "last_year", "lower_m3s", "upper_m3s", "threshold_m3s"],
    "coverage": ["year", "days", "subdaily_days", "used"],
    "ratios": ["model", "return_period", "ratio", "lower", "upper"],
    "neighbours": ["neighbour", "shared_years", "further_years", "correlation", "years_gained", "is_usable"],
    "treatments": ["duration_h", "text"],
    "findings": ["year", "finding", "detail", "is_left_out"],
    "explanation": ["duration_h", "kind", "name", "value", "typical", "effect_pct", "area_km2", "years", "distance_km"],
    "descriptors": ["name", "value"],
}
# Their values are positions in the list of texts.
_TEXT_FIELDS = {
    "findings": ["finding", "detail"],
    "explanation": ["kind", "name"],
    "descriptors": ["name"],
    "treatments": ["text"],
}
# A curve is a list for each of these, with a value for each return period. At a gauge the estimate is left empty.
# Only a site that takes a gauge's floods has a predictive level apart from its design flood.
DESIGN_CURVE = ["design", "lower", "upper", "estimate", "climate_design", "cautions", "predictive"]


def field_names() -> dict[str, object]:
    """Without `_m3s`, since the page has its floods in the output unit."""

    def bare(columns: list[str]) -> list[str]:
        return [name.removesuffix("_m3s") for name in columns]

    return {
        "byDuration": {name: bare(columns) for name, columns in BY_DURATION.items()},
        "byPlace": {name: bare(columns) for name, columns in BY_PLACE.items()},
        "texts": _TEXT_FIELDS,
        "designCurve": DESIGN_CURVE,
        "modelCurve": bare(FLOOD_COLUMNS),
        "maxima": ["year_steps", "floods"],
        "gev": ["median", "beta", "xi", "ess"],
    }
