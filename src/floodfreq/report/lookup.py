"""Each station's numbers, for the page's script to draw when the station is looked up."""

import json
from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from floodfreq.atsite.settings import MODELS, QDF_MODELS
from floodfreq.report.results import Tables
from floodfreq.report.style import duration_colours, duration_label, model_colour

_RATIOS = ["return_period", "ratio", "lower", "upper"]
_BOUNDS = ["estimate_m3s", "lower_m3s", "upper_m3s"]


def _rounded(values: np.ndarray, digits: int = 3) -> list:
    """The page shows three digits, and rounding once keeps them equal to the tables'."""
    flat = [float(f"{value:.{digits}g}") for value in values.ravel().tolist()]
    return np.array([int(v) if abs(v) >= 100 else v for v in flat], dtype=object).reshape(values.shape).tolist()


def _groups(table: pd.DataFrame, keys: list[str], columns: list[str]) -> dict[Any, np.ndarray]:
    values = table[columns].to_numpy(dtype=float)
    return {key: values[rows] for key, rows in table.groupby(keys).indices.items()}


def lookup_data(tables: Tables) -> dict[str, Any]:
    """Stations are kept as JSON text, so that the browser parses only the one that is shown."""
    maxima, levels = tables["annual_maxima"], tables["return_levels"]
    # The design storm has two return periods and no interval, so it makes no curve.
    levels = levels[levels["model"] != "design_event"]
    durations = sorted({*maxima["duration_h"].unique(), *levels["duration_h"].unique()})
    stations: dict[str, dict[str, Any]] = defaultdict(lambda: defaultdict(dict))
    for (station, duration), values in _groups(maxima, ["station", "duration_h"], ["year", "discharge_m3s"]).items():
        stations[station]["maxima"][f"{duration:g}"] = [values[:, 0].astype(int).tolist(), _rounded(values[:, 1])]
    for (station, model, duration), values in _groups(levels, ["station", "model", "duration_h"], _BOUNDS).items():
        stations[station]["levels"].setdefault(model, {})[f"{duration:g}"] = _rounded(values.T)
    for (station, duration), values in _groups(
        tables["gev_parameters"], ["station", "duration_h"], ["mean", "ess"]
    ).items():
        stations[station]["gev"][f"{duration:g}"] = [*_rounded(values[:, 0]), int(values[0, 1])]
    for station, values in _groups(tables["coverage"], ["station"], ["year", "days", "subdaily_days", "used"]).items():
        stations[station]["coverage"] = values.T.astype(int).tolist()
    if "peak_ratios" in tables:
        for (station, model), values in _groups(tables["peak_ratios"], ["station", "model"], _RATIOS).items():
            stations[station]["ratios"][model] = _rounded(values)
    for row in tables["screening"].itertuples():
        year = None if pd.isna(row.year) else int(row.year)
        stations[row.station].setdefault("findings", []).append([year, row.finding, row.detail])
    fitted = set(levels["model"])
    colours = duration_colours(durations)
    return {
        "periods": sorted(map(float, levels["return_period"].unique())),
        "models": {
            model: model_colour(model)
            for model in ("combined", *MODELS, *QDF_MODELS, *sorted(fitted))
            if model in fitted
        },
        "durations": [{"key": f"{d:g}", "label": duration_label(d), "colour": colours[d]} for d in durations],
        "stations": [[name, json.dumps(stations[name], separators=(",", ":"))] for name in sorted(stations)],
    }
