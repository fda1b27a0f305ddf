"""How a short record follows a long one, in log₁₀, and what the long one's further years are worth.

The equations are those of Matalas and Jacobs, as in Bulletin 17C, appendix 8 (England et al. 2019).
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from floodfreq.arrays import Floats, Ints
from floodfreq.errors import count_of
from floodfreq.samples.flood_years import FloodYears, is_numbered

# PeakFQ's default.
FEWEST_SHARED_YEARS = 10
# A relation of logarithms knows nothing of dry years, so they must be few.
_MOST_DRY_SHARE = 0.1


class NoExtensionError(Exception):
    """This neighbour cannot extend the record, for the reason given."""


def years_gained(shared: ArrayLike, further: ArrayLike, correlation: ArrayLike) -> Floats:
    """The further years of its own that would give the short record as good a variance as the neighbour does."""
    n1, n2, r = (np.asarray(values, dtype=float) for values in (shared, further, correlation))
    g = n1 * n2 * (n1 - 4) / ((n1 - 3) * (n1 - 2))
    a = (n2 + 2) * (n1 - 6) * (n1 - 8) / (n1 - 5) + (n1 - 4) * (g - 2 * n2 * (n1 - 4) / (n1 - 3) - 4)
    b = 6 * (n2 + 2) * (n1 - 6) / (n1 - 5) + 2 * (n1**2 - n1 - 14)
    b += (n1 - 4) * (2 * n2 * (n1 - 5) / (n1 - 3) - 2 * (n1 + 3) - 2 * g)
    c = 2 * (n1 + 1) + 3 * (n2 + 2) / (n1 - 5) - (n1 + 1) * (2 * n1 + n2 - 2) * (n1 - 3) / (n1 - 1)
    c += (n1 - 4) * (2 * n2 / (n1 - 3) + 2 * (n1 + 1) + g)
    return 2 / (2 / (n1 - 1) + n2 * (a * r**4 + b * r**2 + c) / ((n1 + n2 - 1) ** 2 * (n1 - 3))) + 1 - n1


@dataclass(frozen=True)
class Relation:
    """The log₁₀ floods of the `short` record and the neighbour in their shared years, and its `further` ones."""

    shared_years: Ints
    short: Floats
    shared: Floats
    further_years: Ints
    further: Floats

    @classmethod
    def of(cls, own: FloodYears, neighbour: FloodYears, least_correlation: float) -> Self:
        """The further years are those without a flood of known size at the short gauge. Raises `NoExtensionError`."""
        if is_numbered(own.years) or is_numbered(neighbour.years):
            raise NoExtensionError("maxima without their years cannot be matched")
        if max(np.mean(record.gauged_floods == 0) for record in (own, neighbour)) > _MOST_DRY_SHARE:
            raise NoExtensionError("one of the rivers is dry in over a tenth of its years, which have no logarithm")
        is_measured = own.is_gauged & own.is_exact & (own.stated > 0)
        neighbour = neighbour.select(neighbour.stated > 0)
        years, own_rows, rows = np.intersect1d(own.years[is_measured], neighbour.years, return_indices=True)
        if years.size < FEWEST_SHARED_YEARS:
            shared = count_of(years.size, "year")
            raise NoExtensionError(f"the two share {shared}, and a relation needs {FEWEST_SHARED_YEARS}")
        is_further = ~np.isin(neighbour.years, own.years[own.is_gauged | own.is_exact])
        if not is_further.any():
            raise NoExtensionError("the neighbour has no year that this record lacks")
        logs = np.log10(neighbour.stated)
        short = np.log10(own.stated[is_measured][own_rows])
        if not (np.ptp(short) and np.ptp(logs[rows])):
            raise NoExtensionError("the floods of one of them are all equal in their shared years")
        relation = cls(years, short, logs[rows], neighbour.years[is_further], logs[is_further])
        if relation.correlation < least_correlation:
            # Rounded down, so that it never reads as the limit itself.
            shown = np.floor(100 * relation.correlation) / 100
            raise NoExtensionError(
                f"the correlation of their log floods is {shown:.2f} in {years.size} shared years, and it must be "
                f"{least_correlation:g} or more"
            )
        return relation

    @property
    def correlation(self) -> float:
        return float(np.corrcoef(self.short, self.shared)[0, 1])

    @property
    def slope(self) -> float:
        """Of the regression of the short record on the neighbour."""
        return float(self.correlation * self.short.std() / self.shared.std())

    @property
    def years_gained(self) -> float:
        return float(years_gained(self.short.size, self.further.size, self.correlation))
