"""The plot of the Python API's results."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from floodfreq.distributions.empirical import plotting_exceedances
from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.errors import InputError, suggest
from floodfreq.io.units import OUTPUT_UNITS
from floodfreq.report.axes import log_axes, return_period_axis
from floodfreq.report.names import label
from floodfreq.report.results import Tables
from floodfreq.report.style import duration_colours, duration_label, model_colour

_UNIT_NAMES = {suffix: unit.name for unit, suffix in OUTPUT_UNITS.items()} | {"m3s": "m³/s", "lskm2": "l/s/km²"}


def draw_results(axes: Axes, tables: Tables, station: str | None, duration: float | None, model: str | None) -> None:
    axes.grid(color="#e6e6e6")
    axes.set_axisbelow(True)
    if "cv_predictions" in tables:
        _draw_held_out(axes, _chosen(tables["cv_predictions"], duration_h=duration))
    elif "site_predictions" in tables or "return_levels" in tables:
        levels = tables.get("site_predictions", tables.get("return_levels", pd.DataFrame())).rename(
            columns={"site": "station"}
        )
        station = station or levels["station"].iloc[0]
        _draw_curves(axes, _chosen(levels, station=station, duration_h=duration, model=model), tables)
    elif len(tables.get("annual_maxima", ())):
        station = station or tables["annual_maxima"]["station"].iloc[0]
        _draw_maxima(axes, _chosen(tables["annual_maxima"], station=station, duration_h=duration))
    else:
        raise InputError("There is nothing to draw. Fit a region with cross_validate=True, or draw its predictions.")
    if station is not None:
        axes.set_title(station, loc="left", parse_math=False)
    axes.legend(frameon=False, loc="upper left")


def _chosen(table: pd.DataFrame, **wanted: object) -> pd.DataFrame:
    for column, value in wanted.items():
        if value is not None and not (table[column] == value).any():
            known = [f"{each:g}" if isinstance(each, float) else each for each in table[column].unique()]
            raise InputError(f"The results have no {column.removesuffix('_h')} {value}. {suggest(str(value), known)}")
        table = table if value is None else table[table[column] == value]
    return table


def _suffix(table: pd.DataFrame, prefix: str) -> str:
    """Of the unit: discharge where it is known, and else specific discharge."""
    known = [name.removeprefix(prefix) for name in table if name.startswith(prefix) and table[name].notna().all()]
    return known[-1]


def _draw_curves(axes: Axes, levels: pd.DataFrame, tables: Tables) -> None:
    unit, by_duration = _suffix(levels, "estimate_"), duration_colours(levels["duration_h"].unique())
    curves, periods = levels.groupby(["model", "duration_h"]), [*levels["return_period"]]
    styles = dict(zip(levels["model"].unique(), ["-", "--", ":", "-."] * len(curves), strict=False))
    for (model, duration), curve in curves:
        curve, has_durations = curve.drop_duplicates("return_period"), len(by_duration) > 1
        colour = by_duration[duration] if has_durations else model_colour(model)
        variates = gumbel_variate(1 / curve["return_period"].to_numpy())
        axes.plot(
            variates,
            curve[f"estimate_{unit}"],
            color=colour,
            label=f"{label(model)}, {duration_label(duration)}",
            linestyle=styles[model] if has_durations else "-",
            marker="o" if len(curve) == 1 else "",
        )
        if len(curve) == 1:
            axes.vlines(variates, curve[f"lower_{unit}"], curve[f"upper_{unit}"], color=colour)
        axes.fill_between(
            variates, curve[f"lower_{unit}"], curve[f"upper_{unit}"], color=colour, alpha=0.15, linewidth=0
        )
        if f"predictive_{unit}" in curve:
            axes.plot(
                variates,
                curve[f"predictive_{unit}"],
                "--",
                color=colour,
                label=f"Predictive level, {duration_label(duration)}",
            )
    for duration, colour in by_duration.items():
        floods, chances = _observed(tables, levels["station"].iloc[0], duration, unit)
        if floods.size:
            colour = colour if len(by_duration) > 1 else "#222222"
            axes.plot(
                gumbel_variate(chances),
                floods,
                "o",
                color=colour,
                markersize=3.5,
                label=f"Observed, {duration_label(duration)}",
            )
            periods += list(1 / chances)
    return_period_axis(axes, np.array(periods))
    axes.set_ylabel(f"Discharge ({_UNIT_NAMES[unit]})")
    axes.set_ylim(bottom=0)


def _observed(tables: Tables, station: str, duration: float, unit: str) -> tuple[np.ndarray, np.ndarray]:
    """The floods and their chances, which allow for any history."""
    for name in ("plotting_positions", "annual_maxima"):
        if len(table := tables.get(name, pd.DataFrame())):
            rows = table[(table["station"] == station) & (table["duration_h"] == duration)]
            if len(rows):
                floods = rows.sort_values(f"discharge_{unit}")
                chances = floods["aep"].to_numpy() if "aep" in floods else plotting_exceedances(len(floods))
                return floods[f"discharge_{unit}"].to_numpy(), np.minimum(chances, 0.9995)
    return np.empty(0), np.empty(0)


def _draw_maxima(axes: Axes, maxima: pd.DataFrame) -> None:
    unit, colours = _suffix(maxima, "discharge_"), duration_colours(maxima["duration_h"].unique())
    for duration, floods in maxima.groupby("duration_h"):
        axes.plot(
            floods["year"], floods[f"discharge_{unit}"], "o", color=colours[duration], label=duration_label(duration)
        )
    axes.set(xlabel="Year", ylabel=f"Annual maximum ({_UNIT_NAMES[unit]})", ylim=(0, None))
    axes.locator_params("x", integer=True)


def _draw_held_out(axes: Axes, medians: pd.DataFrame) -> None:
    colours, floods = duration_colours(medians["duration_h"].unique()), medians[["observed", "predicted"]].to_numpy()
    for duration, rows in medians.groupby("duration_h"):
        axes.scatter(rows["observed"], rows["predicted"], 12, color=colours[duration], label=duration_label(duration))
    log_axes(axes, 0.8 * floods.min(), 1.25 * floods.max())
    axes.set(xlabel="Observed median flood (l/s/km²)", ylabel="Predicted without the station (l/s/km²)")
