"""What a distribution of annual maxima offers. Every way of fitting at a site takes any subclass of `Distribution`."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from floodfreq.arrays import Floats, Ints
from floodfreq.compiled import as_argument, kernel
from floodfreq.distributions.gumbel_scale import GUMBEL_MEDIAN, gumbel_variate
from floodfreq.distributions.lmoments import sample_lmoments
from floodfreq.distributions.shape_prior import ShapePrior

_LARGEST_EXPONENT = 100.0
# A power of ten takes several times as long as an exponential.
_LOG_OF_TEN = np.log(10.0)


@dataclass(frozen=True)
class Distribution(ABC):
    """The flood is location + scale · Z, where the standard flood Z depends on the shape alone.

    An object is one distribution or many: the parameters broadcast against each other and against the arguments.
    A larger shape means a heavier upper tail. The fits start from the shape 0, at which any flood must be possible.
    In a distribution `of_logarithms`, the three parameters describe log10 of the flood. The methods that take or give
    floods always mean the discharge itself.
    """

    median: Floats
    scale: Floats
    shape: Floats

    # The shapes among which the likelihood is maximised, and those from which its search starts.
    likelihood_shapes: ClassVar[tuple[float, float]]
    start_shapes: ClassVar[tuple[float, ...]] = (0.0,)
    # The shapes that `from_lmoments` can give.
    lmoment_shapes: ClassVar[tuple[float, float]]
    # An estimate beyond these is mostly noise, and gets a warning.
    plausible_shapes: ClassVar[tuple[float, float]]
    shape_prior: ClassVar[ShapePrior]
    # Pairs of a record's spread and the prior's centre there, if that moves. The spread is the L-CV, or for a
    # distribution `of_logarithms` their standard deviation.
    prior_centres: ClassVar[tuple[tuple[float, float], ...] | None] = None
    # The shapes that a flat prior allows, if they are more than the `likelihood_shapes`.
    flat_shapes: ClassVar[tuple[float, float] | None] = None
    # Whether a likelihood that still rises at the end of `likelihood_shapes` gives a usable estimate there.
    fits_at_limit: ClassVar[bool] = False
    # Z can take the values for which 1 + bound_rate · shape · Z is above zero.
    bound_rate: ClassVar[float] = 1.0
    of_logarithms: ClassVar[bool] = False
    # A kernel of (sample, point, gradient, curvature) that fills in the log likelihood's gradient and negative Hessian
    # at the point (location, log scale, shape). Without one, the fits take finite differences, and are slower.
    derivatives: ClassVar[Any] = None

    @staticmethod
    @abstractmethod
    def standard_level(variate: ArrayLike, shape: ArrayLike) -> Floats:
        """The value of Z that is as rare as a Gumbel variate."""

    @staticmethod
    @abstractmethod
    def standard_median(shape: float) -> float:
        """A kernel: the median of Z. Only priors use it, so a close approximation will do."""

    @staticmethod
    @abstractmethod
    def standard_cdf(z: float, shape: float) -> float:
        """A kernel: the probability that Z is at most z, for any finite z."""

    @staticmethod
    @abstractmethod
    def log_likelihood(sample: Floats, location: float, scale: float, shape: float) -> float:
        """A kernel: the summed log density, or −inf if a value lies outside the support."""

    @classmethod
    @abstractmethod
    def from_lmoments(cls, mean: Floats, spread: Floats, skewness: Floats) -> Self:
        """The distribution with these λ1, λ2 and τ3."""

    @classmethod
    def shape_prior_given(cls, floods: Floats) -> ShapePrior:
        """The default prior for a record of positive floods."""
        if cls.prior_centres is None:
            return cls.shape_prior
        if cls.of_logarithms:
            spread = float(np.log10(floods).std())
        else:
            mean, second, _ = sample_lmoments(floods)
            spread = float(second / mean)
        spreads, centres = np.transpose(cls.prior_centres)
        return cls.shape_prior._replace(centre=float(np.interp(spread, spreads, centres)))

    @classmethod
    def from_location(cls, location: ArrayLike, scale: ArrayLike, shape: ArrayLike) -> Self:
        scale, shape = np.asarray(scale, dtype=float), np.asarray(shape, dtype=float)
        return cls(np.asarray(location) + scale * cls.standard_level(GUMBEL_MEDIAN, shape), scale, shape)

    @cached_property
    def location(self) -> Floats:
        return self.median - self.scale * self.standard_level(GUMBEL_MEDIAN, self.shape)

    @property
    def beta(self) -> Floats:
        """β = log(σ/η), the scale relative to the median (Barna 2024, equation 4.1)."""
        return np.log(self.scale / self.median)

    def level(self, exceedance: ArrayLike) -> Floats:
        """The flood that is exceeded with this probability, in (0, 1)."""
        return self.level_at(gumbel_variate(exceedance))

    def level_at(self, variate: ArrayLike) -> Floats:
        """The flood that is as rare as a Gumbel variate."""
        value = self.location + self.scale * self.standard_level(variate, self.shape)
        if not self.of_logarithms:
            return value
        # In place, since a posterior's levels are many.
        value = np.asarray(value)
        np.minimum(value, _LARGEST_EXPONENT, out=value)
        value *= _LOG_OF_TEN
        return np.exp(value, out=value)[()]

    @classmethod
    def on_axis(cls, floods: ArrayLike) -> Floats:
        """Floods as the parameters describe them: as they are, or their logarithms."""
        floods = np.asarray(floods, dtype=float)
        if not cls.of_logarithms:
            return floods
        with np.errstate(divide="ignore"):
            return np.log10(np.maximum(floods, 0.0))

    @classmethod
    def compiled_cdf(cls) -> Callable[[float, float], float]:
        return as_argument(cls.standard_cdf, "(float64, float64)")

    def mean_cdf(self, levels: Floats) -> Floats:
        """The distribution function at each flood, averaged over the draws: the posterior predictive one."""
        parameters = (np.ascontiguousarray(np.ravel(values)) for values in (self.location, self.scale, self.shape))
        return _mean_cdf(self.compiled_cdf(), self.on_axis(levels), *parameters)

    def each_cdf(self, levels: Floats) -> Floats:
        """Each draw's distribution function at its own floods, which are rows × draws."""
        parameters = (np.ascontiguousarray(np.ravel(values)) for values in (self.location, self.scale, self.shape))
        return _each_cdf(self.compiled_cdf(), np.ascontiguousarray(self.on_axis(levels)), *parameters)

    def scaled(self, factors: Floats) -> Self:
        """The distribution of the floods times these factors."""
        if self.of_logarithms:
            return type(self)(self.median + np.log10(factors), self.scale, self.shape)
        return type(self)(self.median * factors, self.scale * factors, self.shape)

    @staticmethod
    def joined(parts: "Sequence[Distribution]") -> "Distribution":
        """The draws of all the parts, which are of one kind."""
        names = ("median", "scale", "shape")
        return type(parts[0])(*(np.concatenate([getattr(part, name) for part in parts]) for name in names))

    def of_draws(self, kept: Ints) -> Self:
        return type(self)(self.median[kept], self.scale[kept], self.shape[kept])

    def thinned(self, count: int) -> Self:
        """About `count` of the draws, evenly spaced."""
        step = max(self.median.size // count, 1)
        kept = slice(step // 2, None, step)
        return type(self)(self.median[kept], self.scale[kept], self.shape[kept])

    def parameters(self) -> dict[str, Floats]:
        """As the result tables name them."""
        if self.of_logarithms:
            return {"log10_mean": self.location, "log10_sd": self.scale, "shape": self.shape}
        return {"median_m3s": self.median, "scale_m3s": self.scale, "shape": self.shape}


@kernel
def _mean_cdf(
    cdf: Callable[[float, float], float], values: Floats, locations: Floats, scales: Floats, shapes: Floats
) -> Floats:
    means = np.zeros(values.size)
    for index in range(values.size):
        if values[index] > -np.inf:
            for draw in range(locations.size):
                means[index] += cdf((values[index] - locations[draw]) / scales[draw], shapes[draw])
    return means / locations.size


@kernel
def _each_cdf(
    cdf: Callable[[float, float], float], values: Floats, locations: Floats, scales: Floats, shapes: Floats
) -> Floats:
    chances = np.zeros(values.shape)
    for row in range(values.shape[0]):
        for draw in range(locations.size):
            if values[row, draw] > -np.inf:
                chances[row, draw] = cdf((values[row, draw] - locations[draw]) / scales[draw], shapes[draw])
    return chances
