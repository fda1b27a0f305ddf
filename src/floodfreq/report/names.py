"""The models' names for readers, and the publications behind them."""

from floodfreq.atsite.models import BAYES, LIKELIHOOD, LMOMENTS, MODELS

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

_THESIS = "Barna, D. M. (2024). Flood frequency analysis at multiple durations. Doctoral thesis, University of Oslo."
_FLOODGAM = (
    "Barna, D. M., Engeland, K., Kneib, T., Thorarinsdottir, T. L. and Xu, C.-Y. Regional median flood estimation with "
    "generalized additive models: model selection across durations."
)
_HOSKING = "Hosking, J. R. M. and Wallis, J. R. (1997). Regional Frequency Analysis. Cambridge University Press."
_COLES = "Coles, S. (2001). An Introduction to Statistical Modeling of Extreme Values. Springer."
_REFERENCES = {
    _THESIS: "gev gev_isotonic gev_quantile_selection javelle double_delta qdf_mixture prt qrt regional_qdf",
    _FLOODGAM: "gam loglinear xgboost",
    _HOSKING: " ".join(["index_flood", *(code for code, model in MODELS.items() if model.method == LMOMENTS)]),
    _COLES: "gev_mle gumbel pot pot_mle gev_trend gev_trend_mle",
    "England, J. F. and others (2019). Guidelines for Determining Flood Flow Frequency, Bulletin 17C. U.S. Geological "
    "Survey, Techniques and Methods 4-B5.": "bulletin17c",
    "Thorarinsdottir, T. L., Hellton, K. H., Steinbakk, G. H., Schlichting, L. and Engeland, K. (2018). Bayesian "
    "regional flood frequency analysis for large catchments. Water Resources Research 54.": (
        "hierarchical hierarchical_scale_free"
    ),
    "Rasmussen, C. E. and Williams, C. K. I. (2006). Gaussian Processes for Machine Learning. MIT Press.": "ensemble",
    "Filipova, V. and others. The discussion paper on stochastic PQRUT, an event-based method of flood estimation.": (
        "stochastic_pqrut design_event"
    ),
    "Johansen, S. S. (2004). Bivariate frequency analysis of flood characteristics in Glomma and Gudbrandsdalslågen. "
    "Thesis, University of Oslo.": "logistic asymmetric_logistic bilogistic lognormal",
    "Fuller, W. E. (1914). Flood flows. Transactions of the American Society of Civil Engineers 77.": "fuller",
    "Sangal, B. P. (1983). Practical method of estimating peak flow. Journal of Hydraulic Engineering 109.": "sangal",
}
REFERENCES = {code: reference for reference, codes in _REFERENCES.items() for code in codes.split()}


def the(code: str) -> str:
    """As in "the index-flood method". A model that has no plain name keeps its own."""
    return f"the {NAMES[code]}" if code in NAMES else code


def with_code(code: str) -> str:
    return the(code) if NAMES.get(code, code) == code else f"{the(code)} ({code})"


def label(code: str) -> str:
    """For a table or a legend."""
    return NAMES[code][0].upper() + NAMES[code][1:] if code in NAMES else code


def source_text(source: str) -> str:
    """Why a station's design floods are what they are, from the `source` column."""
    model, *others = source.split("+")
    text = f"They come from {with_code(model)}"
    if "history" in others:
        text += ", fitted to the record and its history"
    for region in (name for name in others if name != "history"):
        text += (
            f", weighed with what {with_code(region)} predicts from the other stations. Each counts by how well "
            "it is known. In floodfreq's validation, this beat either alone on unseen floods"
        )
    return f"{text}."
