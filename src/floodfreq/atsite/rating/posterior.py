"""The joint posterior of a distribution and the factors of the ratings (Neppel et al. 2010).

An exact flood adds the log density of its true value, and the log of the slope of the true flow against the recorded
one. A year that is known by its bounds adds the log probability between their true values. Each log factor has a normal
prior about zero. The distribution is sampled in the anchored coordinates of each draw's own true floods.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import block_diag

from floodfreq.arrays import Floats, Ints
from floodfreq.atsite import bayes, samplers
from floodfreq.atsite.curves import even_normal_deviates, order_of_tails
from floodfreq.atsite.observations import Bounds, Observations, Scaling
from floodfreq.atsite.posterior_density import Target, log_densities_by_sample
from floodfreq.samples.flood_years import FloodYears
from floodfreq.samples.ratings import DrawnRatings, Ratings, RecordedFloods

# This bounds the memory of one call of the density.
_POINTS_AT_A_TIME = 4000


def rated_posterior(
    at_face_value: bayes.Posterior,
    years: FloodYears,
    censored_below: float,
    ratings: Ratings,
    prior: bayes.Prior,
    seed: int,
) -> tuple[bayes.Posterior, DrawnRatings]:
    """The distribution of the true floods, and the factors of each of its draws.

    `at_face_value` is the posterior with an exact rating. In both, the recorded floods under `censored_below` are
    known as no more than that.
    """
    draws = at_face_value.draws
    if ratings.is_one_factor_on(years.years):
        # The floods can say nothing of a factor that they all share.
        log_factors = ratings.errors * even_normal_deviates(draws.median.size, [seed, 6])[:, None]
        return _in_order(replace(at_face_value, draws=draws.scaled(np.exp(log_factors[:, 0]))), ratings, log_factors)
    observations = Observations.of(years).censored_below(censored_below)
    target, scaling = bayes.posterior_target(type(draws), observations, prior)
    target = target._replace(bound_rate=float(draws.bound_rate))
    density = _Density(target, scaling, ratings.errors, *_recorded(years, censored_below, ratings))

    anchored = target.anchored(scaling.points_of(draws))
    anchored = anchored[np.isfinite(anchored).all(axis=1)]
    start = samplers.Proposal.around(anchored, np.full(len(anchored), 1 / len(anchored)))
    size = ratings.errors.size
    proposal = samplers.Proposal(np.r_[start.centre, np.zeros(size)], block_diag(start.spread, np.eye(size)))
    sampled, sampler = samplers.adaptive_importance_sample(density, proposal, seed), "importance"
    if sampled.ess < bayes.MIN_EFFECTIVE_SAMPLES:
        sampled, sampler = samplers.walked_apart(density, sampled.points, seed), "metropolis"
    fitted = scaling.at_points(density.with_plain_points(sampled.points)[1])
    return _in_order(bayes.Posterior(fitted, sampled.ess, sampler), ratings, sampled.points[:, 3:] * ratings.errors)


def _in_order(
    posterior: bayes.Posterior, ratings: Ratings, log_factors: Floats
) -> tuple[bayes.Posterior, DrawnRatings]:
    order = order_of_tails(posterior.draws)
    return replace(posterior, draws=posterior.draws.of_draws(order)), DrawnRatings(ratings, log_factors[order])


def _recorded(
    years: FloodYears, censored_below: float, ratings: Ratings
) -> tuple[RecordedFloods, RecordedFloods, RecordedFloods, Bounds]:
    """The exact floods, the lower and upper bounds, and the rows of bounds, which years of one rating share."""
    _, firsts, groups = np.unique(ratings.rows_in(years.years), axis=0, return_index=True, return_inverse=True)
    by_group = [
        Observations.of(years, groups.ravel() == group).censored_below(censored_below) for group in range(firsts.size)
    ]
    exact = np.concatenate([observations.exact for observations in by_group])
    bounds = Bounds(*map(np.concatenate, zip(*(observations.bounds for observations in by_group), strict=True)))
    exact_years: Ints = years.years[firsts].repeat([observations.exact.size for observations in by_group])
    bound_years: Ints = years.years[firsts].repeat([observations.bounds.counts.size for observations in by_group])
    lower, upper = (ratings.recorded(bound_years, values) for values in (bounds.lower, bounds.upper))
    return ratings.recorded(exact_years, exact), lower, upper, bounds


@dataclass(frozen=True)
class _Density:
    """The log density of points that hold three anchored coordinates, and then each log factor in prior sds."""

    target: Target
    scaling: Scaling
    errors: Floats
    exact: RecordedFloods
    lower: RecordedFloods
    upper: RecordedFloods
    bounds: Bounds

    def __call__(self, points: Floats) -> Floats:
        parts = np.split(points, np.arange(_POINTS_AT_A_TIME, len(points), _POINTS_AT_A_TIME))
        return np.concatenate([self.with_plain_points(part)[0] for part in parts])

    def with_plain_points(self, points: Floats) -> tuple[Floats, Floats]:
        # The proposal's far tails would overflow, and have no weight.
        log_factors = np.clip(points[:, 3:] * self.errors, -20, 20)
        floods = np.sort(self.exact.true_floods(log_factors), axis=1)
        lower, upper = (self.scaling.values(bound.true_floods(log_factors)) for bound in (self.lower, self.upper))
        values, plain = log_densities_by_sample(
            *self.target[:4],
            self.scaling.values(floods),
            lower,
            upper,
            self.bounds,
            self.target.bound_rate,
            np.ascontiguousarray(points[:, :3]),
        )
        values += log_factors @ self.exact.factors_at_top.sum(axis=0) - np.sum(points[:, 3:] ** 2, axis=1) / 2
        if self.scaling.distribution.of_logarithms:
            return values - np.log(floods).sum(axis=1), plain
        # The prior is flat in the median relative to the floods. Flat in m³/s, it would favour large factors.
        return values - np.log(floods.mean(axis=1)), plain
