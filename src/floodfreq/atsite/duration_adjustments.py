"""The models that adjust a station's separate fits, so that no flood rises with duration."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.atsite.consistency import ConsistentLevels
from floodfreq.atsite.models import ISOTONIC, MODELS
from floodfreq.findings import Finding
from floodfreq.scoring.durations import crosses_another_duration

MOVE_COLUMNS = ["duration_h", "return_period", "crossed", "raw_m3s", "estimate_m3s", "change_pct", "quantile"]


def moved_levels(
    adjusted: ConsistentLevels, durations: Sequence[float], periods: Floats, asked: Sequence[float]
) -> pd.DataFrame:
    """The `MOVE_COLUMNS` of the levels at the `asked` return periods that crossed another duration's, or were moved."""
    is_asked = np.isin(periods, asked)
    raw = adjusted.raw[:, is_asked]
    estimate = adjusted.estimate[:, is_asked]
    crossed = crosses_another_duration(raw)
    is_moved = crossed | (estimate != raw)
    duration_rows, period_columns = np.nonzero(is_moved)
    columns = (
        np.array(durations)[duration_rows],
        periods[is_asked][period_columns],
        crossed[is_moved],
        raw[is_moved],
        estimate[is_moved],
        100 * (estimate[is_moved] / np.where(raw > 0, raw, np.nan)[is_moved] - 1),
        adjusted.quantiles[duration_rows],
    )
    return pd.DataFrame(dict(zip(MOVE_COLUMNS, columns, strict=True)))


def crossing_finding(model: str, moved: pd.DataFrame) -> Finding:
    crossed = moved[moved["crossed"]]
    return Finding(
        "durations_cross",
        model=model,
        crossed_h=crossed["duration_h"].unique(),
        first_period=crossed["return_period"].min() if len(crossed) else None,
        largest_move_pct=moved["change_pct"].abs().max(),
        fell_back=MODELS[model].method != ISOTONIC and moved["quantile"].isna().all(),
    )
