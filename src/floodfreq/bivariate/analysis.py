"""The whole analysis of one station's events, as tables. docs/results.md lists their columns."""

import functools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.bivariate import margins, return_periods, tails
from floodfreq.bivariate.fitting import JointFit
from floodfreq.bivariate.models import LOGNORMAL, MODELS, Joint, aic
from floodfreq.distributions.empirical import gringorten, plotting_exceedances
from floodfreq.errors import InputError
from floodfreq.findings import Finding
from floodfreq.scoring.bootstrap import Bootstrap

VARIABLES = {"peak": "peak_m3s", "volume": "volume_m3", "duration": "duration_days"}
FEWEST_EVENTS = 15
_BOUNDS = ["estimate", "lower", "upper"]
_COLUMNS = {
    "event_tests": ["variable", "test", "statistic", "p_value"],
    "event_margins": ["variable", "model", "quantity", "return_period", *_BOUNDS],
    "margin_plots": ["variable", "exceedance", "observed", *margins.MARGINS],
    "pair_dependence": [
        "pair",
        "events",
        "correlation",
        "rank_correlation",
        "eta",
        "eta_se",
        "p_value",
        "chosen_model",
    ],
    "chi_curves": ["pair", "measure", "u", *_BOUNDS],
    "bivariate_fits": ["pair", "model", "parameter", *_BOUNDS, "aic"],
    "joint_probabilities": ["pair", "model", "year", "empirical", "fitted"],
    "joint_return_periods": ["pair", "model", "first", "second", "quantity", *_BOUNDS],
    "design_pairs": ["pair", "model", "curve", "return_period", "variable", *_BOUNDS],
    "joint_contours": [
        "pair",
        "first",
        "second",
        "period_or",
        "period_and",
        "period_kendall",
        *return_periods.QUANTITIES[5:7],
    ],
}
_SIGNIFICANCE = 0.05
_AIC_MARGIN = 2.0
_GRID = 40


@dataclass(frozen=True)
class BivariateSettings:
    """Each of `design` has values of some `VARIABLES`' columns."""

    pairs: Sequence[str]
    design: Sequence[Mapping[str, float | None]]
    design_curve: str
    design_periods: Sequence[float]
    bootstrap_samples: int
    return_periods: Sequence[float]
    interval: float
    seed: int
    threads: int = 1


def analyse_events(events: pd.DataFrame, settings: BivariateSettings) -> tuple[dict[str, pd.DataFrame], list[Finding]]:
    """The tables, and the findings. `events` has `year` and the columns of two or three `VARIABLES`."""
    variables = {name: events[column].to_numpy(dtype=float) for name, column in VARIABLES.items() if column in events}
    if len(events) < FEWEST_EVENTS:
        raise InputError(
            f"there are only {len(events)} events, and a joint distribution needs {FEWEST_EVENTS}. Use a longer record."
        )
    for name, values in variables.items():
        if np.unique(values).size <= len(values) / 3:
            raise InputError(f"most events have the same {name}, so it has no distribution to fit. Check its values.")
    pairs = [pair for pair in settings.pairs if set(pair.split("-")) <= variables.keys()]
    if not pairs:
        raise InputError(f"the events have only {' and '.join(variables)}. List that pair under bivariate.pairs.")
    years = events["year"].to_numpy()
    bootstrap = Bootstrap(len(events), settings.bootstrap_samples, settings.interval, settings.seed)
    rows: dict[str, list[tuple]] = defaultdict(list)
    for name, values in variables.items():
        for table, row in _single(years, values, bootstrap, settings):
            rows[table].append((name, *row))
    for pair in pairs:
        sample = np.array([variables[name] for name in pair.split("-")])
        for table, row in _pair(pair, years, sample, bootstrap, settings):
            rows[table].append((pair, *row))
    tables = {name: pd.DataFrame(rows[name], columns=columns) for name, columns in _COLUMNS.items()}
    return tables, list(_notes(tables))


def _rank_correlation(sample: Floats) -> float:
    first, second = tails.uniform_scores(sample)
    return float(np.corrcoef(first, second)[0, 1])


def _single(
    years: np.ndarray, values: Floats, bootstrap: Bootstrap, settings: BivariateSettings
) -> Iterator[tuple[str, tuple]]:
    for name, test in margins.preliminary_tests(years, values).items():
        yield "event_tests", (name, test.statistic, test.p_value)
    for row in margins.margin_rows(values, np.array(settings.return_periods), bootstrap):
        yield "event_margins", row
    fitted = (margins.fitted_levels(model, values) for model in margins.MARGINS)
    for row in zip(plotting_exceedances(values.size), np.sort(values), *fitted, strict=True):
        yield "margin_plots", row


def _fit_models(sample: Floats, bootstrap: Bootstrap, threads: int) -> dict[str, JointFit]:
    """No extreme-value model can describe a negative relation."""
    models = MODELS if _rank_correlation(sample) > 0 else (LOGNORMAL,)
    fits = {model: JointFit(model, sample) for model in models}
    # Fitting the resamples is most of the work, so it is done ahead and side by side.
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(lambda fit: fit.of_resamples(bootstrap.resamples()), fits.values()))
    return fits


def _design_quantities(flood: Floats, joint: Joint) -> Floats:
    return np.hstack(list(return_periods.design_quantities(joint, flood[:1], flood[1:]).values()))


def _pair(
    pair: str, years: np.ndarray, sample: Floats, bootstrap: Bootstrap, settings: BivariateSettings
) -> Iterator[tuple[str, tuple]]:
    fits = _fit_models(sample, bootstrap, settings.threads)
    scores = {model: aic(fit.whole, sample) for model, fit in fits.items()}
    # A difference under 2 in AIC is no evidence, so then the model with the fewest parameters will do.
    close = [model for model, score in scores.items() if score <= min(scores.values()) + _AIC_MARGIN]
    chosen = min(close, key=lambda model: (len(fits[model].whole.names), scores[model]))
    correlations = np.corrcoef(sample[0], sample[1])[0, 1], _rank_correlation(sample)
    yield "pair_dependence", (years.size, *correlations, *tails.tail_coefficient(sample), chosen)
    for row in tails.chi_curves(sample, bootstrap).itertuples(index=False):
        yield "chi_curves", row
    empirical = gringorten(np.all(sample[:, None] <= sample[..., None], axis=0).sum(axis=1), years.size)
    designs = [[design.get(VARIABLES[name]) for name in pair.split("-")] for design in settings.design]
    design_floods = [np.array(design, dtype=float) for design in designs if all(design)]
    for model, fit in fits.items():
        for name, row in zip(fit.whole.names, fit.parameter_intervals(bootstrap), strict=True):
            yield "bivariate_fits", (model, name, *row, scores[model])
        for row in zip(years, empirical, fit.whole.at(*sample).cdf[0], strict=True):
            yield "joint_probabilities", (model, *row)
        for flood in design_floods:
            intervals = fit.intervals(functools.partial(_design_quantities, flood), bootstrap)
            for name, row in zip(return_periods.QUANTITIES, intervals, strict=True):
                yield "joint_return_periods", (model, *flood, name, *row)
    for period in settings.design_periods:
        most_likely = functools.partial(return_periods.most_likely, curve=settings.design_curve, period=period)
        for name, row in zip(pair.split("-"), fits[chosen].intervals(most_likely, bootstrap), strict=True):
            yield "design_pairs", (chosen, settings.design_curve, period, name, *row)
    for row in _contours(fits[chosen].whole, sample):
        yield "joint_contours", row


def _contours(joint: Joint, sample: Floats) -> Iterator[tuple]:
    rare = np.array([1 / 1500])
    axes = [
        np.linspace(0.7 * observed.min(), max(joint.level(m, rare).item(), 1.1 * observed.max()), _GRID)
        for m, observed in enumerate(sample)
    ]
    first, second = (coordinates.ravel() for coordinates in np.meshgrid(*axes))
    values = {name: by_fit[0] for name, by_fit in return_periods.design_quantities(joint, first, second, False).items()}
    # The Kendall return period is a rising function of the OR one.
    periods = 1 + np.geomspace(1e-3, 1e5, 80)
    kendall = 1 / return_periods.kendall_chance(joint.copula, 1 / periods[:, None])[:, 0]
    values["period_kendall"] = np.exp(np.interp(np.log(values["period_or"]), np.log(periods), np.log(kendall)))
    return zip(first, second, *(values[name] for name in _COLUMNS["joint_contours"][3:]), strict=True)


def _notes(tables: dict[str, pd.DataFrame]) -> Iterator[Finding]:
    for row in tables["event_tests"][tables["event_tests"]["p_value"] < _SIGNIFICANCE].itertuples():
        yield Finding("event_test", test=row.test, variable=row.variable, p_value=row.p_value)
    for row in tables["pair_dependence"].itertuples():
        is_lognormal, seems_independent = row.chosen_model == LOGNORMAL, row.p_value < _SIGNIFICANCE
        if row.rank_correlation <= 0:
            yield Finding("negative_dependence", pair=row.pair, correlation=row.rank_correlation)
        elif is_lognormal != seems_independent:
            kind = "tail_dependence.understated" if is_lognormal else "tail_dependence.overstated"
            yield Finding(kind, pair=row.pair, eta=row.eta, model=row.chosen_model)
