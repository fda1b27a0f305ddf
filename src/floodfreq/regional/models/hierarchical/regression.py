"""The step of the Markov chain that updates one parameter's regression: its descriptors, coefficients and sd.

Updating the regression with the site parameters held still mixes badly where the site effects are small, as those of ξ
are. `move_regression` therefore integrates them out under the surrogate, and carries them along to their new place.
"""

import math

import numpy as np

from floodfreq.arrays import Floats, Mask
from floodfreq.compiled import kernel
from floodfreq.distributions.elementary import fast_log
from floodfreq.regional.models.hierarchical.priors import Priors
from floodfreq.regional.models.hierarchical.state import Room, State, Surrogate, back_substitute, factorise

# The sd of the shape's site effects is the slowest of all parameters to mix.
_SD_STEPS = (2, 3, 4)


@kernel(reorder_sums=True, allocates=False)
def _normal_equations(design: Floats, room: Room, sd: float, equations: Floats) -> float:
    """Fill in XᵀWX, with XᵀWy as a last row, for the room's values y ~ N(Xβ, variances + sd²).

    Returns log p(y | β = 0).
    """
    columns, sites = design.shape
    values, variances, weights, weighted = room.values, room.variances, room.weights, room.weighted
    log_density = 0.0
    for site in range(sites):
        weights[site] = 1 / (variances[site] + sd * sd)
        log_density += 0.5 * (fast_log(weights[site]) - weights[site] * values[site] ** 2)
    for row in range(columns + 1):
        source = design[row] if row < columns else values
        for site in range(sites):
            weighted[site] = weights[site] * source[site]
        for column in range(row + (row < columns)):
            total, other = 0.0, design[column]
            for site in range(sites):
                total += weighted[site] * other[site]
            equations[row, column] = total
    return log_density


@kernel(allocates=False)
def _evidence(equations: Floats, included: Mask, sds: tuple[float, float], room: Room) -> float:
    """What integrating out the included coefficients adds to that log density. The room keeps the factorisation."""
    factor, projection, chosen = room.factor, room.vector, room.chosen
    size = 0
    for column in range(included.size):
        if included[column]:
            chosen[size] = column
            for earlier in range(size + 1):
                factor[size, earlier] = equations[column, chosen[earlier]]
            factor[size, size] += 1 / (sds[1] if size else sds[0]) ** 2
            projection[size] = equations[included.size, column]
            size += 1
    evidence = -factorise(factor, projection, size) - (size - 1) * math.log(sds[1])
    for row in range(size):
        evidence += 0.5 * projection[row] ** 2
    return evidence


@kernel(inline=True)
def _switch(included: Mask, first: int, second: int) -> None:
    included[first] = not included[first]
    if second != first and second < included.size:
        included[second] = not included[second]


@kernel(allocates=False)
def _move_descriptors(
    equations: Floats, included: Mask, sds: tuple[float, float], room: Room, rng: np.random.Generator
) -> float:
    """Switch random descriptors in or out. Collinear ones change places, or matter only together, so often two."""
    evidence, count = _evidence(equations, included, sds, room), included.size - 1
    for _ in range(count if count < 16 else 16):
        first, second = 1 + int(rng.random() * count), 1 + int(rng.random() * 2 * count)
        _switch(included, first, second)
        trial = _evidence(equations, included, sds, room)
        if math.log(rng.random()) < trial - evidence:
            evidence = trial
        else:
            _switch(included, first, second)
    return evidence


@kernel(inline=True)
def _log_effect_prior(terms: Floats, sd: float) -> float:
    return terms[0] * math.log(sd) - terms[1] / (sd * sd) - terms[2] * sd * sd


@kernel(allocates=False)
def _redraw(design: Floats, priors: Priors, state: State, row: int, room: Room, rng: np.random.Generator) -> None:
    """New descriptors, coefficients and sd, reversibly for the regression of the room's noisy values.

    The order descriptors, sd, descriptors reads the same backwards, which is what makes the whole reversible.
    """
    included, sd, sites = state.included[row], state.effect_sd[row], room.values.size
    sds = (priors.intercept_sd[row], priors.slope_sd[row])
    equations, trial_equations = room.equations, room.trial_equations
    current = _normal_equations(design, room, sd, equations) + _log_effect_prior(priors.effect[row], sd)
    current += _move_descriptors(equations, included, sds, room, rng)
    summed_variance = 0.0
    for site in range(sites):
        summed_variance += room.variances[site]
    # An sd that the noise hides is known only to within about this, and so is best moved by adding to it.
    hidden = 1.5 * math.sqrt(summed_variance / sites) / sites**0.25
    for _ in range(_SD_STEPS[row]):
        adds, step = hidden > 0 and rng.random() < 0.5, rng.standard_normal()
        trial_sd = abs(sd + hidden * step) if adds else sd * math.exp(step * 3 ** rng.random() * 1.7 / sites**0.5)
        trial = _normal_equations(design, room, trial_sd, trial_equations)
        trial += _log_effect_prior(priors.effect[row], trial_sd)
        trial += _evidence(trial_equations, included, sds, room)
        jacobian = math.log(sd / trial_sd) if adds else 0.0
        if math.log(rng.random()) < trial - current + jacobian:
            sd, current = trial_sd, trial
            equations, trial_equations = trial_equations, equations
    _move_descriptors(equations, included, sds, room, rng)
    state.effect_sd[row] = sd

    _evidence(equations, included, sds, room)
    size = 0
    for column in range(included.size):
        state.coefficients[row, column] = 0.0
        if included[column]:
            room.vector[size] += rng.standard_normal()
            size += 1
    back_substitute(room.factor, room.vector, size)
    for index in range(size):
        state.coefficients[row, room.chosen[index]] = room.vector[index]
    state.coefficients[row, 0] += priors.intercept_mean[row]


@kernel(allocates=False)
def move_regression(
    design: Floats,
    surrogate: Surrogate,
    priors: Priors,
    state: State,
    row: int,
    is_plain: bool,
    room: Room,
    rng: np.random.Generator,
) -> None:
    """Update the regression of one parameter, reversibly under the surrogate.

    A plain step holds the sites still, and so is exact for the likelihood too.
    """
    values, variances, fixed = room.values, room.variances, room.weighted
    offset, old_sd = priors.intercept_mean[row], state.effect_sd[row]
    for site in range(values.size):
        values[site], variances[site] = state.sites[row, site] - offset, 0.0
        if not is_plain:  # the surrogate, given the other two parameters, as an observation with normal error
            variances[site], pull = 1 / surrogate.precision[site, row, row], surrogate.linear[site, row]
            for other in range(3):
                pull -= surrogate.precision[site, row, other] * state.sites[other, site]
            values[site] += pull * variances[site]
    _redraw(design, priors, state, row, room, rng)

    sd = state.effect_sd[row]
    for site in range(values.size):
        fixed[site] = 0.0
    for column in range(design.shape[0]):
        coefficient = state.coefficients[row, column]
        for site in range(values.size):
            fixed[site] += coefficient * design[column, site]
    for site in range(values.size):
        if not is_plain:
            # Each site keeps its standardised place within its surrogate posterior.
            old_trust, trust = old_sd**2 / (old_sd**2 + variances[site]), sd**2 / (sd**2 + variances[site])
            old_mean = state.fixed[row, site] + old_trust * (values[site] + offset - state.fixed[row, site])
            mean = fixed[site] + trust * (values[site] + offset - fixed[site])
            state.sites[row, site] = mean + math.sqrt(trust / old_trust) * (state.sites[row, site] - old_mean)
        state.fixed[row, site] = fixed[site]
