"""Cross-validation of any regional model."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.regional.core.curves import Curves
from floodfreq.regional.core.model import RegionalModel
from floodfreq.regional.core.region import Region
from floodfreq.scoring.calibration import central_probabilities
from floodfreq.scoring.scores import Forecast, quantile_loss, site_losses

PREDICTION_COLUMNS = [
    "model", "station", "duration_h", "fold", "observed", "predicted", "lower", "upper", "crps", "pit"
]  # fmt: skip
LEVEL_COLUMNS = [
    "model", "station", "duration_h", "fold", "return_period", "estimate", "lower", "upper", "predictive"
]  # fmt: skip
_YEAR_COLUMNS = ["model", "duration_h", "sample", "station", "year", "pit", "fold"]
_CHOICE_COLUMNS = ["model", "fold", "duration_h", "name", "value"]
# The two single values that a curve offers for a return period.
FORECASTS = ("estimate", "predictive")


@dataclass(frozen=True)
class Validation:
    """`medians` has `PREDICTION_COLUMNS`, and each station's loss under each metric as `loss_<metric>`.

    `levels` has `LEVEL_COLUMNS`, and for each of `FORECASTS` the station's mean quantile score as `loss_<forecast>`
    and its share of years above as `above_<forecast>`. `years` has the PIT of each annual maximum.
    """

    medians: pd.DataFrame
    levels: pd.DataFrame
    choices: pd.DataFrame
    years: pd.DataFrame


def cross_validate(
    name: str,
    model_for: Callable[[int], RegionalModel],
    region: Region,
    folds: pd.Series,
    held_out: Iterable[int],
    interval: float,
    periods: Floats | Sequence[float] = (),
    pit_duration: float | None = None,
) -> Validation:
    """Predict the stations of each fold in `held_out` with `model_for(fold)`, fitted to all the others."""
    medians, levels, years, choices = [], [], [], []
    for fold in held_out:
        testing = region.subset(folds.index[folds == fold])
        fitted = model_for(fold).fit(region.subset(folds.index[folds != fold]))
        forecasts = fitted.predict(testing.descriptors)
        choices += [(name, fold, *choice) for choice in fitted.choices()]
        for duration, floods in testing.median_floods().items():
            if duration not in forecasts:
                continue
            keys = {"model": name, "duration_h": duration, "fold": fold}
            observed = floods.reindex(testing.descriptors.index)
            medians.append(_judge_median(forecasts[duration].median, observed, interval, keys))
            if len(periods):
                levels.append(
                    judge_levels(forecasts[duration], testing.at(duration), np.array(periods), interval, keys)
                )
            if duration == pit_duration:
                table = judge_years(forecasts[duration], testing.at(duration))
                years.append(table.assign(**keys, sample="held_out")[_YEAR_COLUMNS])
    return Validation(_join(medians), _join(levels), pd.DataFrame(choices, columns=_CHOICE_COLUMNS), _join(years))


def _join(parts: list[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()


def judge_years(curves: Curves, testing: Region) -> pd.DataFrame:
    """The probability that each station's predictive distribution gives to a flood below each annual maximum."""
    maxima = testing.maxima
    sites = testing.descriptors.index.get_indexer(maxima["station"])
    return maxima[["station", "year"]].assign(pit=curves.predictive_cdf(sites, np.array(maxima["discharge_lskm2"])))


def _judge_median(forecast: Forecast, observed: pd.Series, interval: float, keys: dict) -> pd.DataFrame:
    values, (lower, upper) = observed.to_numpy(), central_probabilities(interval)
    losses = site_losses(forecast, values)
    columns = {
        "station": observed.index,
        "observed": values,
        "predicted": forecast.quantile(0.5),
        "lower": forecast.quantile(lower),
        "upper": forecast.quantile(upper),
        "crps": losses["crps"],
        "pit": forecast.cdf(values),
        "width90": forecast.quantile(0.95) - forecast.quantile(0.05),
    }
    table = pd.DataFrame(columns | {f"loss_{metric}": loss for metric, loss in losses.items()} | keys)
    return table[np.isfinite(values)]


def judge_levels(
    curves: Curves, testing: Region, periods: Floats, interval: float, keys: dict | None = None
) -> pd.DataFrame:
    """`keys` are further columns, of one value each."""
    stations, (lower, upper) = testing.descriptors.index, central_probabilities(interval)
    columns = {
        "estimate": curves.levels(periods),
        "lower": curves.levels(periods, lower),
        "upper": curves.levels(periods, upper),
        "predictive": curves.predictive_levels(periods),
    }
    sites, floods = stations.get_indexer(testing.maxima["station"]), testing.maxima[["discharge_lskm2"]].to_numpy()
    years = np.bincount(sites, minlength=len(stations))

    def station_means(values: np.ndarray) -> Floats:
        sums = np.column_stack([np.bincount(sites, column, len(stations)) for column in values.T])
        return sums / np.maximum(years, 1)[:, None]

    for forecast in FORECASTS:
        level = columns[forecast][sites]
        columns[f"loss_{forecast}"] = station_means(quantile_loss(level, floods, periods))
        columns[f"above_{forecast}"] = station_means(floods > level)
    places = {"station": stations.repeat(periods.size), "return_period": np.tile(periods, len(stations))}
    table = pd.DataFrame(places | {name: values.ravel() for name, values in columns.items()} | (keys or {}))
    return table[years.repeat(periods.size) > 0]
