"""The steps of the Markov chain.

Updating the regression with the site parameters held still mixes badly where the site effects are small, as those of ξ
are. `move_regression` therefore integrates them out under the surrogate, and carries them along to their new place.
"""

import math

import numpy as np

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.compiled import kernel
from floodfreq.distributions.elementary import fast_log
from floodfreq.regional.models.hierarchical.priors import Priors
from floodfreq.regional.models.hierarchical.state import (
    Data,
    State,
    Surrogate,
    back_substitute,
    factorise,
    log_remainder,
)

_PLAIN_EVERY = 4
# The sd of the shape's site effects is the slowest of all parameters to mix.
_SD_STEPS = (2, 3, 4)


@kernel
def move_sites(data: Data, surrogate: Surrogate, state: State, rng: np.random.Generator) -> None:
    """A fresh draw from each site's surrogate posterior, or a random step of that size."""
    factor, point = np.empty((3, 3)), np.empty(3)
    for site in range(state.remainders.size):
        for row in range(3):
            for column in range(3):
                factor[row, column] = surrogate.precision[site, row, column]
            factor[row, row] += 1 / state.effect_sd[row] ** 2
            point[row] = surrogate.linear[site, row] + state.fixed[row, site] / state.effect_sd[row] ** 2
        factorise(factor, point, 3)
        # Only a random walk finds its way back from tails that are heavier than the surrogate's.
        walks, log_ratio = rng.random() < 0.25, -state.remainders[site]
        for row in range(3):
            noise = rng.standard_normal()
            if walks:
                place = -point[row]
                for later in range(row, 3):
                    place += factor[later, row] * state.sites[later, site]
                noise += place
                log_ratio -= 0.5 * (noise * noise - place * place)
            point[row] += noise
        back_substitute(factor, point, 3)
        remainder = log_remainder(data, surrogate, site, point[0], point[1], point[2])
        if -rng.standard_exponential() < remainder + log_ratio:
            state.remainders[site] = remainder
            for row in range(3):
                state.sites[row, site] = point[row]


@kernel(reorder_sums=True)
def _normal_equations(design: Floats, values: Floats, variances: Floats, sd: float, equations: Floats) -> float:
    """Fill in XᵀWX, with XᵀWy as a last row, for y ~ N(Xβ, variances + sd²). Returns log p(y | β = 0)."""
    columns, sites = design.shape
    weights, weighted = np.empty(sites), np.empty(sites)
    log_density = 0.0
    for site in range(sites):
        weights[site] = 1 / (variances[site] + sd * sd)
        log_density += 0.5 * (fast_log(weights[site]) - weights[site] * values[site] ** 2)
    for row in range(columns + 1):
        source = design[row] if row < columns else values
        for site in range(sites):
            weighted[site] = weights[site] * source[site]
        for column in range(min(row + 1, columns)):
            total, other = 0.0, design[column]
            for site in range(sites):
                total += weighted[site] * other[site]
            equations[row, column] = total
    return log_density


@kernel
def _evidence(equations: Floats, included: Mask, sds: tuple[float, float], work: Floats, chosen: Ints) -> float:
    """What integrating out the included coefficients adds to that log density. `work` is left factorised."""
    size, projection = 0, work[-1]
    for column in range(included.size):
        if included[column]:
            chosen[size] = column
            for earlier in range(size + 1):
                work[size, earlier] = equations[column, chosen[earlier]]
            work[size, size] += 1 / (sds[1] if size else sds[0]) ** 2
            projection[size] = equations[-1, column]
            size += 1
    evidence = -factorise(work, projection, size) - (size - 1) * math.log(sds[1])
    for row in range(size):
        evidence += 0.5 * projection[row] ** 2
    return evidence


@kernel(inline=True)
def _switch(included: Mask, first: int, second: int) -> None:
    included[first] = not included[first]
    if second != first and second < included.size:
        included[second] = not included[second]


@kernel
def _move_descriptors(
    equations: Floats, included: Mask, sds: tuple[float, float], work: Floats, chosen: Ints, rng: np.random.Generator
) -> float:
    """Switch random descriptors in or out. Collinear ones change places, or matter only together, so often two."""
    evidence, count = _evidence(equations, included, sds, work, chosen), included.size - 1
    for _ in range(min(count, 16)):
        first, second = 1 + int(rng.random() * count), 1 + int(rng.random() * 2 * count)
        _switch(included, first, second)
        trial = _evidence(equations, included, sds, work, chosen)
        if -rng.standard_exponential() < trial - evidence:
            evidence = trial
        else:
            _switch(included, first, second)
    return evidence


@kernel
def _log_effect_prior(terms: Floats, sd: float) -> float:
    return terms[0] * math.log(sd) - terms[1] / (sd * sd) - terms[2] * sd * sd


@kernel
def _propose_regression(
    design: Floats,
    values: Floats,
    variances: Floats,
    priors: Priors,
    row: int,
    included: Mask,
    sd: float,
    rng: np.random.Generator,
) -> tuple[Floats, float]:
    """New `included` (in place), coefficients and sd, reversibly for the regression of these noisy values.

    The order descriptors, sd, descriptors reads the same backwards, which is what makes the whole reversible.
    """
    columns, sds = included.size, (priors.intercept_sd[row], priors.slope_sd[row])
    equations, trial_equations = np.empty((columns + 1, columns)), np.empty((columns + 1, columns))
    work, chosen = np.empty((columns + 1, columns)), np.empty(columns, np.int64)
    current = _normal_equations(design, values, variances, sd, equations) + _log_effect_prior(priors.effect[row], sd)
    current += _move_descriptors(equations, included, sds, work, chosen, rng)
    # An sd that the noise hides is known only to within about this, and so is best moved by adding to it.
    hidden = 1.5 * math.sqrt(variances.mean()) / values.size**0.25
    for _ in range(_SD_STEPS[row]):
        adds, step = hidden > 0 and rng.random() < 0.5, rng.standard_normal()
        trial_sd = abs(sd + hidden * step) if adds else sd * math.exp(step * 3 ** rng.random() * 1.7 / values.size**0.5)
        trial = _normal_equations(design, values, variances, trial_sd, trial_equations)
        trial += _log_effect_prior(priors.effect[row], trial_sd)
        trial += _evidence(trial_equations, included, sds, work, chosen)
        jacobian = math.log(sd / trial_sd) if adds else 0.0
        if -rng.standard_exponential() < trial - current + jacobian:
            sd, current, equations, trial_equations = trial_sd, trial, trial_equations, equations
    _move_descriptors(equations, included, sds, work, chosen, rng)

    _evidence(equations, included, sds, work, chosen)
    size, draw, coefficients = 0, work[-1], np.zeros(columns)
    for column in range(columns):
        if included[column]:
            draw[size] += rng.standard_normal()
            size += 1
    back_substitute(work, draw, size)
    for index in range(size):
        coefficients[chosen[index]] = draw[index]
    coefficients[0] += priors.intercept_mean[row]
    return coefficients, sd


@kernel
def move_regression(
    data: Data,
    surrogate: Surrogate,
    priors: Priors,
    state: State,
    row: int,
    plain: bool | np.bool_,
    rng: np.random.Generator,
) -> None:
    """Update the descriptors, coefficients and sd of one parameter. A `plain` step holds the sites still."""
    sites, offset = state.remainders.size, priors.intercept_mean[row]
    values, variances = np.empty(sites), np.zeros(sites)
    for site in range(sites):
        values[site] = state.sites[row, site] - offset
        if not plain:  # the surrogate, given the other two parameters, as an observation with normal error
            variances[site], pull = 1 / surrogate.precision[site, row, row], surrogate.linear[site, row]
            for other in range(3):
                pull -= surrogate.precision[site, row, other] * state.sites[other, site]
            values[site] += pull * variances[site]
    included, old_sd = state.included[row].copy(), state.effect_sd[row]
    coefficients, sd = _propose_regression(data.design, values, variances, priors, row, included, old_sd, rng)

    fixed, moved, remainders = np.zeros(sites), state.sites.copy(), state.remainders.copy()
    for column in range(included.size):
        for site in range(sites):
            fixed[site] += coefficients[column] * data.design[column, site]
    log_ratio = 0.0
    if not plain:
        for site in range(sites):
            # Each site keeps its standardised place within its surrogate posterior.
            old_trust, trust = old_sd**2 / (old_sd**2 + variances[site]), sd**2 / (sd**2 + variances[site])
            old_mean = state.fixed[row, site] + old_trust * (values[site] + offset - state.fixed[row, site])
            mean = fixed[site] + trust * (values[site] + offset - fixed[site])
            moved[row, site] = mean + math.sqrt(trust / old_trust) * (moved[row, site] - old_mean)
            remainders[site] = log_remainder(data, surrogate, site, moved[0, site], moved[1, site], moved[2, site])
            log_ratio += remainders[site] - state.remainders[site]
    if -rng.standard_exponential() < log_ratio:
        state.effect_sd[row] = sd
        for site in range(sites):
            state.sites[row, site], state.fixed[row, site] = moved[row, site], fixed[site]
            state.remainders[site] = remainders[site]
        for column in range(included.size):
            state.coefficients[row, column], state.included[row, column] = coefficients[column], included[column]


@kernel
def run_chain(
    data: Data,
    surrogate: Surrogate,
    priors: Priors,
    state: State,
    iterations: int,
    thinning: int,
    rng: np.random.Generator,
) -> tuple[Floats, Floats]:
    """Advance `state`. Returns iterations × 3 × (coefficients, then sd), and every `thinning`-th 3 × sites."""
    columns, sites = data.design.shape
    regressions, kept = np.empty((iterations, 3, columns + 1)), np.empty((iterations // thinning, 3, sites))
    for site in range(sites):
        mu, kappa, shape = state.sites[0, site], state.sites[1, site], state.sites[2, site]
        state.remainders[site] = log_remainder(data, surrogate, site, mu, kappa, shape)
    for iteration in range(iterations):
        move_sites(data, surrogate, state, rng)
        for row in range(3):
            # Plain steps are always accepted, and so keep the chain moving where the surrogate is poor.
            # A literal True or False would make numba compile the step once more for each.
            if iteration % _PLAIN_EVERY == 0:
                move_regression(data, surrogate, priors, state, row, np.bool_(True), rng)
            move_regression(data, surrogate, priors, state, row, np.bool_(False), rng)
            for column in range(columns):
                regressions[iteration, row, column] = state.coefficients[row, column]
            regressions[iteration, row, columns] = state.effect_sd[row]
            if (iteration + 1) % thinning == 0:
                for site in range(sites):
                    kept[iteration // thinning, row, site] = state.sites[row, site]
    return regressions, kept
