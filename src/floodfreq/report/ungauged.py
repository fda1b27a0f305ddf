"""The section on a study's ungauged sites."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colors
from matplotlib.figure import Figure

from floodfreq.regional.region import key_durations
from floodfreq.report.axes import draw_map, panels, plain_log_ticks
from floodfreq.report.results import FigureContext, Tables
from floodfreq.report.style import duration_label, model_colour, with_interval
from floodfreq.report.summary import design_period

_MOST_LISTED = 30


def _design_floods(tables: Tables) -> pd.DataFrame:
    floods = tables["site_predictions"]
    shown = floods["duration_h"].isin(key_durations(floods["duration_h"]))
    return floods[shown & (floods["return_period"] == design_period(floods))]


def section(tables: Tables) -> dict[str, Any] | None:
    if "site_predictions" not in tables:
        return None
    floods = _design_floods(tables)
    count = len(floods) // floods["duration_h"].nunique()
    notes = list(tables["site_notes"]["note"][:_MOST_LISTED])
    return {
        "period": floods["return_period"].iloc[0],
        "count": count,
        "listed": min(count, _MOST_LISTED),
        "notes": notes,
    }


def grids(tables: Tables) -> dict[str, pd.DataFrame]:
    if "site_predictions" not in tables:
        return {}
    floods, columns = _design_floods(tables), {}
    unit, label = ("lskm2", "l/s/km²") if floods["estimate_m3s"].isna().any() else ("m3s", "m³/s")
    for duration, own in floods.groupby("duration_h"):
        own = own.head(_MOST_LISTED)
        cells = own[[f"{name}_{unit}" for name in ("estimate", "lower", "upper")]].to_numpy()
        columns[f"{duration_label(duration)} ({label})"] = [with_interval(*row) for row in cells]
    columns["Outside the stations' range"] = list(own["outside_range"].fillna(""))
    return {"ungauged": pd.DataFrame(columns, pd.Index(own["site"], name="Site"))}


def site_figure(tables: Tables, context: FigureContext) -> Figure:
    """A map of the design floods; for sites without coordinates, their histogram."""
    floods, names = _design_floods(tables), list(context.coordinates or ())
    places = tables["sites"].reindex(columns=["site", *names]).dropna().drop_duplicates("site", keep=False)
    is_mapped = bool(names) and floods["site"].isin(places["site"]).any()
    durations = floods.groupby("duration_h")
    figure, axes = panels(len(durations), 2, 4.6 if is_mapped else 2.4, sharex=True, sharey=True)
    low, high = max(floods["estimate_lskm2"].min(), 1e-3) * 0.99, floods["estimate_lskm2"].max() * 1.01 + 1e-3
    for panel, (duration, own) in zip(axes, durations, strict=True):
        panel.set_title(f"{own['return_period'].iloc[0]:g}-year flood (l/s/km²), {duration_label(duration)}")
        if not is_mapped:
            panel.hist(
                own["estimate_lskm2"], list(np.geomspace(low, high, 30)), color=model_colour(own["model"].iloc[0])
            )
            panel.set(xscale="log", ylabel="Sites")
            plain_log_ticks(panel.xaxis, low, high)
            continue
        own = own.merge(places)
        panel.plot(*(tables["catchments"][name] for name in names), "+", color="#999999", markersize=4)
        bar = draw_map(panel, own, names, own["estimate_lskm2"], {"cmap": "viridis", "norm": colors.LogNorm(low, high)})
        plain_log_ticks(bar.ax.yaxis, low, high)
        flagged = own[own["outside_range"].notna()]
        panel.plot(*(flagged[name] for name in names), "o", markersize=12, markerfacecolor="none", color="#D55E00")
    return figure
