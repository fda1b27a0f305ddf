"""Growth curves and their errors: L-CV and L-skewness as Gaussian processes at the anchor duration.

Above the median, the log of the growth factor is stretched until the predictive levels are exceeded as often as they
should be at stations that the model has not seen: large and small ones, steep and flat ones, and at each duration.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from scipy.special import expit

from floodfreq.arrays import Floats, Ints
from floodfreq.distributions.gev import Gev
from floodfreq.distributions.gumbel_scale import GUMBEL_MEDIAN, gumbel_variate
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.optimise import minimise
from floodfreq.regional.core.curves import VARIATES, LognormalCurves
from floodfreq.regional.core.growth import lmoment_ratios, log_growth
from floodfreq.regional.core.region import Region
from floodfreq.regional.engines.bagging import Bag
from floodfreq.regional.engines.kriging import Inputs
from floodfreq.regional.models.ensemble.spread import WIDEST_QUANTILE

# The years times the sampling variance, and the bias, of log L-CV and of L-skewness, for a GEV with ξ near 0.05.
_NOISE, _BIAS = (0.67, 0.28), (-0.43, -0.26)
_LOWEST, _HIGHEST = np.array([[np.log(0.01)], [-0.1]]), np.array([[np.log(0.8)], [0.65]])
_CALIBRATED_PERIODS, _MOST_CALIBRATED = np.array([50.0, 100.0]), 1500
# Of the stretch's terms: a constant, the rise of the median, the `shortness` of the duration, the steepness over the
# region's, and the catchment's size.
_STRETCH_BOUNDS = [(-1, 1), (0, 2), (0, 0.2), (-0.7, 0.7), (-0.2, 0.2)]
_STRETCH_PRIOR, _STRETCH_SDS = (0, 0.5, 0, 0, 0), (0.1, 0.5, 0.05, 0.2, 0.05)
_MIDDLE = int(np.argmin(np.abs(VARIATES - GUMBEL_MEDIAN)))


class Prospects(NamedTuple):
    """Sites × durations for the log median in l/s/km² and its σ, the normal score of each area, and 2 × sites for the
    two ratios and their sds."""

    log_medians: Floats
    sigmas: Floats
    sizes: Floats
    ratios: Floats
    ratio_sds: Floats

    def rows(self, rows: Ints) -> "Prospects":
        return Prospects(
            self.log_medians[rows], self.sigmas[rows], self.sizes[rows], self.ratios[:, rows], self.ratio_sds[:, rows]
        )


@dataclass(frozen=True)
class Growth:
    """`links` has the slope of each ratio's error on that of the log median: where the median flood is lower than
    expected, the curve tends to be steeper. `steepness` has the stations' lowest, mean and highest `_steepness`.
    """

    anchor: int
    shortness: Floats
    processes: tuple[Bag, ...]
    links: Floats
    steepness: Floats
    stretch: Floats

    @classmethod
    def fit(
        cls,
        region: Region,
        stations: pd.Index,
        sites: Inputs,
        anchor: int,
        held_out: tuple[Floats, Floats, Floats],
        median_errors: Floats,
        rng: np.random.Generator,
    ) -> Self:
        """`held_out` has the first three fields of `Prospects`, from models that have not seen the stations."""
        sample = lmoment_ratios(region.at(region.durations[anchor]).maxima).reindex(stations)
        years = sample["years"].to_numpy()
        observed = np.array([np.log(sample["lcv"]), sample["lskew"]]).round(9) - np.outer(_BIAS, 1 / years)
        noises = np.outer(_NOISE, 1 / years)
        fits = [Bag.fit(sites, values, noise, rng) for values, noise in zip(observed, noises, strict=True)]
        ratios, sds = np.swapaxes([left_out for _, left_out in fits], 0, 1)
        # Errors count by their precision, and a few stations cannot make a strong link.
        standard = median_errors / held_out[1][:, anchor]
        links = np.nansum((observed - ratios) * standard / held_out[1][:, anchor], axis=1) / (
            np.nansum(standard**2) + 10
        )
        steepness = _steepness(ratios)
        spans = np.array([steepness.min(), steepness.mean(), steepness.max()])
        shortness = np.log1p(region.durations[anchor]) - np.log1p(region.durations)
        growth = cls(
            anchor,
            shortness,
            tuple(process for process, _ in fits),
            links,
            spans,
            np.array(_STRETCH_PRIOR, dtype=float),
        )
        rows = np.sort(rng.permutation(len(stations))[:_MOST_CALIBRATED])
        return growth._calibrated(Prospects(*held_out, ratios, sds).rows(rows), region.subset(stations[rows]), region)

    def ratios(self, sites: Inputs) -> Floats:
        """The `ratios` and `ratio_sds` of `Prospects`."""
        return np.swapaxes([process.estimates(sites) for process in self.processes], 0, 1)

    def _stretch_terms(self, sites: Prospects) -> Floats:
        """Sites × durations × terms."""
        lowest, mean, highest = self.steepness
        rise = sites.log_medians - sites.log_medians[:, [self.anchor]]
        steepness = np.clip(_steepness(sites.ratios), lowest, highest)[:, None] - mean
        return np.stack(np.broadcast_arrays(1.0, rise, self.shortness, steepness, sites.sizes[:, None]), axis=-1)

    def curves(self, sites: Prospects) -> list[LognormalCurves]:
        """For each duration."""
        beta, shape = _parameters(sites.ratios)
        factors = np.exp(self._stretch_terms(sites) @ self.stretch)
        errors = self._errors(sites, factors.min(axis=1, keepdims=True))

        def at_duration(column: int) -> LognormalCurves:
            def at(variates: Floats) -> Lognormal:
                growth = log_growth(beta, shape, variates)
                # Stretching the lower half too would put a short duration's small floods under a long one's.
                growth = np.where(growth > 0, factors[:, [column]] * growth, growth)
                with_median, *independent = errors @ _interpolation(variates)
                variance = (sites.sigmas[:, [column]] + with_median) ** 2 + np.sum(np.square(independent), axis=0)
                return Lognormal(sites.log_medians[:, [column]] + growth, np.sqrt(variance))

            return LognormalCurves(at)

        return [at_duration(column) for column in range(sites.log_medians.shape[1])]

    def _errors(self, sites: Prospects, factors: Floats) -> Floats:
        """3 × sites × `VARIATES`: what one sd does to the log growth, of the median's error and of each ratio's own."""
        linked = np.clip(
            np.outer(self.links, sites.sigmas[:, self.anchor]), *np.multiply.outer([-0.9, 0.9], sites.ratio_sds)
        )
        unlinked = np.sqrt(sites.ratio_sds**2 - linked**2)

        def table(ratios: Floats) -> Floats:
            growth = log_growth(*_parameters(ratios), VARIATES)
            return np.where(growth > 0, factors * growth, growth)

        shifts = linked, unlinked * [[1], [0]], unlinked * [[0], [1]]
        steps = np.diff([(table(sites.ratios + shift) - table(sites.ratios - shift)) / 2 for shift in shifts])
        # No bound may fall with the return period.
        allowed = np.diff(table(sites.ratios)) / WIDEST_QUANTILE
        steps *= np.minimum(allowed / (np.linalg.norm(steps, axis=0) + 1e-12), 1)
        errors = np.cumsum(np.pad(steps, ((0, 0), (0, 0), (1, 0))), axis=-1)
        return errors - errors[..., [_MIDDLE]]

    def _calibrated(self, sites: Prospects, floods: Region, region: Region) -> Self:
        """The stretch with the least quantile loss of the log floods, at the anchor and the outermost durations.

        Each station counts the same. The margin of the predictive level over the estimate hardly changes with it.
        """
        columns, growth = sorted({0, self.anchor, len(region.durations) - 1}), self
        maxima = floods.at(*(region.durations[column] for column in columns)).maxima
        site = floods.descriptors.index.get_indexer(maxima["station"])
        column = np.searchsorted(region.durations, maxima["duration_h"])
        years = maxima.groupby(["station", "duration_h"])["year"].transform("size").to_numpy()
        weights = years.mean() / years / len(columns)
        rises = np.log(np.maximum(maxima["discharge_lskm2"].to_numpy(), 1e-300)) - sites.log_medians[site, column]
        plain = log_growth(*_parameters(sites.ratios), gumbel_variate(1 / _CALIBRATED_PERIODS))
        terms, is_high = self._stretch_terms(sites), rises > 0
        # Floods below the median exceed no level, so only their number matters.
        exposure = np.zeros(sites.log_medians.shape)
        np.add.at(exposure, (site, column), weights)
        site, column, rises, weights = (values[is_high] for values in (site, column, rises.round(9), weights))
        for _ in range(2):
            margins, curves = np.zeros((*exposure.shape, _CALIBRATED_PERIODS.size)), growth.curves(sites)
            for index in columns:
                predictive, estimate = (
                    get(_CALIBRATED_PERIODS) for get in (curves[index].predictive_levels, curves[index].levels)
                )
                margins[:, index] = np.log(predictive / estimate)
            excesses = rises[:, None] - margins[site, column]
            growth = replace(growth, stretch=_best_stretch(terms, plain, exposure, (site, column), excesses, weights))
        return growth


def _best_stretch(
    terms: Floats, plain: Floats, exposure: Floats, places: tuple[Ints, Ints], excesses: Floats, weights: Floats
) -> Floats:
    """`plain` is the log growth of sites × periods, and `excesses` what it would have to be to equal each flood."""
    chances, softness = 1 / _CALIBRATED_PERIODS, 0.02
    # Each return period counts the same, and together about as much as a likelihood would.
    worth = 0.03 * _CALIBRATED_PERIODS

    def loss(stretch: Floats) -> tuple[float, Floats]:
        factors = np.exp(terms @ stretch)
        over = (excesses / plain[places[0]] - factors[places][:, None]) / softness
        value = np.sum(exposure * factors) * (chances @ worth) + softness * weights @ np.logaddexp(0, over) @ worth
        slopes = exposure * (chances @ worth)
        np.subtract.at(slopes, places, weights * (expit(over) @ worth))
        steps = (stretch - _STRETCH_PRIOR) / _STRETCH_SDS
        return value + steps @ steps / 2, np.tensordot(slopes * factors, terms, 2) + steps / _STRETCH_SDS

    return minimise(loss, _STRETCH_PRIOR, _STRETCH_BOUNDS, gives_gradient=True).point


def _parameters(ratios: Floats) -> tuple[Floats, Floats]:
    """β and ξ."""
    log_lcv, skewness = np.clip(ratios, _LOWEST, _HIGHEST)
    gev = Gev.from_lmoments(np.ones(()), np.exp(log_lcv), skewness)
    return gev.beta, gev.shape


def _steepness(ratios: Floats) -> Floats:
    return np.log(log_growth(*_parameters(ratios), gumbel_variate([0.01]))[:, 0])


def _interpolation(variates: Floats) -> Floats:
    """The matrix that takes values at `VARIATES` to these variates."""
    places = np.interp(variates, VARIATES, np.arange(VARIATES.size))
    return np.maximum(1 - np.abs(np.arange(VARIATES.size)[:, None] - places), 0)
