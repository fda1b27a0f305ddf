"""One flood characteristic alone: preliminary tests, and GEV against lognormal by L-moments (Johansen 2004, 4.2)."""

from collections.abc import Iterator

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.distributions.empirical import plotting_exceedances
from floodfreq.distributions.lmoments import gev_from_lmoments, sample_lkurtosis, sample_lmoments
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.scoring import stationarity
from floodfreq.scoring.bootstrap import Resamples, bca_interval

MARGINS = ("gev_lmoments", "lognormal")


def preliminary_tests(years: Ints, values: Floats) -> dict[str, stationarity.SeriesTest]:
    return {
        "trend": stationarity.mann_kendall(values),
        "runs": stationarity.runs_test(values),
        "autocorrelation": stationarity.serial_correlation(years, values),
    }


def _fit(model: str, samples: Floats, exceedances: Floats) -> tuple[dict[str, Floats], Floats]:
    """Each row's parameters, and its levels."""
    mean, spread, skewness = (own[:, None] for own in sample_lmoments(samples))
    if model == "lognormal":
        fit = Lognormal.from_lmoments(mean, spread)
        return {"log_mean": fit.log_mean, "log_sd": fit.log_sd}, fit.quantile(1 - exceedances)
    gev = gev_from_lmoments(mean, spread, skewness)
    return {"mu": gev.location, "sigma": gev.scale, "xi": gev.shape}, gev.level(exceedances)


def fitted_levels(model: str, values: Floats) -> Floats:
    """At the plotting position of each sorted value."""
    return _fit(model, values[None], plotting_exceedances(values.size))[1][0]


def margin_rows(values: Floats, periods: Floats, resamples: Resamples, interval: float) -> Iterator[tuple]:
    """The model, a quantity, its return period if it is a level, its estimate and its BCa interval."""
    with np.errstate(invalid="ignore", divide="ignore"):
        whole, drawn, jackknife = (
            np.column_stack([sample_lmoments(values[rows])[2], sample_lkurtosis(values[rows])]) for rows in resamples
        )
        for name, row in zip(("lskew", "lkurtosis"), bca_interval(whole, drawn, jackknife, interval), strict=True):
            yield "sample", name, np.nan, *row
        for model in MARGINS:
            fits = [_fit(model, values[rows], 1 / periods) for rows in resamples]
            keys = [*((name, np.nan) for name in fits[0][0]), *(("level", period) for period in periods)]
            whole, drawn, jackknife = (np.hstack([*parameters.values(), levels]) for parameters, levels in fits)
            yield from (
                (model, *key, *row)
                for key, row in zip(keys, bca_interval(whole, drawn, jackknife, interval), strict=True)
            )
            correlation = np.corrcoef(np.sort(values), fitted_levels(model, values))[0, 1]
            yield model, "plot_correlation", np.nan, correlation, np.nan, np.nan
