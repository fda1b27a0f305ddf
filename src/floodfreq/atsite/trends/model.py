"""A GEV with the location μ₀ + x·b and the log scale φ₀ + x·c, for terms x such as the year (Coles 2001, chapter 6).

A point holds μ₀, φ₀ and ξ, then b, then c if the scale changes too. The floods are divided by their median and the
terms are standardised, so that every coordinate is of order 1.
"""

import contextlib
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy.special import fdtrc

from floodfreq.arrays import Floats
from floodfreq.atsite import samplers
from floodfreq.atsite.likelihood import Objective
from floodfreq.compiled import kernel
from floodfreq.distributions.gev import Gev, log_likelihood
from floodfreq.distributions.shape_prior import FLAT, ShapePrior, log_prior_densities
from floodfreq.optimise import minimise_by_simplex

# Per standard deviation of a term. It only keeps the scale of a short record from collapsing at one end.
_SCALE_SLOPE_SD = 0.5


@dataclass(frozen=True)
class TrendSample:
    """Positive `floods` in m³/s, and years × `terms`."""

    floods: Floats
    terms: Floats
    in_scale: bool

    @cached_property
    def unit(self) -> float:
        return float(np.median(self.floods))

    @property
    def slopes(self) -> int:
        return self.terms.shape[1] * (2 if self.in_scale else 1)

    def standardised(self, terms: Floats) -> Floats:
        return (terms - self.terms.mean(axis=0)) / self.terms.std(axis=0)

    def steady(self) -> Self:
        return type(self)(self.floods, self.terms[:, :0], False)

    def log_densities(self, points: Floats, prior: ShapePrior | None) -> Floats:
        """The log likelihood of the scaled floods, with the log prior if there is one."""
        values = _log_likelihoods(self.floods / self.unit, self._design, points, *Gev.likelihood_shapes)
        if prior is not None:
            scale_slopes = points[:, 3 + self.terms.shape[1] :]
            values += log_prior_densities(prior, points[:, 2]) - 0.5 * ((scale_slopes / _SCALE_SLOPE_SD) ** 2).sum(1)
        return values

    @cached_property
    def _design(self) -> Floats:
        return np.ascontiguousarray(self.standardised(self.terms))

    def highest_maximum(self, prior: ShapePrior | None) -> tuple[Floats, float]:
        """The best point and its log density, from the steady fit and from one to the residuals of a straight line."""
        scaled, objective = self.floods / self.unit, Objective(Gev, prior or FLAT)
        best: tuple[Floats, float] = np.empty(0), -math.inf
        line = np.linalg.lstsq(self._design, scaled - scaled.mean())[0]
        for slopes in (0 * line, line) if line.size else (line,):
            steady = objective.best_point(np.sort(scaled - self._design @ slopes), Gev.start_shapes)
            start = np.r_[steady, slopes, np.zeros(self.slopes - slopes.size)]
            end = minimise_by_simplex(lambda at: -self.log_densities(at[None], prior)[0], start, self._errors(start))
            if -end.value > best[1]:
                best = end.point, -end.value
        return best

    def _errors(self, point: Floats) -> Floats:
        """Rough standard errors."""
        scale, count = math.exp(point[1]), self.terms.shape[1]
        return np.r_[scale, 0.8, 0.7, np.full(count, scale), np.full(self.slopes - count, 0.8)] / self.floods.size**0.5

    def posterior(self, prior: ShapePrior, seed: int) -> samplers.Draws:
        start = self.highest_maximum(prior)[0]
        draws = samplers.Draws(start[None], 0.0)
        with contextlib.suppress(np.linalg.LinAlgError):
            proposal = samplers.Proposal(start, np.diag(self._errors(start)))
            draws = samplers.adaptive_importance_sample(lambda at: self.log_densities(at, prior), proposal, seed)
        return draws

    def distribution(self, points: Floats, terms: Floats) -> Gev:
        """In m³/s, for one point or many. Several rows of `terms` add a first axis."""
        design, count = self.standardised(terms), self.terms.shape[1]
        location = points[..., 0] + design @ points[..., 3 : 3 + count].T
        log_scale = points[..., 1] + (design @ points[..., 3 + count :].T if self.in_scale else 0 * location)
        return Gev.from_location(self.unit * location, self.unit * np.exp(log_scale), points[..., 2] + 0 * location)

    def natural_slopes(self, points: Floats) -> Floats:
        """In m³/s, and then of the log scale, for each unit of each term."""
        spreads = self.terms.std(axis=0)
        return points[..., 3:] / np.r_[spreads / self.unit, spreads][: self.slopes]


def likelihood_ratio_p_value(deviance: float, slopes: int, years: int) -> float:
    """Against the steady model. χ² rejects too often in records of usual length, so the deviance is turned into the F
    statistic that it would be in a normal regression, with the years that a GEV's three parameters leave.
    """
    freedom = years - 3 - slopes
    return float(fdtrc(slopes, freedom, math.expm1(max(deviance, 0) / years) * freedom / slopes))


@kernel
def _log_likelihoods(floods: Floats, design: Floats, points: Floats, lowest: float, highest: float) -> Floats:
    count, values, standard = design.shape[1], np.full(len(points), -np.inf), np.empty(floods.size)
    for row in range(len(points)):
        point, log_scales = points[row], 0.0
        if lowest <= point[2] <= highest:
            for year in range(floods.size):
                location, log_scale = point[0], point[1]
                for term in range(count):
                    location += point[3 + term] * design[year, term]
                    if point.size > 3 + count:
                        log_scale += point[3 + count + term] * design[year, term]
                standard[year] = (floods[year] - location) * math.exp(-log_scale)
                log_scales += log_scale
            values[row] = log_likelihood(standard, 0.0, 1.0, point[2]) - log_scales
    return values
