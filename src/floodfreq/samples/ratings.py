"""What the recorded floods may truly have been, given the errors of the rating curve.

While a rating holds, the true flow is an unknown factor γ times the recorded one (Neppel et al. 2010). Where the error
starts at a discharge a, as at the highest gauging, a recorded flood q above it is truly a + γ·(q − a), so that the
curve has no jump. Factors that hold at the same time and flow multiply.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints, Mask

# A year that is left empty is open. Rows with the same `rating` share their factor.
RATING_TYPES = {
    "station": "str",
    "rating": "str",
    "first_year": float,
    "last_year": float,
    "above_m3s": float,
    "error": float,
}
# `ratio` is that of a year's flood in one draw of the record to the recorded flood.
RECORD_RATIO_TYPES = {"station": "str", "duration_h": float, "year": "int64", "draw": "int64", "ratio": float}


@dataclass(frozen=True)
class RecordedFloods:
    """Floods cut into parts of flow to which the same factors apply.

    `parts` is floods × kinds of part, in m³/s, and `factors_of_parts` is kinds × factors. `factors_at_top` is floods ×
    factors, and marks those that make the slope of the true flow at each flood.
    """

    floods: Floats
    parts: Floats
    factors_of_parts: Floats
    factors_at_top: Mask

    def true_floods(self, log_factors: Floats) -> Floats:
        """From draws × factors to draws × floods. An open bound stays as it is."""
        floods = np.exp(log_factors @ self.factors_of_parts.T) @ self.parts.T
        return np.where(np.isfinite(self.floods), floods, self.floods)


@dataclass(frozen=True)
class Ratings:
    """One station's ratings. Each has a name, and the sd of its log factor in `errors`. The other fields are by row."""

    names: list[str]
    errors: Floats
    rating_of_row: Ints
    first_years: Floats
    last_years: Floats
    above_m3s: Floats

    @classmethod
    def of(cls, rows: pd.DataFrame, years: Ints) -> Self | None:
        """From rows with the `RATING_TYPES`, those that have an error in any of these years."""
        rows = rows.fillna({"first_year": -np.inf, "last_year": np.inf, "above_m3s": 0.0})
        firsts, lasts = (rows[name].to_numpy(dtype=float)[:, None] for name in ("first_year", "last_year"))
        rows = rows[(rows["error"] > 0) & ((firsts <= years) & (years <= lasts)).any(axis=1)]
        if rows.empty:
            return None
        rating_of_row, names = pd.factorize(rows["rating"])
        errors = rows["error"].groupby(rating_of_row).first().to_numpy()
        by_row = (rows[name].to_numpy(dtype=float) for name in ("first_year", "last_year", "above_m3s"))
        return cls(list(names), errors, rating_of_row, *by_row)

    def rows_in(self, years: Ints) -> Mask:
        """Years × rows: whether the row holds then."""
        return (self.first_years <= years[:, None]) & (years[:, None] <= self.last_years)

    def is_one_factor_on(self, years: Ints) -> bool:
        return len(self.names) == 1 and not self.above_m3s.any() and bool(self.rows_in(years).any(axis=1).all())

    def recorded(self, years: Ints, floods: Floats) -> RecordedFloods:
        edges = np.unique([0.0, *self.above_m3s])
        finite = np.where(np.isfinite(floods), floods, 0.0)
        flows = np.clip(finite[:, None] - edges, 0, np.diff(edges, append=np.inf))
        rows = self.rows_in(years)[:, None, :] & (self.above_m3s <= edges[:, None])
        factors = rows @ (self.rating_of_row[:, None] == np.arange(len(self.names)))
        kinds, kind_of_part = np.unique(factors.reshape(-1, len(self.names)), axis=0, return_inverse=True)
        parts = np.zeros((floods.size, len(kinds)))
        np.add.at(parts, (np.arange(floods.size).repeat(edges.size), kind_of_part.ravel()), flows.ravel())
        tops = np.maximum(np.searchsorted(edges, finite) - 1, 0)
        return RecordedFloods(floods, parts, kinds.astype(float), factors[np.arange(floods.size), tops])


@dataclass(frozen=True)
class DrawnRatings:
    """Draws of the ratings' factors, each of which gives one possible record. `log_factors` is draws × ratings."""

    ratings: Ratings
    log_factors: Floats

    def true_floods(self, years: Ints, floods: Floats) -> Floats:
        """Draws × floods."""
        return self.ratings.recorded(years, floods).true_floods(self.log_factors)


@dataclass(frozen=True)
class RecordDraws:
    """An ensemble of whole records (Lucas et al. 2023). `ratios` is draws × `years`, which are in rising order."""

    years: Ints
    ratios: Floats

    @classmethod
    def of(cls, rows: pd.DataFrame, duration: float) -> Self:
        """From one station's rows with the `RECORD_RATIO_TYPES`, those of the nearest duration."""
        gaps = (rows["duration_h"] - duration).abs()
        nearest = rows[rows["duration_h"] == rows.loc[gaps == gaps.min(), "duration_h"].min()]
        wide = nearest.pivot(index="draw", columns="year", values="ratio").fillna(1.0)
        return cls(wide.columns.to_numpy(), wide.to_numpy())

    def true_floods(self, years: Ints, floods: Floats) -> Floats:
        """Draws × floods. A year that the draws lack is taken as exact."""
        places = np.searchsorted(self.years, years).clip(max=self.years.size - 1)
        return floods * np.where(self.years[places] == years, self.ratios[:, places], 1.0)


PossibleRecords = DrawnRatings | RecordDraws
