"""What lies behind each place's design floods, for the page's script. The tables are in the output unit."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from floodfreq.curves.table import FLOOD_COLUMNS, KEY_COLUMNS, STATION
from floodfreq.io.units import Unit
from floodfreq.report.left_out import place_findings
from floodfreq.report.results import Tables
from floodfreq.report.sections.design.columns import BY_DURATION, BY_PLACE
from floodfreq.report.sections.design.numbers import Places, Texts, groups, number, rounded

_SAMPLE = ["station", "duration_h"]
_DIGITS = {"aic": 5, "aep": 4, "discharge_m3s": 6, "year": 6} | dict.fromkeys(
    ["mean_log10_m3s", "station_mean_log10_m3s", "sd", "station_sd", "skew", "station_skew", "lower_m3s", "upper_m3s"],
    5,
)
# These floods are shown as they stand, and so are rounded once. Their return periods must match the tables'.
_DIGITS_BY_TABLE = {name: {"return_period": 7} for name in ("population_levels", "interval_sources")}


def _cell(column: str, value: Any, digits: Mapping[str, int]) -> Any:
    if value is pd.NA:
        return None
    if isinstance(value, float):
        return number(value, digits.get(column, 3))
    return value.item() if isinstance(value, np.generic) else value


def add_listed(places: Places, tables: Tables) -> None:
    for name, columns in BY_DURATION.items():
        if name in tables:
            digits = _DIGITS_BY_TABLE.get(name, _DIGITS)
            for station, duration, *row in tables[name][[*_SAMPLE, *columns]].itertuples(index=False):
                cells = [_cell(column, value, digits) for column, value in zip(columns, row, strict=True)]
                places[STATION, station][name].setdefault(f"{duration:g}", []).append(cells)


def add_record(places: Places, tables: Tables) -> None:
    if "annual_maxima" in tables:
        for (station, duration), values in groups(tables["annual_maxima"], _SAMPLE, ["year", "discharge_m3s"]).items():
            # Each year is given as its step from the last.
            steps = np.diff(values[:, 0], prepend=0).astype(int).tolist()
            places[STATION, station]["maxima"][f"{duration:g}"] = [steps, rounded(values[:, 1])]
    for name in ("coverage", "history"):
        if name in tables:
            for station, values in groups(tables[name], ["station"], BY_PLACE[name]).items():
                places[STATION, station][name] = rounded(values, 5)
    if len(neighbours := tables.get("neighbours", ())):
        columns = BY_PLACE["neighbours"]
        for station, *row in neighbours[["station", *columns]].itertuples(index=False):
            cells = [_cell(column, value, _DIGITS) for column, value in zip(columns, row, strict=True)]
            places[STATION, station].setdefault("neighbours", []).append(cells)
    if len(tables.get("threshold_peaks", ())):
        peaks = tables["threshold_peaks"].assign(month=tables["threshold_peaks"]["date"].str[5:7].astype(int))
        for (station, duration), months in groups(peaks, _SAMPLE, ["month"]).items():
            counts = np.bincount(months[:, 0].astype(int) - 1, minlength=12)
            places[STATION, station]["peak_months"][f"{duration:g}"] = counts.tolist()


def add_findings(places: Places, tables: Tables, texts: Texts) -> None:
    for row in place_findings(tables).itertuples():
        year = None if pd.isna(row.year) else int(row.year)
        finding = [year, texts[row.finding], texts[row.detail], int(pd.notna(row.omission))]
        places[row.place, row.name].setdefault("findings", []).append(finding)


def add_fits(places: Places, tables: Tables, levels: pd.DataFrame, unit: Unit) -> None:
    for (station, model, duration), values in groups(levels, KEY_COLUMNS, FLOOD_COLUMNS).items():
        places[STATION, station]["levels"].setdefault(model, {})[f"{duration:g}"] = rounded(values.T)
    if "gev_parameters" in tables:
        for (station, duration), values in groups(tables["gev_parameters"], _SAMPLE, ["mean", "ess"]).items():
            means = rounded(values[:, 0] / [unit.factor, 1, 1])
            places[STATION, station]["gev"][f"{duration:g}"] = [*means, int(values[0, 1])]
    if "peak_ratios" in tables:
        for station, model, *values in tables["peak_ratios"][["station", *BY_PLACE["ratios"]]].itertuples(index=False):
            places[STATION, station].setdefault("ratios", []).append([model, values[0], *map(number, values[1:])])
