"""What the short gauge may have recorded in the neighbour's further years, for the Bayesian fits.

Each possible record draws a line and its scatter from the posterior of a regression on the neighbour, and then each
missing flood about that line. A fit is made to each, and their posteriors are pooled (multiple imputation). So the
curve carries the doubt about the line and about every missing year. A few shared years cannot show that the line holds
for the largest floods too, so each record also has a bend of its own.

The regression is of the square roots of the floods, each relative to its geometric mean in the shared years. In
logarithms the scatter of the dry years would pass to the large floods, and make those far too large. The power and the
priors were chosen on five countries together. benchmarks/extension.py judges them.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import boxcox, chdtri, inv_boxcox, ndtr, ndtri, stdtrit

from floodfreq.arrays import Floats
from floodfreq.atsite.extension.relation import Relation
from floodfreq.samples.flood_years import FloodYears

_POWER = 0.5
# Neighbours that follow each other vary about alike. The log of the slope has a Student prior, whose heavy tails give
# way to a river that clearly does not.
_USUAL_SLOPE = 0.88
_LOG_SLOPE_SCALE = 0.17
_PRIOR_DEGREES = 4
# Of the log of a factor on the excess over the median flood.
_BEND_SD = 0.15
_SLOPES_TRIED = 1000
_SMALLEST_CHANCE = 1e-12
# As a share of the geometric mean.
_SMALLEST_FLOOD = 1e-6


def completed_records(
    records: Sequence[FloodYears], relation: Relation, seed: int, of_logarithms: bool = False
) -> list[FloodYears]:
    """Each of a station's `records`, with one draw of the floods of the relation's further years.

    The records have the same years, and may differ by an error of the rating. A flood keeps within any bounds that the
    history sets, and is censored wherever the gauge's own would be. A distribution `of_logarithms` would be led by any
    flood near zero, and so has its regression in logarithms.
    """
    power = 0.0 if of_logarithms else _POWER
    years = records[0].years
    shared, further = (
        boxcox(10 ** (logs - relation.shared.mean()), power) for logs in (relation.shared, relation.further)
    )
    median_offset = np.median(np.r_[shared, further]) - shared.mean()
    # Floods that lie on the line without any scatter leave no room for a bend.
    bend_sd = min(_BEND_SD, np.sqrt(max(1 - relation.correlation**2, 0)))
    shared_rows = np.searchsorted(years, relation.shared_years)
    known_rows = np.searchsorted(years, relation.further_years).clip(max=years.size - 1)
    is_bounded = years[known_rows] == relation.further_years
    # A slope's posterior is its likelihood, a t distribution, weighed by the prior.
    slope_errors = stdtrit(shared.size - 2, (np.arange(_SLOPES_TRIED) + 0.5) / _SLOPES_TRIED)
    completed = []
    for record, shares in zip(records, _even_shares(len(records), 4 + further.size, seed), strict=True):
        centre = np.exp(np.log(record.stated[shared_rows]).mean())
        own = boxcox(record.stated[shared_rows] / centre, power)
        level, slope, sd = _drawn_line(own, shared - shared.mean(), slope_errors, shares[:3])
        means = level + slope * (further - shared.mean())
        lower = np.maximum(np.where(is_bounded, record.lower[known_rows] / centre, 0.0), _SMALLEST_FLOOD)
        upper = np.maximum(np.where(is_bounded, record.upper[known_rows] / centre, np.inf), lower)
        bounds = boxcox([lower, upper], power)
        median, bend = level + slope * median_offset, np.exp(bend_sd * ndtri(shares[3]) - bend_sd**2 / 2)
        lowest, highest = ndtr((_bent(bounds, median, 1 / bend) - means) / sd)
        chances = np.clip(lowest + shares[4:] * (highest - lowest), _SMALLEST_CHANCE, 1 - _SMALLEST_CHANCE)
        values = np.clip(_bent(means + sd * ndtri(chances), median, bend), *bounds)
        threshold = float(record.threshold[record.is_gauged].min())
        filled = record.with_gauged(relation.further_years, centre * inv_boxcox(values, power))
        completed.append(filled.censored_below(threshold))
    return completed


def _bent(values: Floats, median: float, factor: float) -> Floats:
    return np.where(values > median, median + factor * (values - median), values)


def _even_shares(count: int, columns: int, seed: int) -> Floats:
    """Independent uniform numbers, of which each column is evenly spread. That leaves less noise in the result."""
    ordered = np.tile((np.arange(count)[:, None] + 0.5) / count, columns)
    return np.random.default_rng([seed, 7]).permuted(ordered, axis=0)


def _drawn_line(own: Floats, offsets: Floats, slope_errors: Floats, shares: Floats) -> tuple[float, float, float]:
    """One draw of the line's level at the neighbour's mean, its slope, and the sd about it, from three uniform numbers.

    `offsets` are the neighbour's values less their mean. The priors of the level and of the log of the sd are flat.
    """
    centred, spread = own - own.mean(), offsets @ offsets
    best = centred @ offsets / spread
    squares = max(np.sum((centred - best * offsets) ** 2), 1e-12)
    slopes = np.maximum(best + slope_errors * np.sqrt(squares / (own.size - 2) / spread), 1e-3)
    scores = np.log(slopes / _USUAL_SLOPE) / _LOG_SLOPE_SCALE
    weights = np.cumsum((1 + scores**2 / _PRIOR_DEGREES) ** (-(_PRIOR_DEGREES + 1) / 2) / slopes)
    slope = slopes[np.searchsorted(weights, shares[0] * weights[-1])]
    sd = np.sqrt((squares + (slope - best) ** 2 * spread) / chdtri(own.size - 1, shares[1]))
    return float(own.mean() + sd * ndtri(shares[2]) / np.sqrt(own.size)), float(slope), float(sd)
