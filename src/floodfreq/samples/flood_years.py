"""What is known of each year's largest flood at one station and duration, from the gauge and from history."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.errors import count_of


@dataclass(frozen=True)
class FloodYears:
    """One element for each year of which anything is known, in the form of Bulletin 17C (England et al. 2019).

    The flood lay between `lower` and `upper`, in m³/s, which are equal if it was measured. An open bound is 0 or
    infinite. It would have been noted had it lain between `threshold` and `ceiling`: a gauge notes any.
    `stated` is the flood's face value, which censoring leaves alone, and NaN in a year without a noted flood.
    """

    years: Ints
    lower: Floats
    upper: Floats
    threshold: Floats
    ceiling: Floats
    is_gauged: Mask
    stated: Floats

    @classmethod
    def gauged(cls, years: Ints, floods: Floats) -> Self:
        size = years.size
        return cls(years, floods, floods, np.zeros(size), np.full(size, np.inf), np.ones(size, dtype=bool), floods)

    @property
    def is_exact(self) -> Mask:
        return self.lower == self.upper

    @property
    def is_plain(self) -> bool:
        """Whether these are gauged floods of known size, and nothing else."""
        return bool(self.is_gauged.all() and self.is_exact.all())

    @property
    def gauged_floods(self) -> Floats:
        return self.stated[self.is_gauged]

    def select(self, kept: Mask | Ints) -> Self:
        return type(self)(*(getattr(self, column.name)[kept] for column in fields(self)))

    def with_gauged(self, years: Ints, floods: Floats) -> Self:
        """With these floods as if they were gauged, in place of anything that is known of their years."""
        parts = self.select(~np.isin(self.years, years)), self.gauged(years, floods)
        joined = type(self)(
            *(np.concatenate([getattr(part, column.name) for part in parts]) for column in fields(self))
        )
        return joined.select(np.argsort(joined.years, kind="stable"))

    def censored_below(self, threshold: float) -> Self:
        """With the floods below the threshold known as no more than that. Dry years stay dry."""
        is_low = (self.upper < threshold) & (self.upper > 0)
        return replace(
            self,
            lower=np.where(is_low, 0.0, self.lower),
            upper=np.where(is_low, threshold, self.upper),
            threshold=np.maximum(self.threshold, threshold),
        )


def is_numbered(years: Ints) -> bool:
    """Whether the maxima are merely numbered from 1, so that their order in time is unknown."""
    return bool(years.min() <= 1)


def why_unfit(sample: Floats, min_years: int) -> str | None:
    """The reason why no frequency curve can be fitted to these maxima, if there is one."""
    flowing = sample[sample > 0]
    if flowing.size < min_years:
        years = count_of(flowing.size, "year") + (" with flow" if flowing.size < sample.size else "")
        return f"only {years}, and a fit needs {min_years}"
    # Rounded, since moving averages of equal values differ in their last digits.
    _, repeats = np.unique(np.round(flowing / flowing.max(), 9), return_counts=True)
    if repeats.max() > flowing.size / 2 or repeats.size < 3:
        return f"{repeats.max()} of its {flowing.size} maxima are equal, so their spread is unknown"
    return None
