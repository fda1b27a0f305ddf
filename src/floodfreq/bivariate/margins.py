"""One flood characteristic alone: preliminary tests, and GEV against lognormal by L-moments (Johansen 2004, 4.2)."""

import functools
from collections.abc import Iterator

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.distributions.empirical import plotting_exceedances
from floodfreq.distributions.gev import Gev
from floodfreq.distributions.lmoments import sample_lkurtosis, sample_lmoments
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.scoring import stationarity
from floodfreq.scoring.bootstrap import Bootstrap

MARGINS = ("gev_lmoments", "lognormal")


def preliminary_tests(years: Ints, values: Floats) -> dict[str, stationarity.SeriesTest]:
    return {
        "trend": stationarity.mann_kendall(values),
        "runs": stationarity.runs_test(values),
        "autocorrelation": stationarity.serial_correlation(years, values),
    }


def _fit(model: str, samples: Floats, exceedances: Floats) -> tuple[dict[str, Floats], Floats]:
    """Each row's parameters, and its levels."""
    mean, spread, skewness = (moment[:, None] for moment in sample_lmoments(samples))
    if model == "lognormal":
        fit = Lognormal.from_lmoments(mean, spread)
        return {"log_mean": fit.log_mean, "log_sd": fit.log_sd}, fit.quantile(1 - exceedances)
    gev = Gev.from_lmoments(mean, spread, skewness)
    return {"mu": gev.location, "sigma": gev.scale, "xi": gev.shape}, gev.level(exceedances)


def fitted_levels(model: str, values: Floats) -> Floats:
    """At the plotting position of each sorted value."""
    return _fit(model, values[None], plotting_exceedances(values.size))[1][0]


def margin_rows(values: Floats, periods: Floats, bootstrap: Bootstrap) -> Iterator[tuple]:
    """The model, a quantity, its return period if it is a level, its estimate and its BCa interval."""

    def ratios(rows: Ints) -> Floats:
        return np.column_stack([sample_lmoments(values[rows])[2], sample_lkurtosis(values[rows])])

    def parameters_and_levels(model: str, rows: Ints) -> Floats:
        parameters, levels = _fit(model, values[rows], 1 / periods)
        return np.hstack([*parameters.values(), levels])

    for name, row in zip(("lskew", "lkurtosis"), bootstrap.intervals(ratios), strict=True):
        yield "sample", name, np.nan, *row
    for model in MARGINS:
        parameter_names = _fit(model, values[None], 1 / periods)[0]
        keys = [(name, np.nan) for name in parameter_names] + [("level", period) for period in periods]
        for key, row in zip(keys, bootstrap.intervals(functools.partial(parameters_and_levels, model)), strict=True):
            yield model, *key, *row
        correlation = np.corrcoef(np.sort(values), fitted_levels(model, values))[0, 1]
        yield model, "plot_correlation", np.nan, correlation, np.nan, np.nan
