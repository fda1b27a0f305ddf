"""The durations that `fit` gives the QDF models, where those asked for need not be ones that the data can supply."""

from typing import Any

from floodfreq.atsite.models import FEWEST_DURATIONS
from floodfreq.pipeline.gathering import records_in
from floodfreq.pipeline.memory.run import MemoryRun
from floodfreq.series.all_maxima import measured_maxima

# Paper I's set where data are sub-daily. Daily data give whole days only.
_SUBDAILY_SET = (1.0, 24.0, 48.0, 72.0)
_DAILY_SET = (24.0, 48.0, 72.0, 96.0)


def measured_years(run: MemoryRun) -> dict[float, int]:
    """For each duration, the most years that any station has measured."""
    maxima = measured_maxima(run["annual_maxima"], run["filled_years"])
    return maxima.groupby(["duration_h", "station"]).size().groupby("duration_h").max().to_dict()


def observed_durations(run: MemoryRun) -> tuple[float, ...]:
    """Those with enough years for a fit."""
    min_years = run.scope.study.atsite.min_years
    return tuple(duration for duration, years in measured_years(run).items() if years >= min_years)


def wider_rules(run: MemoryRun) -> dict[str, Any]:
    """The fields of `MaximaRules` that make the further durations. It is empty where a study's would be enough."""
    analysis = run.scope.study
    asked = set(analysis.durations or ())
    to_fit = {duration for fitted in analysis.qdf.fit_durations for duration in fitted}
    records = [record for station_records in records_in(run["records"]).values() for record in station_records]
    observed = set(observed_durations(run))
    if not asked and not records:
        return {}
    if to_fit:
        is_enough = to_fit <= asked
    else:
        needed = max(FEWEST_DURATIONS[model] for model in analysis.qdf.models)
        is_enough = bool(asked) and (asked <= observed or (bool(records) and len(observed) >= needed))
    if is_enough:
        return {}
    durations = asked | to_fit | set(run["given_maxima"]["duration_h"])
    if records and not to_fit:
        durations |= set(_DAILY_SET if all(record.is_daily for record in records) else _SUBDAILY_SET)
    may_fill = analysis.annual_maxima.fill_from_daily and bool(analysis.atsite.models and asked)
    return {"durations": tuple(sorted(durations)), "fill_from_daily": may_fill}
