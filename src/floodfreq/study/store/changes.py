"""Which design floods a rerun has moved. The record of this is no result table, since a fresh run has none."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from floodfreq.files import replacing
from floodfreq.frames import join_parts
from floodfreq.study.store.work_files import read_parts, write_part

# The floods of the last finished run, and those of a run that has yet to write its report.
_FINISHED = Path("work/floods.parquet")
_PENDING = Path("work/floods-pending.parquet")
_KEYS = ["station", "model", "duration_h", "return_period"]
COLUMNS = [*_KEYS, "unit", "before", "after", "change_pct"]


def design_floods(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    parts = [tables.get("return_levels", pd.DataFrame()).rename(columns={"estimate_m3s": "after"}).assign(unit="m3/s")]
    if "site_predictions" in tables:
        sites = tables["site_predictions"].rename(columns={"site": "station", "estimate_lskm2": "after"})
        parts.append(sites.drop_duplicates(_KEYS).assign(unit="l/s/km2"))
    return join_parts([part.reindex(columns=[*_KEYS, "unit", "after"]) for part in parts])


def compare_with_last_run(floods: pd.DataFrame) -> pd.DataFrame:
    """The floods that moved, came or went. A first run has none."""
    write_part(floods, _PENDING)
    before = _floods_of_last_run()
    if before.empty or floods.empty:
        return pd.DataFrame(columns=COLUMNS)
    both = before.rename(columns={"after": "before"}).merge(floods, "outer", [*_KEYS, "unit"])
    both = both[~((both["after"] - both["before"]).abs() <= 1e-9 * both["before"].abs())]
    both = both.assign(change_pct=100 * (both["after"] / both["before"].where(both["before"] > 0) - 1))
    return both[COLUMNS].sort_values(_KEYS, kind="stable")


def _floods_of_last_run() -> pd.DataFrame:
    """Empty if their file is absent or damaged."""
    try:
        return read_parts([str(_FINISHED)])
    except (OSError, ValueError):
        return pd.DataFrame()


def finish_run() -> None:
    """From now on this run is the one to compare with."""
    if _PENDING.exists():
        with replacing(_FINISHED) as temporary:
            temporary.write_bytes(_PENDING.read_bytes())
