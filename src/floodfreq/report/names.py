"""The models' names for readers, and where a design flood comes from."""

from floodfreq.atsite.models import BAYES, LIKELIHOOD, LMOMENTS, MODELS
from floodfreq.design.sites.transfer import REGRESSION, TRANSFER
from floodfreq.design.treatments import EXTENSION, HISTORY, RATING, RECORD_PARTS, SEASON, YEARS
from floodfreq.regional.models.registry import MODELS as REGIONAL_MODELS

_DISTRIBUTIONS = {
    "gev": "GEV",
    "glo": "generalised logistic",
    "lp3": "log-Pearson III",
    "pe3": "Pearson III",
    "ln3": "lognormal",
}
_METHODS = {BAYES: "Bayesian {}", LIKELIHOOD: "{} by likelihood", LMOMENTS: "{} by L-moments"}
# Each reads well after "the".
_NAMES = {
    "averaged": "GEV and log-Pearson average",
    "bulletin17c": "Bulletin 17C fit",
    "mixed": "joint curve of the kinds of flood",
    "pot": "Bayesian threshold model",
    "pot_mle": "threshold model by likelihood",
    "gev_trend": "Bayesian GEV with a trend",
    "gev_trend_mle": "GEV with a trend, by likelihood",
    "gumbel": "Gumbel fit",
    "gev_isotonic": "GEV with isotonic durations",
    "gev_quantile_selection": "GEV with selected quantiles",
    "peak_from_daily": "peak from daily floods",
    "fuller": "Fuller formula",
    "sangal": "Sangal formula",
    "javelle": "Javelle model",
    "double_delta": "Double-Delta model",
    "qdf_mixture": "Javelle and Double-Delta mixture",
    "gam": "additive model",
    "loglinear": "log-linear model",
    "xgboost": "boosted-tree model",
    "prt": "parameter regression",
    "qrt": "quantile regression",
    "index_flood": "index-flood method",
    "regional_qdf": "regional duration model",
    "hierarchical": "hierarchical model",
    "hierarchical_scale_free": "scale-free hierarchical model",
    "ensemble": "ensemble",
    "local": "local fit",
    "combined": "combination of record and region",
    "stochastic_pqrut": "stochastic simulation",
    "design_event": "single design storm",
    "logistic": "logistic model",
    "asymmetric_logistic": "asymmetric logistic model",
    "bilogistic": "bilogistic model",
    "lognormal": "lognormal model",
}
NAMES = {
    code: _METHODS[model.method].format(_DISTRIBUTIONS.get(model.distribution, model.distribution))
    for code, model in MODELS.items()
    if model.method in _METHODS
} | _NAMES


def the(code: str) -> str:
    """As in "the index-flood method". A model that has no plain name keeps its own."""
    return f"the {NAMES[code]}" if code in NAMES else code


def with_code(code: str) -> str:
    return the(code) if NAMES.get(code, code) == code else f"{the(code)} ({code})"


def label(code: str) -> str:
    """For a table or a legend."""
    return NAMES[code][0].upper() + NAMES[code][1:] if code in NAMES else code


def site_source_text(model: str) -> str:
    return (
        f"The design floods are the predictive levels of {with_code(model)}. They count the model's own error, which "
        "its estimates leave out."
    )


def is_carried(source: str) -> bool:
    """Whether these are a gauge's design floods, carried to a site on its river."""
    return TRANSFER in source.split("+")


def source_text(source: str) -> str:
    """Why the design floods of a station, or those carried from one, are what they are: from the `source` column."""
    if is_carried(source):
        at_gauge = source_text(source.partition(f"+{TRANSFER}")[0])
        ending = ", and weighed with a regression" if source.endswith(REGRESSION) else ""
        return (
            f"The design floods are the gauge's, carried to the site by the ratio of the areas{ending}. At the gauge, "
            f"{at_gauge[0].lower()}{at_gauge[1:]}"
        )
    model, *others = source.split("+")
    # A hierarchical model has a curve of its own at a gauge.
    if model in REGIONAL_MODELS and not model.startswith("hierarchical"):
        if not others:
            return site_source_text(model)
        return (
            f"The design floods come from {with_code(model)}. The record is too short to fit, and corrects its median."
        )
    text = f"The design floods come from {with_code(model)}"
    if any(part in RECORD_PARTS for part in others):
        record = "the chosen years of the record" if YEARS in others else "the record"
        text += f", fitted to {f'one season of {record}' if SEASON in others else record}"
        text += " and its history" if HISTORY in others else ""
        text += ", extended from a neighbour" if EXTENSION in others else ""
        text += ", with the error of its rating curve" if RATING in others else ""
    for region in (name for name in others if name not in RECORD_PARTS):
        text += (
            f", weighed with what {with_code(region)} predicts from the other stations. Each counts by how well "
            "it is known. In floodfreq's validation, this beat either alone on unseen floods"
        )
    return f"{text}."
