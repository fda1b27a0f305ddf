"""The findings that bear on a design flood, each in a few words. The `screening` table has them in full."""

import pandas as pd

# The gravest come first.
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
EXTRAPOLATED = "over three times the record's length"
_EXTRAPOLATION = 3


def with_cautions(floods: pd.DataFrame, screening: pd.DataFrame, maxima: pd.DataFrame) -> pd.DataFrame:
    """Adds to each row's `cautions` those of its station, and whether its return period is far beyond the record."""
    kinds = screening.groupby("station")["finding"].agg(frozenset)
    of_station = kinds.map(lambda found: "; ".join(dict.fromkeys(CAUTIONS[kind] for kind in CAUTIONS if kind in found)))
    keys = ["station", "duration_h"]
    years = maxima.groupby(keys).size().reindex(pd.MultiIndex.from_frame(floods[keys])).to_numpy()
    parts = zip(
        floods["cautions"],
        floods["station"].map(of_station.to_dict()).astype("str").fillna(""),
        [EXTRAPOLATED if is_far else "" for is_far in floods["return_period"] > _EXTRAPOLATION * years],
        strict=True,
    )
    return floods.assign(cautions=pd.array(["; ".join(filter(None, texts)) for texts in parts], dtype="str"))
