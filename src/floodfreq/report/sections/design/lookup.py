"""Each station's numbers, for the page's script to draw when the station is chosen."""

import json
from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from floodfreq.atsite.bulletin17c.results import COLUMNS as BULLETIN_17C_COLUMNS
from floodfreq.atsite.models import MODELS, QDF_MODELS
from floodfreq.design.cautions import EXTRAPOLATION
from floodfreq.io.units import Unit, converted
from floodfreq.report.drawn_levels import drawn_periods
from floodfreq.report.exports import has_degrees, places_of
from floodfreq.report.headline import design_period
from floodfreq.report.names import NAMES, source_text
from floodfreq.report.results import PageContext, Tables
from floodfreq.report.sections.design.numbers import Texts, groups, number, rounded
from floodfreq.report.sections.design.sites import site_data
from floodfreq.report.style import duration_colours, duration_label, model_colour

Stations = dict[str, dict[str, Any]]
_RATIOS = ["return_period", "ratio", "lower", "upper"]
_BOUNDS = ["estimate_m3s", "lower_m3s", "upper_m3s"]
_SAMPLE = ["station", "duration_h"]
# The recommended floods can be downloaded, and so have more digits than the page shows.
_DESIGN_DIGITS = 7
_DIGITS = {"aic": 5, "aep": 4, "discharge_m3s": 6, "year": 6} | dict.fromkeys(
    ["mean_log10_m3s", "station_mean_log10_m3s", "sd", "station_sd", "skew", "station_skew", "lower_m3s", "upper_m3s"],
    5,
)
# The tables whose rows the script takes as they are, by duration.
_LISTED = {
    "plotting_positions": ["year", "kind", "discharge_m3s", "lower_m3s", "upper_m3s", "aep"],
    "perception_thresholds": ["first_year", "last_year", "threshold_m3s"],
    "goodness_of_fit": ["model", "anderson_darling", "upper_tail", "kolmogorov_smirnov", "aic"],
    "flood_rarity": ["model", "discharge_m3s", "return_period", "lower", "upper"],
    "change_tests": ["test", "year", "before_m3s", "after_m3s", "false_discovery_rate"],
    "trend_levels": ["model", "year", "return_period", *_BOUNDS],
    "design_life": "model first_year last_year discharge_m3s return_period chance lower upper steady_chance".split(),
    "threshold_choices": ["threshold_m3s", "reason"],
    "threshold_checks": [
        *"threshold_m3s mean_excess_m3s mean_excess_se_m3s shape shape_lower shape_upper".split(),
        *"flood100_m3s flood100_lower_m3s flood100_upper_m3s dispersion".split(),
    ],
    **{name: columns for name, columns in BULLETIN_17C_COLUMNS.items() if name != "bulletin17c_flows"},
}


def _cell(column: str, value: Any) -> Any:
    if value is pd.NA:
        return None
    if isinstance(value, float):
        return number(value, _DIGITS.get(column, 3))
    return value.item() if isinstance(value, np.generic) else value


def _add_listed(stations: Stations, tables: Tables) -> None:
    for name, columns in _LISTED.items():
        if name in tables:
            for station, duration, *row in tables[name][[*_SAMPLE, *columns]].itertuples(index=False):
                cells = [_cell(column, value) for column, value in zip(columns, row, strict=True)]
                stations[station][name].setdefault(f"{duration:g}", []).append(cells)


def _add_record(stations: Stations, tables: Tables, texts: Texts) -> None:
    if "annual_maxima" in tables:
        for (station, duration), values in groups(tables["annual_maxima"], _SAMPLE, ["year", "discharge_m3s"]).items():
            # Each year is given as its step from the last.
            steps = np.diff(values[:, 0], prepend=0).astype(int).tolist()
            stations[station]["maxima"][f"{duration:g}"] = [steps, rounded(values[:, 1])]
        for station, values in groups(
            tables["coverage"], ["station"], ["year", "days", "subdaily_days", "used"]
        ).items():
            stations[station]["coverage"] = values.T.astype(int).tolist()
    if "history" in tables:
        columns = ["first_year", "last_year", "lower_m3s", "upper_m3s", "threshold_m3s"]
        for station, values in groups(tables["history"], ["station"], columns).items():
            stations[station]["history"] = rounded(values, 5)
    if len(tables.get("threshold_peaks", ())):
        peaks = tables["threshold_peaks"].assign(month=tables["threshold_peaks"]["date"].str[5:7].astype(int))
        for (station, duration), months in groups(peaks, _SAMPLE, ["month"]).items():
            stations[station]["peak_months"][f"{duration:g}"] = np.bincount(
                months[:, 0].astype(int) - 1, minlength=12
            ).tolist()
    for row in tables["screening"].itertuples():
        year = None if pd.isna(row.year) else int(row.year)
        stations[row.station].setdefault("findings", []).append([year, texts[row.finding], texts[row.detail]])


def _add_fits(stations: Stations, tables: Tables, levels: pd.DataFrame, unit: Unit) -> None:
    for (station, model, duration), values in groups(levels, ["station", "model", "duration_h"], _BOUNDS).items():
        stations[station]["levels"].setdefault(model, {})[f"{duration:g}"] = rounded(values.T)
    if "gev_parameters" in tables:
        for (station, duration), values in groups(tables["gev_parameters"], _SAMPLE, ["mean", "ess"]).items():
            stations[station]["gev"][f"{duration:g}"] = [
                *rounded(values[:, 0] / [unit.factor, 1, 1]),
                int(values[0, 1]),
            ]
    if "peak_ratios" in tables:
        for (station, model), values in groups(tables["peak_ratios"], ["station", "model"], _RATIOS).items():
            stations[station]["ratios"][model] = rounded(values)


def _caution_texts(cautions: list[Any], durations: set[float]) -> list[str]:
    """One station's. A caution that does not hold at all its `durations` names those at which it does."""
    holding = defaultdict(list)
    for row in cautions:
        text = (
            f"from {row.from_return_period:,g} years, return periods are {row.text}"
            if row.caution == EXTRAPOLATION
            else row.text
        )
        holding[row.caution == EXTRAPOLATION, text].append(row.duration_h)
    texts = []
    for (_, text), hours in sorted(holding.items(), key=lambda item: item[0][0]):
        where = ", ".join(map(duration_label, hours))
        texts.append(text if durations <= set(hours) else f"{text} ({where})")
    return texts


def _add_drawn(places: Stations, levels: pd.DataFrame) -> None:
    for (station, model, duration), values in groups(levels, ["station", "model", "duration_h"], _BOUNDS).items():
        if model != "design_event":
            places[station]["drawn"].setdefault(model, {})[f"{duration:g}"] = rounded(values.T)


def _add_design(stations: Stations, floods: pd.DataFrame, cautions: pd.DataFrame, texts: Texts) -> None:
    floods = floods[floods["source"] != "design_event"]
    durations = defaultdict(set)
    for (station, duration), values in groups(floods, _SAMPLE, _BOUNDS).items():
        stations[station]["design"][f"{duration:g}"] = rounded(values.T, _DESIGN_DIGITS)
        durations[station].add(duration)
    by_station = defaultdict(list)
    for row in cautions.itertuples():
        by_station[row.station].append(row)
    for station, source in floods.groupby("station")["source"].max().items():
        listed = _caution_texts(by_station[station], durations[station])
        why = source_text(source).replace("They come", "It comes", 1)
        stations[station] |= {"source": source, "why": texts[why], "cautions": [texts[text] for text in listed]}
    if "climate_factor" in floods:
        factors = floods.dropna(subset="climate_factor").drop_duplicates(["station", "return_period"])
        for station, values in groups(factors, ["station"], ["climate_factor"]).items():
            stations[station]["climate"] = rounded(values[:, 0], 4)


def lookup_data(tables: Tables, context: PageContext) -> dict[str, Any]:
    """Places are kept as JSON text, so that the browser parses only the one that is shown."""
    texts, unit = Texts(), context.unit
    sites = dict(site_data(tables, unit, texts))
    coordinates = {"station": places_of(tables, context, "catchments"), "site": places_of(tables, context, "sites")}
    in_unit = {name: converted(table, unit) for name, table in tables.items()}
    empty = pd.DataFrame(columns=["station", "model", "duration_h", "return_period", *_BOUNDS])
    levels, design = in_unit.get("return_levels", empty), in_unit.get("design_floods", empty)
    # The design storm has two return periods and no interval, so it makes no curve.
    levels = levels[levels["model"] != "design_event"]
    stations: Stations = defaultdict(lambda: defaultdict(dict))
    _add_record(stations, in_unit, texts)
    _add_fits(stations, in_unit, levels, unit)
    _add_listed(stations, in_unit)
    if len(design):
        _add_design(stations, design, tables["design_cautions"], texts)
    if "drawn_levels" in tables:
        _add_drawn(stations, in_unit["drawn_levels"])

    curves = [levels, design, tables.get("site_predictions", empty)]
    durations = sorted(
        {hours for table in (*curves, tables.get("annual_maxima", empty)) for hours in table["duration_h"].unique()}
    )
    periods = next((table for table in curves if len(table)), pd.DataFrame({"return_period": [100.0]}))
    ordered, fitted, colours = (
        sorted(map(float, periods["return_period"].unique())),
        set(levels["model"]),
        duration_colours(durations),
    )
    places = []
    for kind, by_name in (("station", dict(sorted(stations.items()))), ("site", sites)):
        known = {name: point for name, *point in coordinates[kind].itertuples()}
        for name, data in by_name.items():
            places.append([kind, name, *known.get(name, (None, None)), json.dumps(data, separators=(",", ":"))])
    return {
        "unit": unit.name,
        "bulletinColumns": BULLETIN_17C_COLUMNS["bulletin17c_fits"],
        "periods": ordered,
        "drawnPeriods": drawn_periods(ordered).tolist() if "drawn_levels" in tables else ordered,
        "quoted": ordered.index(design_period(periods)),
        "models": {
            model: model_colour(model)
            for model in ("combined", *MODELS, *QDF_MODELS, *sorted(fitted))
            if model in fitted
        },
        "names": NAMES,
        "durations": [{"key": f"{d:g}", "label": duration_label(d), "colour": colours[d]} for d in durations],
        "climateName": context.climate_name,
        "inDegrees": has_degrees(tables, context),
        "hasSites": bool(sites),
        "texts": list(texts),
        "places": places,
    }
