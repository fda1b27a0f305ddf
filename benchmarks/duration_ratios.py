"""The ratio of the 1 h to the 24 h flood, from ten Norwegian years: python -m benchmarks.duration_ratios

Each record of 45 years or more is cut into stretches of ten. The truth is the ratio of separate fits to the whole
record. A short hourly record is then also given the whole daily one.
"""

import numpy as np
import pandas as pd

from benchmarks.data import region
from benchmarks.judging import PERIODS
from floodfreq.atsite.settings import ALL, AUTO, FitSettings
from floodfreq.atsite.stations import fit_stations
from floodfreq.design.evidence import Evidence
from floodfreq.design.recommended import design_floods

_LEAST_YEARS = 45
_STRETCH = 10
_ASKED = (2.0, *PERIODS)


def _floods(maxima: pd.DataFrame, source: str = AUTO, fit_to: str | None = None) -> pd.DataFrame:
    """By station and return period, with each duration in its own columns."""
    levels = fit_stations(maxima, FitSettings(models=("gev",), return_periods=_ASKED, fit_to=fit_to), {}).return_levels
    floods = design_floods(Evidence(levels, ["gev"], _ASKED, 0.9, maxima=maxima), source)
    return floods.pivot(
        index=["station", "return_period"], columns="duration_h", values=["estimate_m3s", "lower_m3s", "upper_m3s"]
    )


def errors(maxima: pd.DataFrame) -> pd.DataFrame:
    """Mean absolute log errors in per cent, and the per cent of 1 h intervals that hold the whole record's flood."""
    maxima = maxima[maxima["duration_h"].isin([1, 24])].sort_values("year")
    maxima = maxima[maxima.groupby(["station", "year"])["year"].transform("size") == 2]
    by_sample = maxima.groupby(["station", "duration_h"])["year"]
    years = by_sample.transform("size")
    stretches = (by_sample.cumcount() // _STRETCH).where(years >= _LEAST_YEARS)
    truth = _floods(maxima[years >= _LEAST_YEARS], "gev")["estimate_m3s"]
    parts = []
    for stretch in range(int(stretches.max()) + 1):
        short = maxima[(stretches == stretch) & (years >= (stretch + 1) * _STRETCH)]
        if short.empty:
            continue
        daily = maxima[(maxima["duration_h"] == 24) & maxima["station"].isin(short["station"])]
        for name, floods in {
            "separate, as in release 0.2.0": _floods(short, "gev", ALL),
            "shared": _floods(short),
            "shared with the whole daily record": _floods(pd.concat([short[short["duration_h"] == 1], daily])),
        }.items():
            true = truth.loc[floods.index]
            log_errors = np.log(floods["estimate_m3s"] / true)
            columns = {
                "ratio": (log_errors[1] - log_errors[24]).abs(),
                "1 h flood": log_errors[1].abs(),
                "covers": true[1].between(floods["lower_m3s", 1], floods["upper_m3s", 1]),
            }
            parts.append(pd.DataFrame(columns).assign(curves=name))
    return 100 * pd.concat(parts).groupby(["curves", "return_period"]).mean().unstack()


if __name__ == "__main__":
    print(errors(region().maxima).round(1).to_string())
