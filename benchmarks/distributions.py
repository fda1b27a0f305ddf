"""Each Bayesian fit of 60 years, without history and with it, against the release's `gev`."""

import functools
from collections.abc import Iterator

import pandas as pd

from benchmarks import fit_timing, release
from benchmarks.timing import Result
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.stations import fit_stations
from floodfreq.distributions.registry import DISTRIBUTIONS
from floodfreq.series.history import history_table

_HISTORY = pd.DataFrame(
    [(1800, 1959, None, None, 260), (1868, 1868, 340, 340, None), (1903, 1903, 270, 320, None)],
    columns=["first_year", "last_year", "lower_m3s", "upper_m3s", "threshold_m3s"],
)


def history_of(maxima: pd.DataFrame) -> pd.DataFrame:
    return history_table([_HISTORY.assign(station=station) for station in maxima["station"].unique()])


def run() -> Iterator[Result]:
    maxima = fit_timing.maxima()
    history = history_of(maxima)
    baseline = float(release.FIRST.python_output(fit_timing.__file__)) if release.FIRST.is_present() else None
    for suffix, rows, least_ratio in (("", None, 1 / 3), ("_with_history", history, 1 / 10)):
        for model in (*DISTRIBUTIONS, "averaged"):
            work = functools.partial(fit_stations, maxima, FitSettings(models=(model,)), {}, rows)
            remark = f"The ratio should be {least_ratio:.2f} or more." if baseline else release.FIRST.absent
            seconds = fit_timing.seconds_a_station(work)
            yield Result(f"{model}_60_years{suffix}", seconds, f"gev of {release.FIRST.name}", baseline, remark)
