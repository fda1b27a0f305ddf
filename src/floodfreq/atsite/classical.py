"""Point estimates by maximum likelihood and by L-moments, for any distribution."""

from dataclasses import dataclass, replace

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite.likelihood import Objective
from floodfreq.atsite.models import LMOMENTS, AtSiteModel
from floodfreq.atsite.observations import Observations, Scaling
from floodfreq.distributions.lmoments import sample_lmoments
from floodfreq.distributions.protocol import Distribution
from floodfreq.distributions.registry import distribution_named


@dataclass(frozen=True)
class MaximumLikelihood:
    distribution: type[Distribution]
    fixed_shape: float | None = None

    @property
    def objective(self) -> Objective:
        return Objective(self.distribution, fixed_shape=self.fixed_shape)

    @property
    def shape_range(self) -> tuple[float, float]:
        return self.objective.shape_range

    @property
    def start_shapes(self) -> tuple[float, ...]:
        return self.distribution.start_shapes if self.fixed_shape is None else (self.fixed_shape,)

    def fit(self, sample: Floats) -> Distribution:
        return self.at(self.objective.best_point(sample, self.start_shapes))

    def refit(self, samples: Floats, shapes: Floats) -> Distribution:
        """Of each row. Its search starts at its shape, with location 0 and scale 1."""
        points = np.zeros((len(samples), 3))
        points[:, 2] = shapes
        self.objective.maximise(samples, points, is_rough=True)
        return self.at(points)

    def at(self, points: Floats) -> Distribution:
        return self.distribution.from_location(points[..., 0], np.exp(points[..., 1]), points[..., 2])


@dataclass(frozen=True)
class LMoments:
    distribution: type[Distribution]

    @property
    def shape_range(self) -> tuple[float, float]:
        return self.distribution.lmoment_shapes

    def fit(self, sample: Floats) -> Distribution:
        return self.distribution.from_lmoments(*sample_lmoments(sample))

    def refit(self, samples: Floats, shapes: Floats) -> Distribution:
        return self.fit(samples)


Estimator = MaximumLikelihood | LMoments


def estimator_of(model: AtSiteModel) -> Estimator:
    distribution = distribution_named(model.distribution)
    return LMoments(distribution) if model.method == LMOMENTS else MaximumLikelihood(distribution, model.fixed_shape)


def most_likely(estimator: MaximumLikelihood, observations: Observations) -> tuple[Distribution, float]:
    """The estimate from exact floods and bounds together, and Akaike's criterion for floods in m³/s."""
    scaling = Scaling.of(estimator.distribution, observations.exact)
    scaled = scaling.observations(observations)
    point, value = replace(estimator.objective, bounds=scaled.bounds).highest_maximum(
        scaled.exact, estimator.start_shapes
    )
    stretches = observations.exact * np.log(10) if estimator.distribution.of_logarithms else scaling.unit
    log_likelihood = value - np.log(np.broadcast_to(stretches, observations.exact.shape)).sum()
    parameters = 3 if estimator.objective.fixed_shape is None else 2
    return scaling.restore(estimator.at(point)), float(2 * parameters - 2 * log_likelihood)
