"""Series of any step as unbroken hourly and daily ones."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from floodfreq.series.grid import Hydrograph
from floodfreq.series.record import DAY, HOUR, Record

_HOUR = pd.Timedelta(hours=1)
_DAY = pd.Timedelta(days=1)


def _empty() -> pd.Series:
    return pd.Series(np.nan, pd.DatetimeIndex([], dtype="datetime64[s]"))


def flow_series(records: list[Record], max_gap_h: float) -> tuple[pd.Series, pd.Series]:
    """One station's hourly flow, where it was measured more often than daily, and its daily means."""
    if not records:
        return _empty(), _empty()
    hydrograph = Hydrograph.from_records(records, max_gap_h)
    first, days = hydrograph.first_day, hydrograph.daily_means.size
    flow, from_daily = hydrograph.sample(first, first + days - 1, HOUR, 0)
    times = pd.to_datetime(first * DAY + HOUR * np.arange(flow.size), unit="s")
    daily = np.where(np.isnan(hydrograph.daily_means), flow.reshape(days, 24).mean(axis=1), hydrograph.daily_means)
    return pd.Series(np.where(from_daily, np.nan, flow), times), pd.Series(daily, times[::24])


def hourly_and_daily(parts: Sequence[pd.Series], is_amount: bool) -> tuple[pd.Series, pd.Series]:
    """Join the finer parts into an hourly series, and the daily ones into a daily series. Earlier parts prevail.

    A value covers the step that starts at its time. An amount is shared out or summed, and else averaged.
    """
    hourly, daily = _empty(), _empty()
    for part in parts:
        step = part.index.to_series().diff().median()
        if step >= _DAY:
            daily = daily.combine_first(part.groupby(part.index.floor("D")).mean())
            continue
        hours = part.resample("h")
        if step > _HOUR:
            times = pd.date_range(part.index[0].floor("h"), part.index[-1] + step, freq="h", inclusive="left")
            by_hour = hours.mean().reindex(part.index.floor("h")).reindex(times, method="ffill", tolerance=step - _HOUR)
        else:
            fewest_values = round(_HOUR / step) if is_amount else 0
            by_hour = hours.mean().where(hours.count() >= fewest_values)
        hourly = hourly.combine_first(by_hour * (_HOUR / step if is_amount else 1))
    return hourly, daily


def daily_totals(hourly: pd.Series, day_start_h: int) -> pd.Series:
    return hourly.shift(-day_start_h, freq="h").resample("D").sum(min_count=24)


def day_start(hourly: pd.Series, daily: pd.Series) -> int:
    """The hours after its date's midnight at which a day of precipitation starts: the shift that fits best.

    Gauges are read in the morning, and services differ on which date gets that total.
    """
    if not hourly.count() or not daily.count():
        return 0
    totals = hourly.asfreq("h").rolling(24).sum()
    fits = pd.Series(
        {
            start: totals.reindex(daily.index + (start + 23) * _HOUR).set_axis(daily.index).corr(daily, min_periods=60)
            for start in range(-23, 24)
        }
    )
    return int(fits.idxmax()) if fits.notna().any() else 0
