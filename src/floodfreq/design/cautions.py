"""What bears on a design flood, each thing in a few words. The `screening` table has the findings in full."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Mask
from floodfreq.atsite.models import SIMULATED_MODELS
from floodfreq.design.columns import SEPARATOR
from floodfreq.design.recommended import MERGED
from floodfreq.design.treatments import SEASON
from floodfreq.findings import Finding, findings_in
from floodfreq.series.screen_levels import is_unbounded
from floodfreq.series.screen_maxima import FAR_BEYOND

# By the finding's code. The gravest come first.
CAUTIONS = {
    "unit_assumed": "the unit was assumed",
    "area_assumed": "the area was assumed",
    "possible_code": "a flood may be a code for a missing value",
    "implausible_flood": "floods implausible for the area",
    "unit_change": "a year may be in another unit",
    "not_converged": "the fit has not converged",
    "plateau": "the gauge may have been overtopped",
    "regulated": "regulated",
    "regulated_peak": "regulated",
    "not_recommended": "the agency advises against some floods",
    "trend": "the floods have a trend",
    "change_point": "the floods have shifted",
    "trend_extrapolated": "a trend is extrapolated",
    "extreme_shape": "unusual shape of the tail",
    "history_conflict": "history and record conflict",
    "outlier": "one flood far above the others",
    "two_seasons": "two seasons with different tails",
    "set_aside.population": "the populations could not be joined",
    "set_aside.one_population": "the populations could not be joined",
    "set_aside.unlabelled": "the populations could not be joined",
    "not_extended.relation": "the record could not be extended",
    "not_extended.no_neighbour": "the record could not be extended",
    "short_record": "short record",
    "zero_flow_years": "years without flow",
    "flood_season_missing": "a flood season is missing",
    "daily_fill": "daily means stand in for short durations",
}
# These hold only where the simulation is the source. By the finding's code, or its code and case.
_OF_SIMULATION = {
    "simulation_misfit": "the simulation disagrees with the gauge",
    "simulation_limit.uncalibrated": "the runoff model is not calibrated",
    "poor_calibration": "the runoff model is poorly calibrated",
    "modelled_states": "the snow and soil model is not calibrated",
    "simulation_limit.daily_rain": "daily rain makes the peaks too low",
}
# The codes of the cautions that come from no finding.
SOURCE = "source"
UNCALIBRATED = "uncalibrated"
OUTSIDE_RECORD = "outside_record"
EXTRAPOLATION = "extrapolation"
UNBOUNDED = "unbounded"
CROSSED = "durations_cross"
_SAMPLE = ["station", "duration_h"]
_COLUMNS = [*_SAMPLE, "caution", "text", "from_return_period", "to_return_period"]


def caution_table(
    floods: pd.DataFrame,
    screening: pd.DataFrame,
    maxima: pd.DataFrame,
    record_levels: pd.DataFrame | None = None,
    model_cautions: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """The `design_cautions` table: a row for each caution on each recommended curve in `floods`.

    A finding at one duration cautions that duration alone. A duration without maxima of its own is derived from the
    others, and so has the cautions of all. `record_levels` has the fit of each station's own record, and
    `model_cautions` the `calibration_caution` of each regional model.
    """
    findings = defaultdict(list)
    codes = {SEASON, *(kind.partition(".")[0] for kind in CAUTIONS | _OF_SIMULATION)}
    for finding in findings_in(screening[screening["finding"].isin(codes)]):
        findings[finding.station].append(finding)
    years = maxima.groupby(_SAMPLE).size().to_dict()
    periods = floods["return_period"].to_numpy(dtype=float)
    sources = floods["source"].to_numpy()
    on_source = floods["cautions"].to_numpy()
    at_some_periods = [(OUTSIDE_RECORD, *item) for item in _outside_record(floods, record_levels).items()]
    at_some_periods.append((UNBOUNDED, "the record cannot bound this flood", is_unbounded(floods)))
    if MERGED in floods:
        at_some_periods.append((CROSSED, "merged with another duration that it crossed", floods[MERGED].to_numpy()))
    rows = []
    for sample, places in floods.groupby(_SAMPLE).indices.items():
        station, duration = sample
        models = sources[places[0]].split("+")
        relevant = [finding for finding in findings[station] if sample not in years or finding.concerns(duration)]
        everywhere = [(SOURCE, on_source[places[0]])]
        if SEASON in models:
            seasons = {finding.fields["season"] for finding in relevant if finding.code == SEASON}
            everywhere += [(SEASON, f"{season} only") for season in sorted(seasons)]
        everywhere += [(UNCALIBRATED, text) for model, text in (model_cautions or {}).items() if model in models]
        everywhere += _from_findings(relevant, is_simulated=models[0] in SIMULATED_MODELS)
        rows += [(*sample, code, text, *periods[places[[0, -1]]]) for code, text in everywhere if text]
        for code, text, holds in at_some_periods:
            rows += [(*sample, code, text, *span) for span in _spans(periods[places], holds[places])]
        is_far = periods[places] > FAR_BEYOND * years.get(sample, np.inf)
        for span in _spans(periods[places], is_far):
            rows.append((*sample, EXTRAPOLATION, "over three times the record's length", *span))
    return pd.DataFrame(rows, columns=_COLUMNS)


def _outside_record(floods: pd.DataFrame, record_levels: pd.DataFrame | None) -> dict[str, Mask]:
    """By the caution's text, the floods at which it holds."""
    if record_levels is None or record_levels.empty:
        return {}
    keys = [*_SAMPLE, "return_period"]
    bounds = floods[keys].merge(record_levels, "left", keys)
    design = floods["estimate_m3s"].to_numpy(dtype=float)
    # Where a river runs dry, the bounds and the flood are all zero but for rounding.
    margin = 1e-9 * design + 1e-12
    return {
        "below the interval of its own record": design < bounds["lower_m3s"].to_numpy(dtype=float) - margin,
        "above the interval of its own record": design > bounds["upper_m3s"].to_numpy(dtype=float) + margin,
    }


def _spans(periods: Floats, holds: Mask) -> Iterator[tuple[float, float]]:
    """The first and last of each unbroken run of return periods at which something holds."""
    for is_held, run in itertools.groupby(zip(periods, holds, strict=True), key=lambda pair: pair[1]):
        if is_held:
            run_periods = [period for period, _ in run]
            yield run_periods[0], run_periods[-1]


def _from_findings(findings: Iterable[Finding], is_simulated: bool) -> list[tuple[str, str]]:
    """Codes and texts. Two codes with one text count once."""
    present = {name for finding in findings for name in (finding.code, finding.kind)}
    known = _OF_SIMULATION | CAUTIONS if is_simulated else CAUTIONS
    codes = {text: name.partition(".")[0] for name, text in known.items() if name in present}
    return [(code, text) for text, code in codes.items()]


def with_cautions(floods: pd.DataFrame, cautions: pd.DataFrame) -> pd.DataFrame:
    """The column `cautions` then lists those of `caution_table` that hold at each row's return period."""
    by_sample = defaultdict(list)
    for row in cautions.itertuples():
        by_sample[row.station, row.duration_h].append(row)
    texts = []
    for station, duration, period in floods[[*_SAMPLE, "return_period"]].itertuples(index=False):
        rows = by_sample[station, duration]
        texts.append(
            SEPARATOR.join(row.text for row in rows if row.from_return_period <= period <= row.to_return_period)
        )
    return floods.assign(cautions=pd.array(texts, dtype="str"))
