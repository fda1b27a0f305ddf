"""The sampler of Thorarinsdottir et al. (2018) in vectorised NumPy: the benchmark's baseline and the tests' oracle.

It shares no code with floodfreq. Site parameters get Metropolis-Hastings proposals from a second-order expansion of
their conditional density; each regression is then drawn given them, with one descriptor proposed in or out.
"""

from collections.abc import Sequence

import numpy as np

from floodfreq.arrays import Floats

_STEP = 1e-4


def sample(samples: Sequence[Floats], descriptors: Floats, iterations: int, seed: int) -> Floats:
    """Iterations × 3 × (intercept, coefficients, site sd), under the published priors. Floods are in m³/s/km²."""
    rng, years = np.random.default_rng(seed), np.array([len(sample) for sample in samples])
    floods, starts = np.concatenate(samples), np.cumsum(years) - years
    design = np.column_stack([np.ones(len(years)), descriptors])
    sites = np.array([[np.median(sample), -np.log(0.8 * sample.std()), 0.01] for sample in samples]).T
    prior_mean = np.zeros((3, design.shape[1]))
    prior_mean[1, 0] = np.log(1000)
    coefficients, included, precision = (
        np.linalg.lstsq(design, sites.T)[0].T,
        np.ones(prior_mean.shape, bool),
        np.ones(3),
    )

    def expand(row: int, values: Floats) -> tuple[Floats, Floats, Floats]:
        """The log conditional density, and the mean and precision of the proposal from these values."""
        points = np.repeat(sites[None], 3, axis=0)
        points[:, row] = values + _STEP * np.array([[-1], [0], [1]])
        mu, kappa, xi = np.repeat(points, years, axis=2).swapaxes(0, 1)
        log_h = np.log1p(xi * np.exp(kappa) * (floods - mu))
        terms = np.add.reduceat(kappa - (1 + 1 / xi) * log_h - np.exp(-log_h / xi), starts, axis=1)
        below, at, above = terms - precision[row] / 2 * (points[:, row] - design @ coefficients[row]) ** 2
        curvature = np.maximum((2 * at - above - below) / _STEP**2, precision[row])
        return at, values + (above - below) / (2 * _STEP) / curvature, curvature

    def regress(row: int, kept: np.ndarray) -> tuple[float, Floats, Floats]:
        root = np.linalg.cholesky(precision[row] * design[:, kept].T @ design[:, kept] + np.eye(kept.sum()))
        pull = np.linalg.solve(root, precision[row] * design[:, kept].T @ sites[row] + prior_mean[row, kept])
        return pull @ pull / 2 - np.log(root.diagonal()).sum(), root, pull

    draws = np.empty((iterations, 3, design.shape[1] + 1))
    for iteration, row in np.ndindex(iterations, 3):
        with np.errstate(all="ignore"):
            old, mean, tight = expand(row, sites[row])
            proposed = mean + rng.standard_normal(len(years)) / np.sqrt(tight)
            new, back_mean, back_tight = expand(row, proposed)
            ratio = new - old + (np.log(back_tight / tight) + tight * (proposed - mean) ** 2) / 2
            ratio -= back_tight * (sites[row] - back_mean) ** 2 / 2
        sites[row] = np.where(np.log(rng.random(len(years))) < ratio, proposed, sites[row])

        trial = included[row] ^ (np.arange(design.shape[1]) == rng.integers(1, design.shape[1]))
        current, other = regress(row, included[row]), regress(row, trial)
        if np.log(rng.random()) < other[0] - current[0]:
            included[row], current = trial, other
        coefficients[row] = 0
        coefficients[row, included[row]] = np.linalg.solve(
            current[1].T, current[2] + rng.standard_normal(len(current[2]))
        )
        effects = sites[row] - design @ coefficients[row]
        precision[row] = rng.gamma(1 + len(years) / 2, 1 / (1 + effects @ effects / 2))
        draws[iteration, row] = *coefficients[row], precision[row] ** -0.5
    return draws
