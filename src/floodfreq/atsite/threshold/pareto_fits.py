"""The generalised Pareto distribution of the excesses over a threshold, by likelihood and by Bayes.

With θ = ξ/σ and S = Σ log(1 + θ·y), the log likelihood of the excesses y is −n·log σ − S − S/ξ. Only S needs the data,
and it depends on θ alone (Grimshaw 1993). So the whole posterior is cheap on a grid.
"""

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.distributions.gev import Gev
from floodfreq.distributions.pareto import Pareto
from floodfreq.distributions.shape_prior import ShapePrior, log_prior_densities

# The likelihood has no maximum from a shape of −1 down.
SHAPES = Gev.likelihood_shapes
DRAWS = 4000
# log(1 + θ · largest excess), which keeps every excess inside the distribution's range. No point is at θ = 0.
_REACHES = np.linspace(-9.0, 14.0, 120)
# The log scale's distance from its best value given θ, in standard errors.
_OFFSETS = np.linspace(-5.0, 7.0, 60)


def _profile(excesses: Floats, reaches: Floats) -> tuple[Floats, Floats, Floats]:
    """θ, and the most likely shape and scale given it."""
    theta = np.expm1(reaches) / excesses.max()
    shape = np.log1p(theta[:, None] * excesses).mean(axis=1)
    return theta, shape, shape / theta


def most_likely(peaks: Floats, threshold: float) -> tuple[Pareto, float]:
    """The estimate and its log likelihood. The search narrows around the best of a row of points."""
    excesses, reaches = peaks - threshold, _REACHES
    for _ in range(5):
        _, shape, scale = _profile(excesses, reaches)
        values = np.where((shape >= SHAPES[0]) & (shape <= SHAPES[1]), -np.log(scale) - shape - 1, -np.inf)
        best, step = int(np.argmax(values)), reaches[1] - reaches[0]
        reaches = reaches[best] + step * np.linspace(-1, 1, 20)
    return Pareto(threshold, scale[best], shape[best]), float(excesses.size * values[best])


def posterior_draws(peaks: Floats, threshold: float, prior: ShapePrior, seed: int) -> Pareto:
    """The prior of the log scale is flat."""
    excesses, reaches = peaks - threshold, _REACHES
    for _ in range(3):
        weights = _on_grid(excesses, reaches, prior)[2].sum(axis=1)
        used, step = reaches[weights > 1e-7 * weights.max()], reaches[1] - reaches[0]
        reaches = np.linspace(used[0] - step, used[-1] + step, 160) + 1e-9
    scale, shape, weights = (values.ravel() for values in _on_grid(excesses, reaches, prior))
    shares = (np.random.default_rng(seed).permutation(DRAWS) + 0.5) / DRAWS
    kept = np.searchsorted(np.cumsum(weights), shares * weights.sum())
    return Pareto(threshold, scale[kept], shape[kept])


def _on_grid(excesses: Floats, reaches: Floats, prior: ShapePrior) -> tuple[Floats, Floats, Floats]:
    """The scale, shape and posterior weight of reaches × offsets."""
    size = excesses.size
    theta, best_shape, best_scale = (values[:, None] for values in _profile(excesses, reaches))
    scale = best_scale * np.exp(_OFFSETS / np.sqrt(size))
    shape = theta * scale
    density = -size * (np.log(scale) + best_shape + best_shape / shape) + log_prior_densities(prior, shape)
    # dξ = σ · dθ, and θ grows as exp(reach).
    density = np.where((shape > SHAPES[0]) & (shape < SHAPES[1]), density + np.log(scale) + reaches[:, None], -np.inf)
    return scale, shape, np.exp(density - density.max())
