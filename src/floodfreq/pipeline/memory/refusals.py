"""Where a study sets a station aside and goes on, a command that is left with nothing to print says why."""

from collections.abc import Iterable

import pandas as pd

from floodfreq.atsite.models import FEWEST_DURATIONS, MIXED, PEAK_FROM_DAILY, SANGAL, models_by
from floodfreq.errors import InputError, count_of, enumerate_some
from floodfreq.findings import Finding, findings_in
from floodfreq.option_names import option
from floodfreq.options.unused import Unused
from floodfreq.pipeline.batch_names import ROOT_BATCH
from floodfreq.pipeline.gathering import records_in
from floodfreq.pipeline.memory.qdf_durations import measured_years, observed_durations
from floodfreq.pipeline.memory.run import MemoryRun
from floodfreq.samples.durations import PEAK, durations_label

_REFUSALS = ("set_aside", "too_few_durations", "no_maximum")
_OF_SHORT_RECORDS = (
    "set_aside.unfit_sample",
    "set_aside.unfit_for_model",
    "set_aside.bulletin17c",
    "set_aside.no_daily_floods",
    "too_few_durations",
)
_MOST_REASONS = 3


def _refusal(run: MemoryRun, problem: str) -> InputError:
    return InputError(f"{enumerate_some(run.scope.batches[ROOT_BATCH].files)}: {problem}")


def require_maxima(run: MemoryRun) -> None:
    analysis = run.scope.study
    if (problem := analysis.fault_on_daily_data()) and len(run["records"]):
        records = (record for group in records_in(run["records"]).values() for record in group)
        if all(record.is_daily for record in records):
            raise _refusal(run, problem)
    has_lists = len(run["peak_lists"]) > 0
    given = set(run["given_maxima"]["duration_h"]) | ({PEAK} if has_lists else set())
    absent = [duration for duration in analysis.durations or () if duration not in given]
    needs_each_duration = analysis.atsite.models or not analysis.qdf.models
    if absent and needs_each_duration and run["records"].empty:
        listed = ", ".join(f"{duration:g}" for duration in sorted(given))
        days = ""
        if all(24 * duration in given for duration in analysis.durations or ()):
            as_days = ",".join(f"{duration:g}d" for duration in analysis.durations or ())
            days = f" If days are meant, give {option('durations', as_days)}."
        raise _refusal(
            run,
            f"it holds annual maxima of {listed} h, from which those of {absent[0]:g} h cannot be made.{days} "
            f"Leave out {option('durations')}, or estimate their floods with fit and "
            f"{option('model', 'double_delta')} alone.",
        )
    if run["annual_maxima"].empty and not has_lists:
        if reasons := _findings_of(run, "set_aside.no_chosen_years", "set_aside.no_season"):
            raise _refusal(run, _in_words(reasons))
        needed = analysis.maxima_rules().of_season(analysis.record.choice().season).needed_days
        raise _refusal(run, _why_no_maxima(run["coverage"], needed))


def _findings_of(run: MemoryRun, *kinds: str) -> list[Finding]:
    screening = run["screening"]
    of_codes = findings_in(screening[screening["finding"].isin([kind.partition(".")[0] for kind in kinds])])
    return [finding for finding in of_codes if finding.kind in kinds or finding.code in kinds]


def _in_words(findings: list[Finding]) -> str:
    return " ".join(f"Station {finding.station}: {finding.detail}" for finding in findings[:_MOST_REASONS])


def require_one_station(run: MemoryRun) -> None:
    if len(stations := run["annual_maxima"]["station"].unique()) != 1:
        problem = f"a neighbour is one station with annual maxima, and this has {len(stations)}."
        raise _refusal(run, f"{problem} Give a file of one. A study finds the best among many.")


def require_what_the_choices_need(run: MemoryRun, asks_for_mixed: bool, has_region: bool) -> None:
    if asks_for_mixed and not run.scope.has_populations:
        raise InputError(
            f"{MIXED} needs the kinds of flood. Give their seasons with {option('populations')}, or a table of maxima "
            "with a column population."
        )
    if has_region and run.scope.any_choice(lambda choice: choice.season):
        raise InputError(
            f"A region describes the floods of whole years, so {option('regional')} cannot go with {option('season')}. "
            "Give one of them."
        )


def require_what_was_asked(run: MemoryRun) -> None:
    """The record's own curve must not pass for an extended or a mixed one."""
    if (refused := _findings_of(run, "not_extended")) and not _findings_of(run, "extended"):
        raise _refusal(run, f"{_in_words(refused)} Choose another neighbour, or leave out {option('extend_from')}.")
    if run.scope.any_choice(lambda choice: choice.populations) and not (run["curves"]["model"] == MIXED).any():
        why = _in_words(_findings_of(run, "set_aside")) or "There are no annual maxima to split."
        raise _refusal(run, f"{why} Choose other seasons, or leave out {option('populations')}.")


def _why_no_maxima(coverage: pd.DataFrame, min_days: int) -> str:
    if coverage.empty or coverage["used"].any():
        return f"no stretch of data is as long as the durations. Choose shorter ones with {option('durations')}."
    fullest = coverage.loc[coverage.groupby("station")["days"].idxmax()]
    listed = enumerate_some(f"{row.days} in {row.year} at station {row.station}" for row in fullest.itertuples())
    return (
        f"no year is complete. A year needs {min_days} days of data, and the most are {listed}. Lower the limit "
        f"with {option('min_days')}, or start the year in another month with {option('year_start')}. For a gauge "
        f"that is open in some months only, give them with {option('season')}."
    )


def require_what_the_models_need(run: MemoryRun, unused: Iterable[Unused]) -> None:
    analysis = run.scope.study
    for name, _, model in unused:
        if model:
            raise InputError(f"{option(name)} concerns {model} alone. Add {option('model', model)}.")
    needing_area = [model for model in models_by(PEAK_FROM_DAILY, analysis.atsite.models) if model != SANGAL]
    if needing_area and run["areas"].empty:
        raise InputError(f"{needing_area[0]} needs one station and its area. Add {option('area')}, or run a study.")
    if analysis.qdf.models:
        _require_durations(run)


def _require_durations(run: MemoryRun) -> None:
    analysis = run.scope.study
    observed = observed_durations(run)
    if not observed:
        years = count_of(max(measured_years(run).values(), default=0), "year")
        raise _refusal(run, f"it has only {years}, and a fit needs {analysis.atsite.min_years}. Use a longer record.")
    fitted = analysis.qdf.fit_durations[0] if analysis.qdf.fit_durations else observed
    if unobserved := set(fitted) - set(observed):
        listed = ", ".join(f"{duration:g}" for duration in observed)
        problem = f"{option('fit_durations')} has {min(unobserved):g} h, but the file gives too few such maxima."
        raise _refusal(run, f"{problem} Choose among {listed} h.")
    has_more = len(run["records"]) or run["given_maxima"]["duration_h"].nunique() > len(fitted)
    remedy = f"Add some with {option('fit_durations')}" if has_more else "Use the record, or a table with more"
    for model in analysis.qdf.models:
        if len(fitted) < FEWEST_DURATIONS[model]:
            problem = f"It needs {FEWEST_DURATIONS[model]}, and has {len(fitted)} ({durations_label(fitted)} h)."
            raise _refusal(run, f"too few durations to identify {model}. {problem} {remedy}.")


def require_curves(run: MemoryRun) -> None:
    if len(run["curves"]):
        return
    screening = run["screening"]
    refused = findings_in(screening[screening["finding"].isin(_REFUSALS)])[:_MOST_REASONS]
    reasons = [f"Station {finding.station}: {finding.detail}" for finding in refused]
    if any(finding.kind in _OF_SHORT_RECORDS for finding in refused):
        reasons.append("Use a longer record.")
    why = " ".join(reasons) or f"These models need several {option('durations')}."
    raise _refusal(run, f"no frequency curve can be fitted. {why}")
