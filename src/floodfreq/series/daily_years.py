"""Years whose maximum at a duration under 24 h is a daily mean, and the flood that each stands for.

The years with finer data show how far a flood of that duration exceeds the year's largest daily mean.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from floodfreq.distributions.empirical import gringorten
from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.findings import Finding
from floodfreq.frames import by_station, join_parts, typed_table
from floodfreq.samples.choices import RecordChoices
from floodfreq.samples.duration_ratio import DurationRatio
from floodfreq.samples.years import month_of, water_year

KEY = ["station", "duration_h", "year"]
# `log_error` is the sd of the log of the ratio, an error that all the station's daily years share.
DAILY_YEAR_TYPES = {"station": "str", "duration_h": float, "year": "int64"} | dict.fromkeys(
    ["daily_mean_m3s", "discharge_m3s", "log_error"], float
)
DAILY_MEAN_TYPES = {"station": "str", "year": "int64", "daily_mean_m3s": float}
# Where the ratio is less than this, a true peak can equal the daily mean in its rounded digits.
_CLEAR_RATIO = 1.05
# The ratio's error is taken at this return period.
_TYPICAL_PERIOD = 20.0
_ROUNDING = 1e-9


def largest_daily_means(
    peaks: Mapping[str, pd.DataFrame], given: pd.DataFrame, year_start: int, choices: RecordChoices | None = None
) -> pd.DataFrame:
    """The `station`, `year` and `daily_mean_m3s`: from each station's daily `peaks`, or its `given` maxima of 24 h."""
    parts = [
        given.loc[(given["duration_h"] == 24) & ~given["station"].isin(peaks), ["station", "year", "discharge_m3s"]]
    ]
    for station, days in peaks.items():
        first_month = year_start
        if choices and (season := choices.at(station).season):
            first_month = season.year_start(year_start)
            days = days[season.holds(month_of(days["day"].to_numpy()))]
        by_year = days["day_mean"].groupby(water_year(days["day"].to_numpy(), first_month)).max()
        parts.append(pd.DataFrame({"station": station, "year": by_year.index, "discharge_m3s": by_year.to_numpy()}))
    return join_parts(parts).rename(columns={"discharge_m3s": "daily_mean_m3s"}).drop_duplicates(["station", "year"])


def daily_years(
    maxima: pd.DataFrame, filled_years: pd.DataFrame, daily_means: pd.DataFrame
) -> tuple[pd.DataFrame, list[Finding]]:
    """The table `daily_years`, of the stations with enough finer years. `daily_means` are each year's largest."""
    filled = by_station(filled_years)
    short = maxima[(maxima["duration_h"] < 24) & maxima["station"].isin(daily_means["station"])]
    parts = [typed_table([], DAILY_YEAR_TYPES)]
    findings = []
    for (station, duration), rows in short.merge(daily_means, "left").groupby(KEY[:2]):
        floods = rows["discharge_m3s"].to_numpy()
        daily = rows["daily_mean_m3s"].to_numpy()
        is_marked = rows["year"].isin(filled[station]["year"] if station in filled else ()).to_numpy()
        is_equal = np.isclose(floods, daily, rtol=_ROUNDING, atol=0)
        ratio = DurationRatio.fit(floods[~is_marked & ~is_equal], daily[~is_marked & ~is_equal])
        if ratio is None:
            continue
        is_daily = (is_marked | (is_equal & (ratio.mean > np.log(_CLEAR_RATIO)))) & (floods > 0)
        if not is_daily.any():
            continue
        ranks = pd.Series(np.where(is_daily | np.isnan(daily), floods, daily)).rank(ascending=False).to_numpy()
        factors = np.exp(ratio.log_ratio(gumbel_variate(gringorten(ranks[is_daily], ranks.size))))
        error = ratio.log_error(gumbel_variate(np.array([1 / _TYPICAL_PERIOD]))).item()
        means = floods[is_daily]
        parts.append(
            rows.loc[is_daily, KEY].assign(daily_mean_m3s=means, discharge_m3s=factors * means, log_error=error)
        )
        facts = {"count": means.size, "lowest": factors.min(), "highest": factors.max(), "shared_years": ratio.years}
        findings.append(Finding("daily_means_raised", station, duration_h=duration, **facts))
    return join_parts(parts), findings


def with_daily_years(maxima: pd.DataFrame, daily_years: pd.DataFrame) -> pd.DataFrame:
    """The maxima as the fits take them. The further column `log_error` is NaN in a measured year."""
    if daily_years.empty:
        return maxima
    raised = maxima[KEY].merge(daily_years, "left", KEY).set_axis(maxima.index)
    floods = raised["discharge_m3s"].fillna(maxima["discharge_m3s"])
    return maxima.assign(discharge_m3s=floods, log_error=raised["log_error"])


def with_alike_days(maxima: pd.DataFrame, daily_means: pd.DataFrame) -> pd.DataFrame:
    """With each station's 24 h maxima made alike, for their ratio to a shorter flood.

    A year with finer data has its wettest 24 hours, which exceed its wettest calendar day. The 24 h curve is of both
    kinds of year. So the finer ones move towards their calendar day, by the share of the daily ones.
    """
    if daily_means.empty:
        return maxima
    by_calendar = maxima[["station", "year"]].merge(daily_means, "left")["daily_mean_m3s"].set_axis(maxima.index)
    floods = maxima["discharge_m3s"]
    is_day = (maxima["duration_h"] == 24) & (by_calendar > 0) & (by_calendar <= floods * (1 + _ROUNDING))
    is_by_calendar = (by_calendar >= floods * (1 - _ROUNDING)).astype(float).where(is_day)
    shares = is_by_calendar.groupby(maxima["station"]).transform("mean")
    return maxima.assign(discharge_m3s=floods.mask(is_day, floods * (by_calendar / floods) ** shares))


def ratio_maxima(maxima: pd.DataFrame, daily_years: pd.DataFrame, daily_means: pd.DataFrame) -> pd.DataFrame:
    """The maxima that show the ratios of the durations. A raised daily mean says nothing of those."""
    if len(daily_years):
        maxima = maxima[with_daily_years(maxima, daily_years)["log_error"].isna()]
    return with_alike_days(maxima, daily_means)
