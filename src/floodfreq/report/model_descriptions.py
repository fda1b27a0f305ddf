"""What each model does, in a sentence for the paragraphs on methods."""

from typing import NamedTuple

from floodfreq.atsite.models import BAYES, LIKELIHOOD, LMOMENTS, MODELS
from floodfreq.report import references


class Description(NamedTuple):
    """`text` follows the model's name. A model of floodfreq's own may have no `reference`."""

    text: str
    reference: str | None = None


_DISTRIBUTIONS = {
    "gev": "the generalised extreme value (GEV) distribution",
    "glo": "the generalised logistic distribution",
    "lp3": "the log-Pearson type III distribution",
    "pe3": "the Pearson type III distribution",
    "ln3": "the lognormal distribution with three parameters",
}
_FITTING = {
    BAYES: Description("with a prior on its shape, and takes its intervals from the posterior", references.HOSKING),
    LIKELIHOOD: Description("by maximum likelihood", references.COLES),
    LMOMENTS: Description("by matching their L-moments, with bootstrap intervals", references.HOSKING),
}
_BY_DISTRIBUTION = {
    code: Description(
        f"fits {_DISTRIBUTIONS.get(model.distribution, model.distribution)} to a station's annual maxima "
        f"{_FITTING[model.method].text}",
        references.THESIS if code == "gev" else _FITTING[model.method].reference,
    )
    for code, model in MODELS.items()
    if model.method in _FITTING
}
_AT_GAUGES = {
    "gumbel": Description("is a GEV whose shape is zero, fitted by maximum likelihood", references.COLES),
    "averaged": Description("mixes the Bayesian fits of those two distributions in equal parts"),
    "bulletin17c": Description(
        "fits the log-Pearson type III distribution by expected moments, which allow for history and low outliers",
        references.BULLETIN_17C,
    ),
    "mixed": Description(
        "joins a Bayesian fit to each kind of flood. Where each kind has its maximum of every year, their chances of "
        "staying below a flood are multiplied. Where the annual maxima are split by kind, they are weighed by their "
        "shares of the years"
    ),
    "pot": Description(
        "fits a generalised Pareto distribution to all independent peaks over a threshold, with a prior on its shape",
        references.COLES,
    ),
    "pot_mle": Description(
        "fits a generalised Pareto distribution to all independent peaks over a threshold", references.COLES
    ),
    "gev_trend": Description("lets the GEV change with the year or with covariates", references.COLES),
    "gev_trend_mle": Description("lets the GEV change with the year or with covariates", references.COLES),
    "gev_isotonic": Description(
        "moves the Bayesian GEV's floods as little as is needed so that none rises with duration", references.THESIS
    ),
    "gev_quantile_selection": Description(
        "takes for each duration one posterior quantile of the Bayesian GEV, so that no flood rises with duration",
        references.THESIS,
    ),
    "peak_from_daily": Description(
        "multiplies the daily floods by a ratio from a regression on the area and on the size and spread of the floods"
    ),
    "fuller": Description("multiplies the daily floods by a ratio that falls with the area", references.FULLER),
    "sangal": Description("estimates a flood's peak from the daily means of three days", references.SANGAL),
    "javelle": Description("fits all durations at once, with one growth curve for all", references.JAVELLE),
    "double_delta": Description(
        "fits all durations at once, and lets the growth curves of the short ones be steeper", references.QDF
    ),
    "qdf_mixture": Description("averages those two models by their posterior probabilities", references.QDF),
    "local": Description(
        "is a Bayesian GEV for a record of 50 years or more, and a Gumbel distribution for a shorter one",
        references.HIERARCHICAL,
    ),
    "combined": Description("weighs the station's own curve and the regional model's by how well each is known"),
    "stochastic_pqrut": Description(
        "routes random storms, on random snow and soil conditions, through a simple model of runoff", references.PQRUT
    ),
    "design_event": Description(
        "routes one storm of the given return period over saturated soil, and has no interval", references.PQRUT
    ),
}
_REGIONAL = {
    "gam": Description(
        "gives the median flood a smooth curve in each descriptor, and all sites one growth curve", references.FLOODGAM
    ),
    "loglinear": Description(
        "gives the log of the median flood a straight line in each descriptor, and all sites one growth curve",
        references.FLOODGAM,
    ),
    "xgboost": Description(
        "predicts the median flood by a sum of regression trees, and gives all sites one growth curve",
        references.BOOSTING,
    ),
    "prt": Description("has an additive model for each of the three parameters of the GEV", references.THESIS),
    "qrt": Description("has an additive model for the flood of each return period", references.THESIS),
    "index_flood": Description(
        "multiplies a regression for the median flood by a growth curve from the region's L-moments", references.HOSKING
    ),
    "regional_qdf": Description(
        "has regressions for the median peak and for its fall with duration, and one growth curve", references.THESIS
    ),
    "hierarchical": Description(
        "gives each station a GEV whose parameters are linear in the descriptors, plus an effect of the site",
        references.HIERARCHICAL,
    ),
    "hierarchical_scale_free": Description(
        "is the hierarchical model with parameters that do not depend on the unit of the floods",
        references.HIERARCHICAL,
    ),
    "ensemble": Description(
        "averages several Gaussian processes, which predict a site from the stations that are like it or near it",
        references.GAUSSIAN_PROCESSES,
    ),
}
_JOINT = {
    "logistic": Description("joins two GEV distributions by one parameter of dependence", references.JOHANSEN),
    "asymmetric_logistic": Description(
        "joins two GEV distributions, and lets a part of each be independent", references.JOHANSEN
    ),
    "bilogistic": Description("has a parameter of dependence for each of the two variables", references.JOHANSEN),
    "lognormal": Description("takes the logarithms of both variables as jointly normal", references.JOHANSEN),
}
DESCRIPTIONS = _BY_DISTRIBUTION | _AT_GAUGES | _REGIONAL | _JOINT
