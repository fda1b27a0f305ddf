"""Joint return periods (Johansen 2004, 3.11.1), the Kendall return period, and the most likely design flood."""

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.bivariate.copulas import Copula, ExtremeValue
from floodfreq.bivariate.models import Joint
from floodfreq.distributions.gumbel_scale import gumbel_exceedance
from floodfreq.distributions.roots import solve_exceedance

CURVES = ("or", "and", "kendall")
QUANTITIES = (
    *("period_first", "period_second", "period_or", "period_and", "period_kendall"),
    *("first_given_second_above", "second_given_first_above", "first_given_second_at", "second_given_first_at"),
)
# Half the difference between the two Gumbel variates, along a curve. The points crowd where the curve bends.
_SPREADS = np.sinh(np.linspace(-3.2, 3.2, 41)) / 2
_LEAST_CHANCE = 1e-12


def _both_above(copula: Copula, s: Floats, t: Floats) -> Floats:
    first, second = -np.expm1(-s), -np.expm1(-t)
    return np.clip(first + second - (1 - copula(s, t).cdf), _LEAST_CHANCE / 2, np.minimum(first, second))


def _point(variate: Floats) -> tuple[Floats, Floats]:
    return np.exp(np.minimum(_SPREADS - variate, 3.4)), np.exp(np.minimum(-_SPREADS - variate, 3.4))


def or_curve(copula: Copula, chance: Floats) -> tuple[Floats, Floats]:
    """The points (s, t) of which either is exceeded with this chance, as fits × points."""
    rarity = -np.log1p(-chance)
    low = -np.log(rarity) + np.abs(_SPREADS)
    if isinstance(copula, ExtremeValue):  # V grows in proportion along a ray
        s, t = _point(np.abs(_SPREADS))
        factor = rarity / -np.log(copula(s, t).cdf)
        return s * factor, t * factor
    low = low + 0 * copula.correlation
    return _point(solve_exceedance(lambda variate: 1 - copula(*_point(variate)).cdf, chance, low - 0.01, low + 0.75))


def and_curve(copula: Copula, chance: Floats) -> tuple[Floats, Floats]:
    high = -np.log(-np.log1p(-chance)) - np.abs(_SPREADS) + 0 * copula(np.ones(1), np.ones(1)).cdf
    return _point(
        solve_exceedance(lambda variate: _both_above(copula, *_point(variate)), chance, high - 2, high + 0.01)
    )


def kendall_chance(copula: Copula, or_chance: Floats) -> Floats:
    """The chance of a year beyond the OR curve: ∫P(V > v(u) | U = u) du along it."""
    s, t = or_curve(copula, np.clip(or_chance, 1e-9, 1 - 1e-9))
    # The curve runs from u = 1 down, and log s is the smoother variable to integrate over.
    beyond = (1 - copula(s, t).given_first) * s * np.exp(-s)
    return np.maximum(np.reshape(np.trapezoid(beyond, np.log(s)), (-1, 1)) + beyond[:, :1], _LEAST_CHANCE)


def design_quantities(joint: Joint, first: Floats, second: Floats, with_kendall: bool = True) -> dict[str, Floats]:
    """`QUANTITIES` as fits × points. The return periods are in years, and the others are probabilities."""
    copula, s, t = joint.copula, joint.rarity(0, first), joint.rarity(1, second)
    local, one, other, both = copula(s, t), -np.expm1(-s), -np.expm1(-t), _both_above(copula, s, t)
    either = np.maximum(1 - local.cdf, np.maximum(one, other))
    kendall = (
        np.hstack([kendall_chance(copula, or_chance[:, None]) for or_chance in either.T])
        if with_kendall
        else np.nan * both
    )
    chances = one, other, either, both, np.clip(kendall, both, either)
    values = (
        *(1 / chance for chance in chances),
        both / other,
        both / one,
        1 - local.given_second,
        1 - local.given_first,
    )
    return dict(zip(QUANTITIES, values, strict=True))


def design_curve(joint: Joint, curve: str, period: float) -> tuple[Floats, Floats]:
    copula, chance = joint.copula, np.full((len(joint.parameters), 1), 1 / period)
    if curve == "kendall":
        variate = np.log(period) + 0 * chance
        or_variate = solve_exceedance(
            lambda trial: kendall_chance(copula, gumbel_exceedance(trial)), chance, variate - 3, variate
        )
        chance = gumbel_exceedance(or_variate)
    return (and_curve if curve == "and" else or_curve)(copula, chance)


def most_likely(joint: Joint, curve: str, period: float) -> Floats:
    """Fits × 2: the pair with the highest density on the curve, placed between its points by a parabola."""
    s, t = design_curve(joint, curve, period)
    density, fits = joint.log_density(s, t), np.arange(len(s))[:, None]
    around = np.clip(density.argmax(axis=1), 1, _SPREADS.size - 2)[:, None] + np.array([-1, 0, 1])
    before, at, after = density[fits, around].T
    place = np.clip((before - after) / np.minimum(2 * (before - 2 * at + after), -1e-12), -1, 1)
    weights = np.column_stack([place * (place - 1) / 2, 1 - place**2, place * (place + 1) / 2])
    rarities = (
        np.exp(np.sum(weights * np.log(along_curve[fits, around]), axis=1, keepdims=True)) for along_curve in (s, t)
    )
    return np.hstack([joint.level(margin, rarity) for margin, rarity in enumerate(rarities)])
