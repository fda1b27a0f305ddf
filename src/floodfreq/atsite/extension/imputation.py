"""What the short gauge may have recorded in the neighbour's further years, for the Bayesian fits.

Each possible record draws a line and its scatter from the posterior of the regression of the log floods, and then each
missing flood about that line. A fit is made to each, and their posteriors are pooled (multiple imputation). So the
curve carries the doubt about the line and about every missing year.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import chdtri, ndtr, ndtri

from floodfreq.arrays import Floats
from floodfreq.atsite.extension.relation import Relation
from floodfreq.samples.flood_years import FloodYears

_SMALLEST_CHANCE = 1e-12


def completed_records(records: Sequence[FloodYears], relation: Relation, seed: int) -> list[FloodYears]:
    """Each of a station's `records`, with one draw of the floods of the relation's further years.

    The records have the same years, and may differ by an error of the rating. A flood keeps within any bounds that the
    history sets, and is censored wherever the gauge's own would be.
    """
    first = records[0]
    shares = _even_shares(len(records), 3 + relation.further.size, seed)
    shared_rows = np.searchsorted(first.years, relation.shared_years)
    shorts = np.log10([record.stated[shared_rows] for record in records])
    means, sds = _predictions(shorts, relation, shares[:, :3])
    known_rows = np.searchsorted(first.years, relation.further_years).clip(max=first.years.size - 1)
    is_bounded = first.years[known_rows] == relation.further_years
    completed = []
    for record, mean, sd, of_years in zip(records, means, sds, shares[:, 3:], strict=True):
        with np.errstate(divide="ignore"):
            lowest, highest = ndtr((np.log10([record.lower[known_rows], record.upper[known_rows]]) - mean) / sd)
        chances = np.where(is_bounded, lowest + of_years * (highest - lowest), of_years)
        floods = 10 ** (mean + sd * ndtri(chances.clip(_SMALLEST_CHANCE, 1 - _SMALLEST_CHANCE)))
        floods = np.where(is_bounded, floods.clip(record.lower[known_rows], record.upper[known_rows]), floods)
        threshold = float(record.threshold[record.is_gauged].min())
        completed.append(record.with_gauged(relation.further_years, floods).censored_below(threshold))
    return completed


def _even_shares(count: int, columns: int, seed: int) -> Floats:
    """Independent uniform numbers, of which each column is evenly spread. That leaves less noise in the result."""
    ordered = np.tile((np.arange(count)[:, None] + 0.5) / count, columns)
    return np.random.default_rng([seed, 7]).permuted(ordered, axis=0)


def _predictions(shorts: Floats, relation: Relation, shares: Floats) -> tuple[Floats, Floats]:
    """For each row of the short gauge's log floods, one draw of the line at the further years, and of its scatter."""
    size, centre = relation.shared.size, relation.shared.mean()
    offsets = relation.shared - centre
    centred = shorts - shorts.mean(axis=1, keepdims=True)
    slopes = centred @ offsets / (offsets @ offsets)
    squares = np.sum((centred - slopes[:, None] * offsets) ** 2, axis=1)
    sds = np.sqrt(np.maximum(squares, 1e-12) / chdtri(size - 2, shares[:, 0]))
    levels = shorts.mean(axis=1) + sds * ndtri(shares[:, 1]) / np.sqrt(size)
    slopes = slopes + sds * ndtri(shares[:, 2]) / np.sqrt(offsets @ offsets)
    return levels[:, None] + slopes[:, None] * (relation.further - centre), sds
