"""The rows of the models that adjust a station's separate fits, so that no flood rises with duration."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.atsite import consistency
from floodfreq.atsite.curves import FrequencyCurve
from floodfreq.atsite.models import ISOTONIC, MODELS
from floodfreq.scoring.durations import crosses_another_duration


def adjusted_levels(
    model: str, curves: Mapping[float, FrequencyCurve], levels: Floats, periods: Floats
) -> pd.DataFrame:
    """`levels` is durations × (estimate, lower, upper) × return periods."""
    if MODELS[model].method == ISOTONIC:
        adjusted = consistency.by_isotonic_regression(levels)
    else:
        adjusted = consistency.by_quantile_selection(list(curves.values()), levels, periods)
    columns = {
        "duration_h": np.array(list(curves))[:, None],
        "return_period": periods,
        "raw_m3s": adjusted.raw,
        "estimate_m3s": adjusted.estimate,
        "lower_m3s": adjusted.lower,
        "upper_m3s": adjusted.upper,
        "crossed": crosses_another_duration(adjusted.raw),
        "quantile": adjusted.quantiles[:, None],
    }
    table = pd.DataFrame(
        {name: np.broadcast_to(values, adjusted.raw.shape).ravel() for name, values in columns.items()}
    )
    return table.assign(change_pct=100 * (table["estimate_m3s"] / table["raw_m3s"].where(table["raw_m3s"] > 0) - 1))


def describe_moves(model: str, moved: pd.DataFrame) -> str:
    crossed = moved[moved["crossed"]]
    where = ""
    if len(crossed):
        durations = ", ".join(f"{duration:g}" for duration in crossed["duration_h"].unique())
        where = f" among {durations} h, first at {crossed['return_period'].min():g} years"
    text = f"The separate curves cross{where}; {model} moves them by up to {moved['change_pct'].abs().max():.1f}%."
    if MODELS[model].method != ISOTONIC and moved["quantile"].isna().all():
        text += " No posterior quantiles are consistent, so it uses isotonic regression."
    return text
