"""Colours and number formats, the same in every figure and table."""

import math
import zlib
from collections.abc import Iterable, Sequence

# Okabe and Ito's palette and some of Tol's colours, which colour-blind readers can tell apart.
MODEL_COLOURS = {
    "gev": "#0072B2",
    "gev_mle": "#E69F00",
    "gev_lmoments": "#009E73",
    "gumbel": "#CC79A7",
    "glo": "#117733",
    "lp3": "#AA4499",
    "pe3": "#999933",
    "ln3": "#44AA99",
    "averaged": "#661100",
    "gev_isotonic": "#56B4E9",
    "gev_quantile_selection": "#999999",
    "javelle": "#882255",
    "double_delta": "#D55E00",
    "qdf_mixture": "#332288",
    "gam": "#0072B2",
    "loglinear": "#D55E00",
    "xgboost": "#44AA99",
    "prt": "#CC79A7",
    "qrt": "#E69F00",
    "index_flood": "#999999",
    "regional_qdf": "#56B4E9",
    "hierarchical": "#117733",
    "hierarchical_scale_free": "#AA4499",
    "ensemble": "#332288",
    "combined": "#D55E00",
    "stochastic_pqrut": "#D55E00",
    "design_event": "#332288",
    "logistic": "#0072B2",
    "asymmetric_logistic": "#E69F00",
    "bilogistic": "#117733",
    "lognormal": "#882255",
    "bulletin17c": "#882255",
    "local": "#999933",
    "mixed": "#222222",
}
DESIGN_COLOUR = "#0072B2"
_SPARE_COLOURS = ("#555555", "#44AA99", "#117733", "#AA4499", "#999933", "#661100", "#6699CC")
# Steps along the viridis scale, dark for short durations.
_DURATION_SCALE = ("#440154", "#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39")


# For regions, seasons and the like.
GROUP_COLOURS = ("#009E73", "#CC79A7", "#E69F00", "#0072B2", "#D55E00", "#56B4E9", "#882255", "#999999")


def model_colour(model: str) -> str:
    """A model without a colour of its own still gets the same one everywhere."""
    return MODEL_COLOURS.get(model) or _SPARE_COLOURS[zlib.crc32(model.encode()) % len(_SPARE_COLOURS)]


def duration_colours(durations: Sequence[float]) -> dict[float, str]:
    last = max(len(durations) - 1, 2)
    steps = len(_DURATION_SCALE) - 1
    return {duration: _DURATION_SCALE[round(rank * steps / last)] for rank, duration in enumerate(sorted(durations))}


def duration_label(hours: float) -> str:
    return "peak" if hours == 0 else f"{hours:g}\xa0h"


def three_digits(value: float) -> str:
    """1,230 and 12.3 and 0.0123."""
    if not math.isfinite(value):
        return "–"
    if abs(value) >= 1e9 or 0 < abs(value) < 1e-6:
        return f"{value:.3g}"
    rounded = float(f"{value:.3g}")
    decimals = max(0, 2 - math.floor(math.log10(abs(rounded)))) if rounded else 0
    return f"{rounded:,.{decimals}f}"


def with_interval(estimate: float, lower: float, upper: float) -> str:
    return f"{three_digits(estimate)} ({three_digits(lower)} – {three_digits(upper)})"


def listed(texts: Iterable[str], conjunction: str = "and") -> str:
    *others, last = texts
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def p_text(p_value: float) -> str:
    """Just under 0.05 it has a further digit, to show on which side it lies."""
    return "p < 0.001" if p_value < 0.001 else f"p = {p_value:.{3 if 0.045 < p_value < 0.05 else 2}g}"


def chance_text(return_period: float) -> str:
    """The annual exceedance probability (AEP), as in 1% and 0.2%."""
    if math.isinf(return_period):
        return "< 0.00001%"
    return f"{float(f'{100 / return_period:.3g}'):.10f}".rstrip("0").rstrip(".") + "%"


def six_digits(value: float) -> str:
    """Up to six digits, with millions written out."""
    return "–" if math.isnan(value) else f"{float(f'{value:g}'):,.12g}"


def period_label(return_period: float) -> str:
    return f"{six_digits(return_period)} years ({chance_text(return_period)}\xa0AEP)"


def flood_name(return_period: float) -> str:
    """As in "the 100-year (1% AEP) flood"."""
    return f"{six_digits(return_period)}-year ({chance_text(return_period)}\xa0AEP)"


def years_text(return_period: float) -> str:
    return "> 10,000,000" if math.isinf(return_period) else three_digits(return_period)
