"""The `design_floods` table. docs/design-floods.md states the rule."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from floodfreq.atsite.consistency import isotonic
from floodfreq.atsite.models import BULLETIN_17C, LMOMENTS, MIXED, MODELS
from floodfreq.atsite.settings import AUTO, REGION, RETURN_PERIODS
from floodfreq.curves.table import FLOOD_COLUMNS as FLOODS
from floodfreq.design.durations import LEAD, RATIO_SHARE, with_shared_durations
from floodfreq.design.evidence import REGIONAL_COLUMNS, Evidence
from floodfreq.design.treatments import OF_RECORD, gained_years, source_of
from floodfreq.design.with_region import DISAGREES, region_alone, region_with_few_years, with_region
from floodfreq.frames import join_parts

COLUMNS = ["station", "duration_h", "return_period", *FLOODS, "source", "cautions"]
# The column that marks a flood which crossed that of another duration, and was moved by over `_CLEAR_MOVE`.
MERGED = "is_merged"
_CLEAR_MOVE = 0.01
# The steady models of one duration at a time, but for the Bulletin, which prescribes its curves.
_SHARING_MODELS = [
    name
    for name, model in MODELS.items()
    if not (name == BULLETIN_17C or model.adjusts_durations or model.has_own_stage)
]


def record_levels(levels: pd.DataFrame, preferred: Sequence[str]) -> pd.DataFrame:
    """Each station's first curve that rests on its own record alone."""
    return _leading(levels[levels["model"].isin(OF_RECORD)].dropna(subset="estimate_m3s"), preferred)


def design_floods(evidence: Evidence, default: str = AUTO, by_station: Mapping[str, str] | None = None) -> pd.DataFrame:
    """The `COLUMNS`, the `model` that each curve starts from, `MERGED`, `DISAGREES`, and the columns on its draws.

    A choice is `AUTO`, `REGION` or a model's name. Where it is not available, `AUTO` stands in and says so.
    """
    levels = evidence.levels.dropna(subset="estimate_m3s")
    regional = evidence.regional.reindex(columns=REGIONAL_COLUMNS)
    stations = pd.Index(sorted({*levels["station"], *regional["station"]}), dtype="str")
    asked = pd.Series([(by_station or {}).get(station, default) for station in stations], stations, dtype="str")
    named = levels[levels["model"] == levels["station"].map(asked)]
    from_record = _leading(levels[~levels["station"].isin(named["station"])], evidence.preferred)
    is_regional = regional["station"].map(asked) == REGION
    from_record = from_record[~from_record["station"].isin(regional.loc[is_regional, "station"])]
    parts = [with_region(_labelled(from_record, evidence), evidence)]
    if (is_unfitted := ~is_regional & ~regional["station"].isin(levels["station"].unique())).any():
        parts.append(region_with_few_years(regional[is_unfitted], evidence))
        is_regional |= is_unfitted & ~regional["station"].isin(parts[-1]["station"])
    parts = [_sharing_durations(part, evidence) for part in parts]
    if len(named):
        parts.append(_labelled(named, evidence))
    if is_regional.any():
        parts.append(region_alone(regional[is_regional], evidence.periods))
    table = join_parts(parts).reindex(columns=[*COLUMNS, "model", DISAGREES, LEAD, RATIO_SHARE])
    table[DISAGREES] = table[DISAGREES].eq(True)
    table[LEAD] = table[LEAD].fillna(table["duration_h"])
    table[RATIO_SHARE] = table[RATIO_SHARE].fillna(0.0)
    choice = table["station"].map(asked)
    is_met = (
        (choice == AUTO)
        | (choice == table["model"])
        | ((choice == REGION) & table["station"].isin(regional["station"]))
    )
    if not is_met.all():
        remarks = choice.astype("str") + " is not available; " + table["cautions"].astype("str")
        table.loc[~is_met, "cautions"] = remarks.str.rstrip("; ")
    return _in_order(table.sort_values(COLUMNS[:3], ignore_index=True))


def _sharing_durations(table: pd.DataFrame, evidence: Evidence) -> pd.DataFrame:
    if table["duration_h"].nunique() < 2:
        return table
    table = table.sort_values(COLUMNS[:3], ignore_index=True)
    regional_models = set(evidence.regional.get("model", ()))
    sharing = table.loc[table["model"].isin([MIXED, *_SHARING_MODELS, *regional_models]), "station"]
    maxima = evidence.maxima[evidence.maxima["station"].isin(sharing)]
    treated = table[table["station"].isin(evidence.treatments)].groupby("station")["model"].first()
    gained = {station: gained_years(evidence.treatments[station], model) for station, model in treated.items()}
    return with_shared_durations(table, maxima, evidence.history, evidence.interval, gained)


def _leading(levels: pd.DataFrame, preferred: Sequence[str]) -> pd.DataFrame:
    order = dict.fromkeys([*preferred, *sorted(levels["model"].unique())])
    ranks = levels["model"].map({model: rank for rank, model in enumerate(order)}).astype(int)
    return levels[ranks == ranks.groupby(levels["station"]).transform("min")]


def _labelled(levels: pd.DataFrame, evidence: Evidence) -> pd.DataFrame:
    taking = [name for name, model in MODELS.items() if model.method != LMOMENTS and not model.has_own_stage]
    with_history = set(evidence.history.get("station", ()))
    fits = levels[["station", "model"]].drop_duplicates()
    sources = [
        source_of(model, evidence.treatments.get(station, []), station in with_history and model in (MIXED, *taking))
        for station, model in fits.to_numpy()
    ]
    return levels.merge(fits.assign(source=pd.array(sources, dtype="str")), "left").assign(cautions="")


def _in_order(table: pd.DataFrame) -> pd.DataFrame:
    """No flood or bound may fall with the return period or rise with duration. Well-known durations move least."""
    floods = table[FLOODS].to_numpy(dtype=float, copy=True)
    periods = table["return_period"].to_numpy()
    is_merged = np.zeros(len(table), dtype=bool)
    for rows in table.groupby("station").indices.values():
        station_periods = np.unique(periods[rows])
        curves = np.fmax.accumulate(floods[rows].reshape(-1, station_periods.size, 3), axis=1)
        # A fixed return period judges this, so that no flood depends on which others were asked for.
        estimate, lower, upper = curves[:, np.argmin(np.abs(station_periods - RETURN_PERIODS[-1]))].T
        widths = np.nan_to_num((upper - lower) / (estimate + 1e-300), nan=1.0)
        is_known = ~np.isnan(curves).any(axis=0)
        separate = curves[..., 0].copy()
        curves[:, is_known] = isotonic(curves[:, is_known], 1 / np.maximum(widths, 1e-3) ** 2)
        floods[rows] = curves.reshape(-1, 3)
        is_merged[rows] = (np.abs(curves[..., 0] - separate) > _CLEAR_MOVE * separate).ravel()
    return table.assign(**dict(zip(FLOODS, floods.T, strict=True)), **{MERGED: is_merged})
