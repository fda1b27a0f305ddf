"""The findings that bear on a design flood, each in a few words. The `screening` table has them in full."""

from collections import defaultdict
from collections.abc import Iterable

import pandas as pd

from floodfreq.findings import Finding, findings_in
from floodfreq.series.screen_maxima import FAR_BEYOND

# By the finding's code. The gravest come first.
CAUTIONS = {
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
    "short_record": "short record",
    "zero_flow_years": "years without flow",
    "flood_season_missing": "a flood season is missing",
    "daily_fill": "daily means stand in for short durations",
    "unit_assumed": "the unit was assumed",
}
# The code of what the choice of the source has to say, and that of a return period far beyond the record.
SOURCE = "source"
EXTRAPOLATION = "extrapolation"
_EXTRAPOLATED = "over three times the record's length"
_SAMPLE = ["station", "duration_h"]
_COLUMNS = [*_SAMPLE, "caution", "text", "from_return_period"]


def caution_table(floods: pd.DataFrame, screening: pd.DataFrame, maxima: pd.DataFrame) -> pd.DataFrame:
    """The `design_cautions` table: a row for each caution on each recommended curve in `floods`.

    A finding at one duration cautions that duration alone. A duration without maxima of its own is derived from the
    others, and so has the cautions of all.
    """
    findings = defaultdict(list)
    for finding in findings_in(screening[screening["finding"].isin(CAUTIONS)]):
        findings[finding.station].append(finding)
    years = maxima.groupby(_SAMPLE).size().to_dict()
    periods = floods["return_period"].to_numpy(dtype=float)
    on_source = floods["cautions"].to_numpy()
    rows = []
    for sample, places in floods.groupby(_SAMPLE).indices.items():
        station, duration = sample
        first_period = periods[places].min()
        if on_source[places[0]]:
            rows.append((*sample, SOURCE, on_source[places[0]], first_period))
        relevant = [finding for finding in findings[station] if sample not in years or finding.concerns(duration)]
        rows += [(*sample, code, text, first_period) for text, code in _codes_by_text(relevant).items()]
        if sample in years and periods[places].max() > FAR_BEYOND * years[sample]:
            first_far = periods[places][periods[places] > FAR_BEYOND * years[sample]].min()
            rows.append((*sample, EXTRAPOLATION, _EXTRAPOLATED, first_far))
    return pd.DataFrame(rows, columns=_COLUMNS)


def _codes_by_text(findings: Iterable[Finding]) -> dict[str, str]:
    codes = {finding.code for finding in findings}
    return {text: code for code, text in CAUTIONS.items() if code in codes}


def with_cautions(floods: pd.DataFrame, cautions: pd.DataFrame) -> pd.DataFrame:
    """The column `cautions` then lists those of `caution_table` that hold at each row's return period."""
    by_sample = defaultdict(list)
    for row in cautions.itertuples():
        by_sample[row.station, row.duration_h].append((row.from_return_period, row.text))
    texts = []
    for station, duration, period in floods[[*_SAMPLE, "return_period"]].itertuples(index=False):
        texts.append("; ".join(text for first, text in by_sample[station, duration] if period >= first))
    return floods.assign(cautions=pd.array(texts, dtype="str"))
