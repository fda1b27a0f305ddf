"""The frequency curve of Bulletin 17C and its confidence limits (Cohn, Lane and Stedinger 2001)."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.special import ndtri, stdtrit

from floodfreq.arrays import Floats
from floodfreq.atsite.bulletin17c.covariance import LEAST_SKEW, Grid, grid_around, held_skew, moment_covariance
from floodfreq.atsite.bulletin17c.moments import Groups, Moments
from floodfreq.atsite.bulletin17c.skew import skew_mse
from floodfreq.atsite.settings import PEAKFQ_PERIODS
from floodfreq.curves.draws import normal_scores, rising_outwards
from floodfreq.curves.tabulated import table_periods
from floodfreq.distributions.frequency_factors import frequency_factor
from floodfreq.distributions.pearson import LogPearson3
from floodfreq.scoring.calibration import central_probabilities

_STANDARD_PERIODS = table_periods(PEAKFQ_PERIODS)
_LARGEST_SKEW = 1.5
_FEWEST_DEGREES = 5.0
_LARGEST_EXPONENT = 100.0
# In standard errors of the moments.
_SMALL_STEP = 1e-3


@dataclass(frozen=True)
class Bulletin17Curve:
    """`regional_mse` is the error of the regional skew, where the skew is weighted.

    A skew that is fixed at the regional value keeps the limits of a station skew, as in PeakFQ.
    """

    moments: Moments
    perceived: Groups
    regional_mse: float | None = None
    has_tested_outliers: bool = False
    # The curve, its draws and the Bulletin's own table all ask for the same flows.
    _known_flows: dict[tuple[bytes, float], Floats] = field(default_factory=dict, init=False, repr=False, compare=False)

    def return_levels(self, return_periods: Floats, interval: float) -> tuple[Floats, Floats, Floats]:
        return self.flows(return_periods, interval)[:3]

    def flows(self, return_periods: Floats, interval: float) -> tuple[Floats, Floats, Floats, Floats]:
        """The estimate and limits in m³/s, and the variance of the log₁₀ estimate."""
        periods = np.union1d(return_periods, _STANDARD_PERIODS)
        key = (periods.tobytes(), interval)
        if key not in self._known_flows:
            self._known_flows[key] = self._flows_in_order(periods, interval)
        estimate, lower, upper, variance = self._known_flows[key][:, np.searchsorted(periods, return_periods)]
        return estimate, lower, upper, variance

    def _flows_in_order(self, periods: Floats, interval: float) -> Floats:
        """As `flows`, at rising periods. No limit falls with the return period."""
        mean, sd, skew = self.moments
        deviates = -ndtri(1 / periods)
        results = np.array([_limits(*grids, deviates, interval) for grids in self._grids])
        # PeakFQ interpolates the limits, but gives the variance of the positive skew.
        share = np.clip((skew + LEAST_SKEW) / (2 * LEAST_SKEW), 0, 1)
        limits = _rising((1 - share) * results[0, :2] + share * results[-1, :2], periods)
        variance = results[-1, 2]
        estimate = 10 ** (mean + sd * frequency_factor(deviates, skew))
        return np.vstack([estimate, 10 ** np.minimum(limits, _LARGEST_EXPONENT), variance])

    def kept_level_draws(self, return_periods: Floats, interval: float) -> Floats:
        """The Bulletin has limits but no draws. These have the estimate as their median, and the limits as quantiles.

        The errors at different return periods are related as the covariance of the three moments implies.
        """
        mean, sd, skew = self.moments
        parameters = np.array([mean, sd**2, skew])
        variances, axes = np.linalg.eigh(self._covariance_at_estimate)
        small_steps = _SMALL_STEP * (axes * np.sqrt(np.maximum(variances, 0))).T
        deviates = -ndtri(1 / return_periods)
        slopes = _log_levels(parameters + small_steps, deviates) - _log_levels(parameters, deviates)
        scores = (slopes / np.linalg.norm(slopes, axis=0)).T @ normal_scores(3) / ndtri((1 + interval) / 2)
        estimate, lower, upper = (levels[:, None] for levels in self.return_levels(return_periods, interval))
        return estimate * np.where(scores > 0, upper / estimate, estimate / lower) ** scores

    def cdf(self, floods: Floats) -> Floats:
        return LogPearson3.from_location(*map(np.array, self.moments)).mean_cdf(floods)

    def parameters(self, interval: float) -> list[tuple[str, float, float, float]]:
        """The bounds are normal approximations, that of the standard deviation on a log scale."""
        mean, sd, skew = self.moments
        variances = np.diag(self._covariance_at_estimate)
        of_mean, of_variance, of_skew = np.sqrt(variances)[:, None] * ndtri(central_probabilities(interval))
        bounded = (
            ("log10_mean", mean, mean + of_mean),
            ("log10_sd", sd, sd * np.exp(of_variance / (2 * sd**2))),
            ("shape", skew, skew + of_skew),
        )
        return [(name, estimate, lower, upper) for name, estimate, (lower, upper) in bounded]

    def _covariance(self, parameters: Floats) -> Floats:
        covariance = moment_covariance(parameters, self.perceived)
        if self.regional_mse is None:
            return covariance
        station_mse = skew_mse(parameters, covariance, self.perceived, self.has_tested_outliers)
        station_share = self.regional_mse / (self.regional_mse + station_mse)
        covariance[:, 2] *= station_share[:, None]
        covariance[:, :, 2] *= station_share[:, None]
        covariance[:, 2, 2] += (1 - station_share) ** 2 * self.regional_mse
        return covariance

    @cached_property
    def _covariance_at_estimate(self) -> Floats:
        mean, sd, skew = self.moments
        return self._covariance(np.array([[mean, sd**2, skew]]))[0]

    @cached_property
    def _grids(self) -> list[tuple[Floats, Grid, Grid]]:
        """The parameters, their grid, and a grid around each point of that. A skew near 0 lies between two of these."""
        mean, sd, skew = self.moments
        grids = []
        for used_skew in (skew,) if abs(skew) >= LEAST_SKEW else (-LEAST_SKEW, LEAST_SKEW):
            parameters = np.array([[mean, sd**2, used_skew]])
            covariance = self._covariance_at_estimate[None] if used_skew == skew else self._covariance(parameters)
            outer = grid_around(parameters, covariance)
            points = np.column_stack([outer.points[0, :, :2], held_skew(outer.points[0, :, 2], _LARGEST_SKEW)])
            grids.append((parameters, outer, grid_around(points, self._covariance(points))))
        return grids


def _rising(limits: Floats, periods: Floats) -> Floats:
    """Outwards from the median flood, no limit may turn back. Those at PeakFQ's periods heed only each other."""
    is_peakfqs = np.isin(periods, PEAKFQ_PERIODS)
    peakfqs = rising_outwards(limits[:, is_peakfqs], periods[is_peakfqs])
    # At any other period, a limit stays between the two of those on either side of it.
    floors = np.full_like(limits, -np.inf)
    ceilings = np.full_like(limits, np.inf)
    floors[:, is_peakfqs] = ceilings[:, is_peakfqs] = peakfqs
    floors = np.maximum.accumulate(floors, axis=1)
    ceilings = np.minimum.accumulate(ceilings[:, ::-1], axis=1)[:, ::-1]
    return rising_outwards(limits.clip(floors, ceilings), periods)


def _log_levels(parameters: Floats, deviates: Floats) -> Floats:
    mean, variance, skew = (parameters[..., column, None] for column in range(3))
    return mean + np.sqrt(variance) * frequency_factor(deviates, skew)


def _limits(parameters: Floats, outer: Grid, inner: Grid, deviates: Floats, interval: float) -> Floats:
    """The lower and upper log₁₀ limits and the variance. The limits lean, since a high estimate has a large error."""
    nearby = _log_levels(inner.points, deviates)
    errors = np.sqrt((inner.weights[:, None] @ (nearby - inner.weights[:, None] @ nearby) ** 2)[:, 0])
    levels, weights = _log_levels(outer.points[0], deviates), outer.weights[0]
    levels, errors = levels - weights @ levels, errors - weights @ errors
    variance, covariance = weights @ levels**2, weights @ (levels * errors)
    slope = covariance / variance
    unexplained = np.maximum(weights @ errors**2 - slope * covariance, 1e-12 * variance)
    degrees = np.maximum(variance / (2 * unexplained), _FEWEST_DEGREES)
    t = stdtrit(degrees, (1 + interval) / 2) * np.array([[-1.0], [1.0]])
    limits = _log_levels(parameters, deviates) + t * np.sqrt(variance) / np.maximum(1 - slope * t, 0.5)
    return np.vstack([limits, variance])
