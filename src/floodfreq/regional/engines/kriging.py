"""Gaussian process regression, at a cost that grows in proportion to the number of stations.

Up to `MOST_EXACT` stations it is exact. More are cut into tiles. Each tile learns from the stations in and around it,
and from a sample of all the others, and a site is predicted by the tile with the nearest centre.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy.linalg import cho_solve, cholesky, lapack, solve_triangular
from scipy.spatial import KDTree

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.regional.core.positions import compact_blocks
from floodfreq.regional.engines.covariance import Covariance

MOST_EXACT = 1700
_IN_A_TILE = 600
_AROUND_A_CENTRE = 850
_FROM_ANYWHERE = 850
# The search for the covariance costs the cube of the stations. It takes small clusters, which keep the short distances.
_MOST_SEARCHED = 600
_IN_A_CLUSTER = 6
# Sites whose covariances are held at once.
_BLOCK = 256


class Inputs(NamedTuple):
    """Sites × standardised descriptors, and sites × 3 for the place, with NaN where that is unknown."""

    matrix: Floats
    points: Floats

    def rows(self, rows: Mask | Ints) -> "Inputs":
        return Inputs(self.matrix[rows], self.points[rows])


class Estimates(NamedTuple):
    """`sd` is that of the true value, without any sampling error."""

    mean: Floats
    sd: Floats


def _places(sites: Inputs, stations: Inputs, relevance: Floats) -> Floats:
    """Where sites lie for the purpose of tiles: on the map, or without one among the descriptors."""
    if np.isfinite(stations.points[:, 0]).mean() < 0.5:
        return sites.matrix * np.sqrt(relevance)
    return np.where(np.isnan(sites.points), np.nanmean(stations.points, axis=0), sites.points)


def search_covariance(
    stations: Inputs, values: Floats, noise: Floats, searched: Mask, rng: np.random.Generator
) -> Covariance:
    """From the `searched` stations whose value is known."""
    centre, width = _standardising(values)
    rows = np.flatnonzero(searched & np.isfinite(values))
    if rows.size > _MOST_SEARCHED:
        places = _places(stations.rows(rows), stations, np.ones(1))
        clusters = KDTree(places).query(rng.permutation(places)[:_MOST_SEARCHED], _IN_A_CLUSTER)[1]
        rows = rows[sorted(list(dict.fromkeys(clusters.ravel().tolist()))[:_MOST_SEARCHED])]
    return Covariance.fit(*stations.rows(rows), (values[rows] - centre) / width, noise[rows] / width**2)


def _standardising(values: Floats) -> tuple[float, float]:
    return float(np.nanmean(values)), max(float(np.nanstd(values)), 1e-6)


@dataclass(frozen=True)
class Kriging:
    """Each tile has a centre, the rows of the stations that it learns from, and their weights in `solved`.

    Those and `noise` refer to the response after `centre` and `width` have standardised it.
    """

    covariance: Covariance
    matrix: Floats
    points: Floats
    noise: Floats
    centre: float
    width: float
    tile_centres: Floats
    tiles: tuple[Ints, ...]
    solved: tuple[Floats, ...]

    @classmethod
    def fit(
        cls, covariance: Covariance, stations: Inputs, values: Floats, noise: Floats, rng: np.random.Generator
    ) -> tuple[Self, Estimates]:
        """Also each station's estimate from the others alone. A station whose value is NaN teaches nothing."""
        (centre, width), is_known = _standardising(values), np.isfinite(values)
        standard, noise = (values - centre) / width, np.where(is_known, noise, 0) / width**2
        centres, tiles = _cut_tiles(_places(stations, stations, covariance.weights[2]), np.flatnonzero(is_known), rng)
        process, solved = cls(covariance, *stations, noise, centre, width, centres, tiles, ()), []
        tile_of, (means, variances) = process._tile_of(stations), np.zeros((2, len(values)))
        for tile, rows in enumerate(tiles):
            root = process._root(tile)
            solved.append(cho_solve((root, True), standard[rows], check_finite=False))
            # Rasmussen and Williams (2006), equation 5.12.
            precisions = np.sum(lapack.dtrtri(root, lower=True, overwrite_c=True)[0] ** 2, axis=0)
            is_inside = tile_of[rows] == tile
            means[rows[is_inside]] = (standard[rows] - solved[-1] / precisions)[is_inside]
            variances[rows[is_inside]] = (1 / precisions - noise[rows])[is_inside]
        process = replace(process, solved=tuple(solved))
        left_out = Estimates(centre + width * means, width * np.sqrt(np.maximum(variances, 1e-12)))
        left_out.mean[~is_known], left_out.sd[~is_known] = process.estimates(stations.rows(~is_known))
        return process, left_out

    def _tile_of(self, sites: Inputs) -> Ints:
        if len(self.tiles) == 1:
            return np.zeros(len(sites.matrix), dtype=np.int64)
        places = _places(sites, Inputs(self.matrix, self.points), self.covariance.weights[2])
        return KDTree(self.tile_centres).query(places)[1]

    def _blocks(self, sites: Inputs, tile: int, rows: Ints) -> Iterator[tuple[Ints, Floats]]:
        """Some of the sites in `rows` at a time, and their covariances with the tile's stations."""
        stations = Inputs(self.matrix, self.points).rows(self.tiles[tile])
        for first in range(0, rows.size, _BLOCK):
            block = rows[first : first + _BLOCK]
            yield block, self.covariance.between(*sites.rows(block), *stations)

    def _by_tile(self, sites: Inputs) -> list[tuple[int, Ints]]:
        tile_of = self._tile_of(sites)
        return [(tile, np.flatnonzero(tile_of == tile)) for tile in np.unique(tile_of).tolist()]

    def _root(self, tile: int) -> Floats:
        rows = self.tiles[tile]
        total = np.vstack([block for _, block in self._blocks(Inputs(self.matrix, self.points), tile, rows)])
        np.fill_diagonal(total, self.covariance.variance(self.matrix[rows]) + self.noise[rows] + 1e-8)
        return cholesky(total.T, lower=True, overwrite_a=True, check_finite=False)

    def mean(self, sites: Inputs) -> Floats:
        means = np.empty(len(sites.matrix))
        for tile, rows in self._by_tile(sites):
            for block, covariances in self._blocks(sites, tile, rows):
                means[block] = covariances @ self.solved[tile]
        return self.centre + self.width * means

    def estimates(self, sites: Inputs) -> Estimates:
        means, variances = np.empty(len(sites.matrix)), self.covariance.variance(sites.matrix)
        for tile, rows in self._by_tile(sites):
            root = self._root(tile)
            for block, covariances in self._blocks(sites, tile, rows):
                means[block] = covariances @ self.solved[tile]
                variances[block] -= np.sum(solve_triangular(root, covariances.T, lower=True) ** 2, axis=0)
        return Estimates(self.centre + self.width * means, self.width * np.sqrt(np.maximum(variances, 1e-12)))

    def station_weights(self, sites: Inputs) -> Floats:
        """Sites × stations: by how much each estimate rises when a station's value rises by 1."""
        weights = np.zeros((len(sites.matrix), len(self.matrix)))
        for tile, rows in self._by_tile(sites):
            root = self._root(tile)
            for block, covariances in self._blocks(sites, tile, rows):
                weights[np.ix_(block, self.tiles[tile])] = cho_solve((root, True), covariances.T).T
        return weights


def _cut_tiles(places: Floats, known: Ints, rng: np.random.Generator) -> tuple[Floats, tuple[Ints, ...]]:
    places = places[known]
    if known.size <= MOST_EXACT:
        return places.mean(axis=0, keepdims=True), (known,)
    blocks = compact_blocks(places, -(-known.size // _IN_A_TILE))
    centres = np.array([places[blocks == block].mean(axis=0) for block in np.unique(blocks)])
    nearest_centre, around = KDTree(centres).query(places)[1], KDTree(places).query(centres, _AROUND_A_CENTRE)[1]
    anywhere = rng.permutation(known.size)[:_FROM_ANYWHERE]
    tiles = [np.r_[np.flatnonzero(nearest_centre == tile), rows, anywhere] for tile, rows in enumerate(around)]
    return centres, tuple(known[np.unique(rows)] for rows in tiles)
