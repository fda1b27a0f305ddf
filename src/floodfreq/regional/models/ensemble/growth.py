"""Growth curves and their errors. The growth factor G(T) is the T-year flood over the median flood.

Gaussian processes predict a site's two `growth_parameters` at the anchor duration. They give a GEV, and so a
plain growth factor G₀(T). Above the median it is stretched,

    log G(T) = exp(terms · stretch) · log G₀(T),

with the coefficients that `stretch.py` fits to the floods of stations that the model has not seen.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints
from floodfreq.distributions.gumbel_scale import GUMBEL_MEDIAN, gumbel_variate
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.regional.core.curves import VARIATES, LognormalCurves
from floodfreq.regional.core.growth import log_growth
from floodfreq.regional.core.region import Region
from floodfreq.regional.engines.bagging import Bag
from floodfreq.regional.engines.kriging import Inputs
from floodfreq.regional.models.ensemble.growth_parameters import gev_parameters, observed_parameters
from floodfreq.regional.models.ensemble.spread import WIDEST_QUANTILE
from floodfreq.regional.models.ensemble.stretch import CALIBRATED_PERIODS, PRIOR_MEANS, HighFloods, best_stretch

# The links are shrunk towards none, as if so many more stations showed none.
_UNLINKED_STATIONS = 10
_LARGEST_LINKED_SHARE = 0.9
_MOST_CALIBRATED_STATIONS = 1500
_CALIBRATION_ROUNDS = 2
_MEDIAN_COLUMN = int(np.argmin(np.abs(VARIATES - GUMBEL_MEDIAN)))


class MedianPredictions(NamedTuple):
    """The log of the median flood in l/s/km² and its sd, as sites × durations, and the normal score of each area."""

    log_medians: Floats
    sigmas: Floats
    sizes: Floats


class SitePredictions(NamedTuple):
    """The fields of `MedianPredictions`, then the two growth parameters and their sds, each as 2 × sites."""

    log_medians: Floats
    sigmas: Floats
    sizes: Floats
    parameters: Floats
    parameter_sds: Floats

    def rows(self, rows: Ints) -> "SitePredictions":
        return SitePredictions(
            self.log_medians[rows],
            self.sigmas[rows],
            self.sizes[rows],
            self.parameters[:, rows],
            self.parameter_sds[:, rows],
        )


@dataclass(frozen=True)
class Growth:
    """The fitted growth curves.

    Attributes
    ----------
    anchor
        The index of the anchor duration.
    shortness
        For each duration d, log(1 + anchor) - log(1 + d), with both in hours.
    processes
        Those of the two growth parameters.
    links
        The slope of each parameter's error on that of the log median. Where the median flood is lower than expected,
        the curve tends to be steeper.
    steepness
        The lowest, mean and highest of log log G₀(100) at the stations.
    stretch
        The coefficients of the terms that `stretch.py` lists.
    of_large_floods
        Which pair the growth parameters are.
    """

    anchor: int
    shortness: Floats
    processes: tuple[Bag, ...]
    links: Floats
    steepness: Floats
    stretch: Floats
    of_large_floods: bool = False

    @classmethod
    def fit(
        cls,
        region: Region,
        stations: pd.Index,
        sites: Inputs,
        anchor: int,
        held_out: MedianPredictions,
        median_errors: Floats,
        rng: np.random.Generator,
    ) -> Self:
        """`held_out` comes from models that have not seen the stations, and `median_errors` are its log errors."""
        observed, noises = observed_parameters(region.at(region.durations[anchor]), stations)
        fits = [Bag.fit(sites, values, noise, rng) for values, noise in zip(observed, noises, strict=True)]
        parameters, parameter_sds = np.swapaxes([left_out for _, left_out in fits], 0, 1)
        steepness = _steepness(parameters, region.is_fitted_to_large_floods)
        uncalibrated = cls(
            anchor=anchor,
            shortness=np.log1p(region.durations[anchor]) - np.log1p(region.durations),
            processes=tuple(process for process, _ in fits),
            links=_links(observed - parameters, median_errors, held_out.sigmas[:, anchor]),
            steepness=np.array([steepness.min(), steepness.mean(), steepness.max()]),
            stretch=PRIOR_MEANS,
            of_large_floods=region.is_fitted_to_large_floods,
        )
        rows = np.sort(rng.permutation(len(stations))[:_MOST_CALIBRATED_STATIONS])
        predictions = SitePredictions(*held_out, parameters, parameter_sds).rows(rows)
        return uncalibrated._calibrated(predictions, region.subset(stations[rows]), region.durations)

    def parameters(self, sites: Inputs) -> Floats:
        """The predicted growth parameters as 2 × sites, and then their sds likewise."""
        return np.swapaxes([process.estimates(sites) for process in self.processes], 0, 1)

    def _stretch_terms(self, sites: SitePredictions) -> Floats:
        """Sites × durations × the terms that `stretch.py` lists."""
        lowest, mean, highest = self.steepness
        rise = sites.log_medians - sites.log_medians[:, [self.anchor]]
        steepness = np.clip(_steepness(sites.parameters, self.of_large_floods), lowest, highest)[:, None] - mean
        return np.stack(np.broadcast_arrays(1.0, rise, self.shortness, steepness, sites.sizes[:, None]), axis=-1)

    def curves(self, sites: SitePredictions) -> list[LognormalCurves]:
        """The sites' curves at each duration, in l/s/km².

        The log of the T-year flood is normal, with the mean log median + log G(T), and the variance
        (σ + e₀(T))² + e₁(T)² + e₂(T)². Here σ is the median's error, and the e are those of `_growth_errors`.
        """
        beta, shape = gev_parameters(sites.parameters, self.of_large_floods)
        factors = np.exp(self._stretch_terms(sites) @ self.stretch)
        errors = self._growth_errors(sites, factors.min(axis=1, keepdims=True))

        def at_duration(column: int) -> LognormalCurves:
            def at(variates: Floats) -> Lognormal:
                growth = _stretched(log_growth(beta, shape, variates), factors[:, [column]])
                with_median, *independent = errors @ _interpolation(variates)
                variance = (sites.sigmas[:, [column]] + with_median) ** 2 + np.sum(np.square(independent), axis=0)
                return Lognormal(sites.log_medians[:, [column]] + growth, np.sqrt(variance))

            return LognormalCurves(at)

        return [at_duration(column) for column in range(sites.log_medians.shape[1])]

    def _growth_errors(self, sites: SitePredictions, factors: Floats) -> Floats:
        """How much log G changes with one sd of each of three independent errors, as 3 × sites × `VARIATES`.

        The first is the part of both parameters' errors that goes with the median's. The others are the rest of the
        error of each.
        """
        most_linked = _LARGEST_LINKED_SHARE * sites.parameter_sds
        linked = np.clip(np.outer(self.links, sites.sigmas[:, self.anchor]), -most_linked, most_linked)
        unlinked = np.sqrt(sites.parameter_sds**2 - linked**2)
        of_first_alone = unlinked * [[1], [0]]
        of_second_alone = unlinked * [[0], [1]]

        def log_growths(parameters: Floats) -> Floats:
            return _stretched(log_growth(*gev_parameters(parameters, self.of_large_floods), VARIATES), factors)

        changes = [
            (log_growths(sites.parameters + shift) - log_growths(sites.parameters - shift)) / 2
            for shift in (linked, of_first_alone, of_second_alone)
        ]
        # No bound may fall with the return period, so the errors may grow only as fast as the curve does.
        steps = np.diff(changes)
        allowed = np.diff(log_growths(sites.parameters)) / WIDEST_QUANTILE
        steps *= np.minimum(allowed / (np.linalg.norm(steps, axis=0) + 1e-12), 1)
        errors = np.cumsum(np.pad(steps, ((0, 0), (0, 0), (1, 0))), axis=-1)
        return errors - errors[..., [_MEDIAN_COLUMN]]

    def _calibrated(self, sites: SitePredictions, stations: Region, durations: list[float]) -> Self:
        """With the stretch that suits these stations' floods, at the anchor and the outermost durations.

        The margin of the predictive level over the estimate hardly changes with the stretch, so each round holds it.
        """
        columns = sorted({0, self.anchor, len(durations) - 1})
        floods = HighFloods.of(stations, durations, columns, sites.log_medians)
        plain_growth = log_growth(
            *gev_parameters(sites.parameters, self.of_large_floods), gumbel_variate(1 / CALIBRATED_PERIODS)
        )
        terms = self._stretch_terms(sites)
        growth = self
        for _ in range(_CALIBRATION_ROUNDS):
            curves = growth.curves(sites)
            margins = np.zeros((*sites.log_medians.shape, CALIBRATED_PERIODS.size))
            for column in columns:
                predictive = curves[column].predictive_levels(CALIBRATED_PERIODS)
                margins[:, column] = np.log(predictive / curves[column].levels(CALIBRATED_PERIODS))
            growth = replace(growth, stretch=best_stretch(terms, plain_growth, margins, floods))
        return growth


def _stretched(plain_growth: Floats, factors: Floats) -> Floats:
    """Stretching the lower half too would put a short duration's small floods under a long one's."""
    return np.where(plain_growth > 0, factors * plain_growth, plain_growth)


def _links(parameter_errors: Floats, median_errors: Floats, sigmas: Floats) -> Floats:
    """The slope of each parameter's error on the median's, by ridge regression with the weights 1/σ²."""
    standard_errors = median_errors / sigmas
    products = np.nansum(parameter_errors * standard_errors / sigmas, axis=1)
    return products / (np.nansum(standard_errors**2) + _UNLINKED_STATIONS)


def _steepness(parameters: Floats, of_large_floods: bool) -> Floats:
    """log log G₀(100) of each site."""
    return np.log(log_growth(*gev_parameters(parameters, of_large_floods), gumbel_variate([0.01]))[:, 0])


def _interpolation(variates: Floats) -> Floats:
    """The matrix that interpolates linearly from values at `VARIATES` to these Gumbel variates."""
    places = np.interp(variates, VARIATES, np.arange(VARIATES.size))
    return np.maximum(1 - np.abs(np.arange(VARIATES.size)[:, None] - places), 0)
