"""Where sites lie: coordinates in degrees or on a map grid, as points in space."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints

_EARTH_RADIUS_KM = 6371.0


def are_degrees(east: pd.Series, north: pd.Series, north_name: str) -> bool:
    return bool(east.abs().max() <= 360 and north.abs().max() <= 90 and "lat" in north_name.lower())


def distances_km(first: Floats, second: Floats) -> Floats:
    """Along the globe, between points whose last axis has the longitude and the latitude in degrees."""
    east, north = np.radians(np.moveaxis(first, -1, 0))
    other_east, other_north = np.radians(np.moveaxis(second, -1, 0))
    across = np.cos(north) * np.cos(other_north) * np.sin((east - other_east) / 2) ** 2
    return 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(np.sin((north - other_north) / 2) ** 2 + across, 0, 1)))


@dataclass(frozen=True)
class Positions:
    """Turns two columns into points whose distances are in units of the stations' own spread."""

    columns: tuple[str, ...]
    in_degrees: bool
    spread: float = 1.0

    @classmethod
    def of(cls, stations: pd.DataFrame, columns: Sequence[str]) -> Self:
        if not columns or stations[list(columns)].dropna().empty:
            return cls((), False)
        plain = cls(tuple(columns), are_degrees(stations[columns[0]], stations[columns[1]], columns[1]))
        return cls(plain.columns, plain.in_degrees, float(np.sqrt(np.nanvar(plain(stations), axis=0).sum())) or 1.0)

    def __call__(self, sites: pd.DataFrame) -> Floats:
        """Sites × 3, with NaN for a site whose position is unknown."""
        if not self.columns:
            return np.full((len(sites), 3), np.nan)
        east, north = sites.reindex(columns=list(self.columns)).to_numpy(dtype=float).T
        if not self.in_degrees:
            return np.column_stack([east, north, 0 * (east + north)]) / self.spread
        east, north = np.radians(east), np.radians(north)
        return (
            np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north) + 0 * east])
            / self.spread
        )


def compact_blocks(points: Floats, count: int) -> Ints:
    """Blocks from 0 of nearly equal size, by cutting each part across its longest direction."""
    labels = np.zeros(len(points), dtype=np.int64)

    def cut(rows: Ints, first: int, blocks: int) -> None:
        if blocks == 1 or rows.size < 2:
            labels[rows] = first
            return
        centred = points[rows] - points[rows].mean(axis=0)
        direction = np.linalg.eigh(centred.T @ centred)[1][:, -1]
        ordered = rows[np.argsort(centred @ direction * np.sign(direction[np.abs(direction).argmax()]), kind="stable")]
        size = round(rows.size * (blocks // 2) / blocks)
        cut(ordered[:size], first, blocks // 2)
        cut(ordered[size:], first + blocks // 2, blocks - blocks // 2)

    cut(np.arange(len(points)), 0, count)
    return labels
