"""The one way in which a station's record and its region are joined, in a study and in `fit`."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import ndtri

from floodfreq.arrays import Floats
from floodfreq.atsite.settings import RETURN_PERIODS
from floodfreq.curves.table import FLOOD_COLUMNS as FLOODS
from floodfreq.design.evidence import Evidence
from floodfreq.design.weighting import CONFLICT_SDS, Source, disagreement, weighted
from floodfreq.distributions.gumbel_scale import gumbel_variate

# The name of a record and a regional prediction together, among the models.
COMBINED = "combined"
# In a `source`: a record too short to fit, which has corrected the region's median flood.
FEW_YEARS = "record"
# The column that marks the floods of a station whose record and region conflict.
DISAGREES = "region_disagrees"
_DISAGREEMENT = "the region disagrees"
_SAMPLE = ["station", "duration_h"]
_STANDARD = np.array(RETURN_PERIODS)


def _by_sample(table: pd.DataFrame, columns: Sequence[str]) -> pd.DataFrame:
    """A row for each station and duration, and the columns at each standard period."""
    wide = table.pivot(index=_SAMPLE, columns="return_period", values=list(columns))
    return wide.reindex(columns=pd.MultiIndex.from_product([columns, _STANDARD])).astype(float)


def _at_periods(values: Floats, periods: Floats, extends: bool = False) -> Floats:
    """Each row, given at the standard periods, at its own period. Beyond them it stays level, unless it `extends`."""
    known, wanted = gumbel_variate(1 / _STANDARD), gumbel_variate(1 / periods)
    below = np.clip(np.searchsorted(known, wanted) - 1, 0, known.size - 2)
    share = (wanted - known[below]) / np.diff(known)[below]
    share, rows = share if extends else share.clip(0, 1), np.arange(len(periods))
    return (1 - share) * values[rows, below] + share * values[rows, below + 1]


def _record_source(standard: pd.DataFrame, interval: float) -> tuple[pd.Index, Source]:
    """The samples whose floods are all above zero, and their curves."""
    wide = _by_sample(standard, FLOODS)
    wide = wide[(wide["estimate_m3s"] > 0).all(axis=1)]
    estimate, lower, upper = (wide[name].to_numpy() for name in FLOODS)
    return wide.index, Source.of(estimate, lower, upper, interval)


def _region_source(regional: pd.DataFrame, interval: float) -> tuple[pd.Index, Source]:
    samples, source = _record_source(regional, interval)
    predictive = _by_sample(regional, ["predictive_m3s"]).loc[samples].to_numpy()
    # The record removes about half of the error for which the predictive level has its margin.
    return samples, Source((source.logs + np.log(predictive)) / 2, source.sds)


def with_region(table: pd.DataFrame, evidence: Evidence) -> pd.DataFrame:
    """The record's floods are moved, and their intervals narrowed, as the weighting does at the standard periods."""
    standard = evidence.standard
    if standard.empty or evidence.regional.empty:
        return table
    fitted, record = _record_source(standard, evidence.interval)
    predicted, region = _region_source(evidence.regional, evidence.interval)
    shared = fitted.intersection(predicted)
    record = record.rows(fitted.get_indexer(shared))
    region = region.rows(predicted.get_indexer(shared))
    both = weighted(record, region, _STANDARD)

    sample = shared.get_indexer(pd.MultiIndex.from_frame(table[_SAMPLE]))
    weighed_models = standard.groupby("station")["model"].first()
    is_shared = (sample >= 0) & (table["model"] == table["station"].map(weighed_models))
    conflicting = shared[disagreement(record, region) > CONFLICT_SDS].get_level_values("station")
    table[DISAGREES] = table["station"].isin(conflicting)
    table.loc[table[DISAGREES], "cautions"] = f"{_DISAGREEMENT} and is not used"
    rows = (is_shared & ~table[DISAGREES]).to_numpy()
    periods, floods = table.loc[rows, "return_period"].to_numpy(), table.loc[rows, FLOODS].to_numpy()
    shift, narrowing = (
        _at_periods(each[sample[rows]], periods) for each in (both.logs - record.logs, both.sds / record.sds)
    )
    centre = np.maximum(floods[:, :1], 1e-300)
    table.loc[rows, FLOODS] = floods[:, :1] * np.exp(shift)[:, None] * (floods / centre) ** narrowing[:, None]
    table.loc[rows, "source"] += "+" + evidence.regional["model"].iloc[0]
    return table


def region_alone(regional: pd.DataFrame, periods: Sequence[float]) -> pd.DataFrame:
    """Its predictive levels, as for an ungauged site."""
    wide = _by_sample(regional, ["predictive_m3s", *FLOODS[1:]])
    estimate, lower, upper = (
        np.log(np.maximum(wide[name].to_numpy(), 1e-9)) for name in ("predictive_m3s", *FLOODS[1:])
    )
    table = _tabulated(wide.index, np.array([estimate, lower, np.maximum(estimate, upper)]), periods)
    model = next(iter(regional["model"]), "")
    return table.assign(model=model, source=model, cautions="the record is not used")


def region_with_few_years(regional: pd.DataFrame, evidence: Evidence) -> pd.DataFrame:
    """For records that are too short to fit. They tell only of the median flood, and the rest follows that."""
    predicted, region = _region_source(regional, evidence.interval)
    maxima = evidence.maxima[evidence.maxima["station"].isin(regional["station"])]
    by_sample = maxima.groupby(_SAMPLE)["discharge_m3s"].agg(["median", "size"]).reindex(predicted)
    is_usable = (by_sample["median"] > 0).to_numpy()
    region = region.rows(np.flatnonzero(is_usable))
    medians, years = by_sample[is_usable].to_numpy(dtype=float).T
    record = Source.of_few_years(medians, years, region, _STANDARD)
    both = weighted(record, region, _STANDARD)
    margins = ndtri((1 + evidence.interval) / 2) * both.sds
    logs = np.array([both.logs, both.logs - margins, both.logs + margins])
    table = _tabulated(predicted[is_usable], logs, evidence.periods)
    table[DISAGREES] = np.repeat(disagreement(record, region) > CONFLICT_SDS, len(evidence.periods))
    model = regional["model"].iloc[0]
    cautions = np.where(table[DISAGREES], _DISAGREEMENT, "")
    return table.assign(model=model, source=f"{model}+{FEW_YEARS}", cautions=cautions)


def _tabulated(samples: pd.Index, logs: Floats, periods: Sequence[float]) -> pd.DataFrame:
    """From the logs of the estimate and bounds, each as samples × standard periods."""
    table = samples.repeat(len(periods)).to_frame(index=False).assign(return_period=np.tile(periods, len(samples)))
    asked = table["return_period"].to_numpy()
    estimate, lower, upper = np.exp([_at_periods(each.repeat(len(periods), axis=0), asked, True) for each in logs])
    return table.assign(
        estimate_m3s=estimate, lower_m3s=np.minimum(lower, estimate), upper_m3s=np.maximum(upper, estimate)
    )
