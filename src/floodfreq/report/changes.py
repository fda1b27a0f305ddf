"""What a rerun has moved, in words and a table."""

from collections.abc import Iterator

import pandas as pd

from floodfreq.errors import count_of, enumerate_some
from floodfreq.report.results import Tables
from floodfreq.report.style import duration_label, period_label, three_digits

_MOST_LISTED = 15


def _largest_moves(changes: pd.DataFrame) -> pd.DataFrame:
    """Each station's, largest first."""
    moved = changes.dropna(subset="change_pct")
    return moved.sort_values("change_pct", key=abs, ascending=False, kind="stable").drop_duplicates("station")


def findings(tables: Tables) -> Iterator[str]:
    if not len(changes := tables.get("changes", pd.DataFrame())):
        return
    text = "Since the last run, "
    if len(moved := _largest_moves(changes)):
        first = moved.iloc[0]
        text += f"design floods moved at {count_of(len(moved), 'site')}, "
        text += f"most at {first.station} ({first.change_pct:+.3g}%)."
    else:
        text += "no design flood moved."
    for column, verb in (("before", "added"), ("after", "removed")):
        if len(names := changes.loc[changes[column].isna(), "station"].unique()):
            text += f" Floods were {verb} at {enumerate_some(names)}."
    yield text


def grids(tables: Tables) -> dict[str, pd.DataFrame]:
    if "changes" not in tables or (moved := _largest_moves(tables["changes"]).head(_MOST_LISTED)).empty:
        return {}
    columns = {
        "Model": moved["model"],
        "Flood": [f"{period_label(row.return_period)}, {duration_label(row.duration_h)}" for row in moved.itertuples()],
        "Before": moved["before"].map(three_digits),
        "Now": moved["after"].map(three_digits),
        "Unit": moved["unit"].map({"m3/s": "m³/s", "l/s/km2": "l/s/km²"}),
        "Change (%)": moved["change_pct"].map("{:+.3g}".format),
    }
    return {"changes": pd.DataFrame(columns).set_index(moved["station"].rename("Site"))}
