"""From long durations to short ones, on real stations: python -m benchmarks.extrapolation [RECORD:KM2 ...]

First the QDF models, fitted to 24, 36 and 48 h at the Norwegian stations that did not set their error. Then the ratio
of the peak to the daily flood from annual maxima alone. Each sub-daily record that is named adds Sangal's formula.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

import floodfreq
from benchmarks.data import peak_and_daily_maxima, region
from floodfreq.atsite import bayes, daily_peaks
from floodfreq.atsite.curves import central_bounds
from floodfreq.atsite.models import QDF_MODELS
from floodfreq.atsite.qdf.density import DEFAULT_PRIOR
from floodfreq.atsite.qdf.extrapolation import with_form_error
from floodfreq.atsite.qdf.model import Qdf, Sample
from floodfreq.atsite.qdf.posterior import sample_qdf
from floodfreq.distributions.gev import Gev
from floodfreq.io.options import ReadOptions
from floodfreq.pipeline.gathering import records_of
from floodfreq.series.resampling import flow_series

_PERIODS, _FITTED = np.array([2.0, 10.0, 100.0]), (24.0, 36.0, 48.0)


def qdf_coverage(maxima: pd.DataFrame, models: tuple[str, ...] = QDF_MODELS) -> pd.DataFrame:
    """The share of stations whose ratio to the 24 h flood, from separate fits, lies in the model's 90% interval."""
    rows = []
    for _, floods in maxima.groupby("station"):
        separate = {
            duration: bayes.sample_posterior(Gev, sample.to_numpy(), bayes.Prior(), 1)
            .draws.level(1 / _PERIODS[:, None])
            .mean(axis=1)
            for duration, sample in floods.groupby("duration_h")["discharge_m3s"]
        }
        for model in models:
            draws = sample_qdf(
                model, Sample.from_table(floods[floods["duration_h"].isin(_FITTED)]), DEFAULT_PRIOR, True, 1
            ).draws

            def draws_at(duration: float, draws: Qdf = draws) -> np.ndarray:
                return draws.at(duration).level(1 / _PERIODS[:, None])

            for duration in (1.0, 12.0):
                observed, covered = separate[duration] / separate[24], []
                for short in (with_form_error(draws_at, duration, _FITTED, _PERIODS, 1), draws_at(duration)):
                    lower, upper = central_bounds(short / draws_at(24), 0.9)
                    covered.append((lower <= observed) & (observed <= upper))
                rows += [(model, duration, *row) for row in zip(_PERIODS, *covered, strict=True)]
    table = pd.DataFrame(rows, columns=["model", "duration_h", "period", "covered", "without_form_error"])
    return table.groupby(["model", "duration_h", "period"]).mean()


def peak_regression(stations: pd.DataFrame) -> None:
    """Prints the coefficients from the American stations, and the errors of the log ratio beside Fuller's.

    American stations are held out in ten folds, and the Norwegian ones are never fitted to.
    """
    design = np.array(list(map(daily_peaks.terms_of, stations["daily"], stations["area"])))
    observed = np.log(stations["peak"].map(np.median) / stations["daily"].map(np.median)).clip(lower=0).to_numpy()
    response, is_american = np.log(observed + daily_peaks.OFFSET), (stations["country"] == "USA").to_numpy()
    folds, predicted = np.arange(len(stations)) % 10, np.empty(len(stations))
    for fold in range(10):
        fitted = is_american & (folds != fold)
        predicted[folds == fold] = design[folds == fold] @ np.linalg.lstsq(design[fitted], response[fitted])[0]
    print("Coefficients", np.linalg.lstsq(design[is_american], response[is_american])[0].round(3))
    errors = {
        "error": np.abs(np.maximum(np.exp(predicted) - daily_peaks.OFFSET, 0) - observed),
        "covered": np.abs(response - predicted) <= 1.645 * daily_peaks.LOG_SD,
        "fuller_error": np.abs(np.log(daily_peaks.fuller_ratio(stations["area"].to_numpy())) - observed),
    }
    print(pd.DataFrame(errors).groupby(stations["country"].to_numpy()).mean().round(3))


def from_record(path: Path, area_km2: float) -> dict[str, float]:
    """The observed ratio of the median floods, and each method's from the calendar days of the same record."""
    hourly = flow_series(records_of("river", [Path(path)], ReadOptions())[0], 24)[0]
    days = hourly.resample("D").agg(["max", "mean", "count"]).query("count == 24")
    years = days.groupby(days.index.year).filter(lambda year: len(year) >= 300)
    maxima = years.groupby(years.index.year).max()
    table = pd.DataFrame({"time": years.index, "discharge_m3s": years["mean"]})
    table.to_csv(daily := Path("results", "daily.csv"), index=False)
    models = ["gev", "peak_from_daily", "fuller", "sangal"]
    levels = floodfreq.fit(daily, model=models, area=area_km2, return_periods=2)["return_levels"].set_index("model")
    by_qdf = floodfreq.fit(daily, model="double_delta", return_periods=2)["peak_ratios"]["ratio"].item()
    ratios = levels["estimate_m3s"][models[1:]] / levels["estimate_m3s"]["gev"]
    return {"observed": maxima["max"].median() / maxima["mean"].median(), **ratios, "double_delta": by_qdf}


if __name__ == "__main__":
    Path("results").mkdir(exist_ok=True)
    peak_regression(peak_and_daily_maxima())
    named = [argument.rpartition(":") for argument in sys.argv[1:]]
    print(pd.DataFrame({Path(path).name: from_record(Path(path), float(area)) for path, _, area in named}).T.round(2))
    norway = region().maxima
    print(qdf_coverage(norway[norway["station"].isin(sorted(norway["station"].unique())[1::2])]).round(2))
