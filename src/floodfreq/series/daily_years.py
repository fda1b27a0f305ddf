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
from floodfreq.samples.duration_ratio import DurationRatio
from floodfreq.samples.years import water_year

KEY = ["station", "duration_h", "year"]
# `log_error` is the sd of the log of the ratio, an error that all the station's daily years share.
TYPES = {"station": "str", "duration_h": float, "year": "int64"} | dict.fromkeys(
    ["daily_mean_m3s", "discharge_m3s", "log_error"], float
)
# Where the ratio is less than this, a true peak can equal the daily mean in its rounded digits.
_CLEAR_RATIO = 1.05
# The ratio's error is taken at this return period.
_TYPICAL_PERIOD = 20.0


def daily_years(
    maxima: pd.DataFrame,
    filled_years: pd.DataFrame,
    peaks: Mapping[str, pd.DataFrame],
    given: pd.DataFrame,
    year_start: int,
) -> tuple[pd.DataFrame, list[Finding]]:
    """The table `daily_years`, of the stations with enough finer years.

    The largest daily means come from each station's daily `peaks`, or else from its `given` maxima of 24 h.
    """
    given_daily = by_station(given[given["duration_h"] == 24])
    filled = by_station(filled_years)
    is_short = (maxima["duration_h"] < 24) & maxima["station"].isin([*peaks, *given_daily])
    parts = [typed_table([], TYPES)]
    findings = []
    for (station, duration), rows in maxima[is_short].groupby(KEY[:2]):
        if station in peaks:
            years = water_year(peaks[station]["day"].to_numpy(), year_start)
            by_year = peaks[station]["day_mean"].groupby(years).max()
        else:
            by_year = given_daily[station].groupby("year")["discharge_m3s"].max()
        floods = rows["discharge_m3s"].to_numpy()
        daily = by_year.reindex(rows["year"]).to_numpy()
        is_marked = rows["year"].isin(filled[station]["year"] if station in filled else ()).to_numpy()
        is_equal = np.isclose(floods, daily, rtol=1e-9, atol=0)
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
