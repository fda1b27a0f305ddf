"""How the simulated floods move with the fitted storms and parameters, and with the paper's sensitivity set-ups."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import ndtri

from floodfreq.arrays import Floats
from floodfreq.distributions.pareto import Pareto
from floodfreq.simulation.generator import Generator, SeasonModel, levels_of
from floodfreq.simulation.reservoir import Reservoir
from floodfreq.simulation.setup import CALIBRATED, Setup
from floodfreq.simulation.sharpness import redrawn_correlation
from floodfreq.simulation.storms import storm_totals, storms_over

_SENSITIVITY_PERIODS = np.array([10.0, 100.0, 1000.0])
# Parameters that were not calibrated have no known error. The sensitivity analysis varies them by up to this factor.
_PARAMETER_FACTOR = 1.5
_PARAMETER_SETS = 20
# The sd of the log flood that comes of cutting a continuous river into events, at these return periods. It grows as the
# storms go beyond the observed ones. benchmarks/simulation_truth.py checks it on other catchments than it was set on.
_FORM_PERIODS = (10.0, 100.0, 1000.0)
_FORM_ERRORS = (0.08, 0.10, 0.16)
_FORM_DRAWS = 41


def short_run(setup: Setup, periods: Floats) -> int:
    """Years enough for a ratio of two runs that share their random numbers."""
    return int(min(setup.settings.years, max(10_000, 10 * periods.max())))


def resampled_generators(setup: Setup) -> list[Generator]:
    """Replicates: the storms' distributions drawn anew, and their patterns and the calibration events resampled."""
    rng, generators, count = np.random.default_rng([setup.settings.seed, 1]), [], len(setup.observed.peaks)
    for replicate in range(setup.settings.resamples):
        share, reservoir = (replicate + 0.5) / setup.settings.resamples, setup.generator.reservoir
        seasons = _resampled_seasons(setup, share, rng)
        if setup.source == CALIBRATED:
            reservoir = setup.calibration.fit(rng, rng.integers(count, size=count), start=reservoir)
        generators.append(replace(setup.generator, reservoir=reservoir, seasons=seasons))
    return generators


def _resampled_seasons(setup: Setup, share: float, rng: np.random.Generator) -> dict[str, SeasonModel]:
    """`share` is the quantile of the shared shape. The paper's seasons have none, and a parametric bootstrap."""
    seasons, drawn = {}, setup.tail.draw(share, rng) if setup.tail else {}
    models = list(setup.generator.seasons.values())
    correlation = models[0].correlation and redrawn_correlation(
        models[0].correlation, sum(len(model.rain) for model in models), rng
    )
    for season, model in setup.generator.seasons.items():
        if season in drawn:
            storms = len(setup.storms[season].depths)
            patterns = np.sort(rng.integers(len(model.rain), size=len(model.rain)))
            seasons[season] = model._replace(
                depths=drawn[season],
                rain=model.rain[patterns],
                warmth=model.warmth[patterns],
                correlation=correlation,
                rate=model.rate * rng.gamma(storms, 1 / storms),
            )
        else:
            depths = model.depths.level(1 - rng.random(len(setup.storms[season].depths)))
            seasons[season] = model._replace(depths=Pareto.fit(depths, model.depths.threshold))
    return seasons


def level_ratios(setup: Setup, generators: list[Generator], periods: Floats) -> Floats:
    """Generators × periods × durations: each one's annual levels over the fitted generator's."""
    years = short_run(setup, periods)
    fitted, *others = (
        levels_of(generator.simulate(years).annual, periods) for generator in (setup.generator, *generators)
    )
    return np.array(others) / np.maximum(fitted, 1e-12)


def ratio_draws(setup: Setup, generators: list[Generator], periods: Floats) -> Floats:
    """Draws × periods × durations: the true flood over the estimate, with the error of the model's own form."""
    ratios = level_ratios(setup, generators, periods)
    if setup.settings.as_published:
        return ratios
    sds = np.interp(np.log(periods), np.log(_FORM_PERIODS), _FORM_ERRORS)
    errors = np.multiply.outer(ndtri((np.arange(_FORM_DRAWS) + 0.5) / _FORM_DRAWS), sds[:, None])
    # Shuffled, so that evenly spaced draws keep no step with the replicates.
    return np.random.default_rng(0).permutation(np.concatenate([ratios * np.exp(error) for error in errors]))


def sensitivity(setup: Setup, resampled: list[Generator]) -> pd.DataFrame:
    """The per cent change of the peak in each set-up of the paper's table 3."""
    peak_only = replace(setup.generator, durations=np.zeros(1, np.int64))
    periods, years = _SENSITIVITY_PERIODS[setup.settings.years / 10 >= _SENSITIVITY_PERIODS], setup.settings.years
    varied = [replace(peak_only, reservoir=reservoir) for reservoir in _parameter_sets(setup, resampled)]
    ratios = level_ratios(replace(setup, generator=peak_only), varied, periods)[..., 0]
    changes = {"parameters_lowest": ratios.min(axis=0), "parameters_highest": ratios.max(axis=0)}
    fitted = levels_of(peak_only.simulate(years).annual, periods)
    for name, change in _setups(setup):
        changed = replace(
            peak_only, seasons={season: change(season, model) for season, model in peak_only.seasons.items()}
        )
        changes[name] = (levels_of(changed.simulate(years).annual, periods) / fitted)[:, 0]
    rows = [(name, *row) for name, ratio in changes.items() for row in zip(periods, 100 * (ratio - 1), strict=True)]
    return pd.DataFrame(rows, columns=["setup", "return_period", "change_pct"])


def _parameter_sets(setup: Setup, resampled: list[Generator]) -> list[Reservoir]:
    if setup.source == CALIBRATED:
        return [generator.reservoir for generator in resampled[:_PARAMETER_SETS]]
    rng, given = np.random.default_rng(setup.settings.seed), setup.generator.reservoir
    factors = _PARAMETER_FACTOR ** rng.permuted(np.tile(np.linspace(-1, 1, _PARAMETER_SETS), (3, 1)), axis=1)
    return [Reservoir._make([*(factor * given[:3]).tolist(), *given[3:]]) for factor in factors.T]


def _setups(setup: Setup) -> Iterator[tuple[str, Callable[[str, SeasonModel], SeasonModel]]]:
    def high_threshold(season: str, model: SeasonModel) -> SeasonModel:
        storms = setup.storms[season]
        totals = storms.sliding_factor * storm_totals(setup.catchment, season, setup.days, storms.slides)
        depths, rate, threshold = storms_over(totals, 0.99, setup.days)
        return (
            model._replace(rate=rate, depths=Pareto.fit(depths.to_numpy(), threshold))
            if depths.nunique() > 4
            else model
        )

    def exponential(season: str, model: SeasonModel) -> SeasonModel:
        threshold = model.depths.threshold
        return model._replace(depths=Pareto(threshold, setup.storms[season].depths.mean() - threshold, np.zeros(())))

    def with_state(model: SeasonModel, column: int, value: float) -> SeasonModel:
        return model._replace(states=np.where(np.arange(3) == column, value, model.states))

    yield "threshold_0.99", high_threshold
    yield "exponential_depths", exponential
    yield "uniform_rain", lambda _, model: model._replace(rain=np.full_like(model.rain, 1 / model.rain.shape[1]))
    yield "median_discharge", lambda _, model: with_state(model, 0, float(np.median(model.states[:, 0])))
    yield "no_snow", lambda _, model: with_state(model, 2, 0)._replace(warmth=np.full_like(model.warmth, 10.0))
    yield "saturated", lambda _, model: with_state(model, 1, 0)
