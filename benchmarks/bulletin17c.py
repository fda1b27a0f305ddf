"""Bulletin 17C with its limits: stations a second, with low outliers, history and a weighted skew."""

from collections.abc import Iterator
from functools import partial

from benchmarks import fit_timing
from benchmarks.distributions import history_of
from benchmarks.timing import Result
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.stations import fit_stations


def run() -> Iterator[Result]:
    maxima = fit_timing.maxima()
    plain = FitSettings(models=("bulletin17c",))
    weighted = FitSettings(models=("bulletin17c",), regional_skew=0.1, regional_skew_se=0.36, low_outliers=80.0)
    for name, settings, history in (("plain", plain, None), ("censored_weighted", weighted, history_of(maxima))):
        seconds = fit_timing.seconds_a_station(partial(fit_stations, maxima, settings, {}, history))
        yield Result(f"bulletin17c_{name}", seconds, remark=f"{1 / seconds:.0f} stations a second, with all tables.")
