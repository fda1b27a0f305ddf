"""Figures of the regional models."""

import numpy as np
from matplotlib import colors
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from floodfreq.regional.predictors import Predictor
from floodfreq.report.axes import panels, plain_log_ticks
from floodfreq.report.results import FigureContext, Tables, key_durations
from floodfreq.report.style import duration_colours, duration_label, model_colour
from floodfreq.scoring.calibration import pit_histogram

_SPECIFIC = "l/s/km²"
_MOST_CURVES = 16


def station_map(tables: Tables, context: FigureContext) -> Figure:
    """The median flood of each station, and the error of the best model there."""
    predictions = tables["cv_predictions"]
    duration = key_durations(predictions["duration_h"])[-1]
    predictions = predictions[predictions["duration_h"] == duration]
    best = predictions.groupby("model")["crps"].mean().idxmin()
    sites = predictions[predictions["model"] == best].set_index("station")
    east, north = context.coordinates or ()
    catchments = tables["catchments"].set_index("station").loc[sites.index]
    x, y = catchments[east], catchments[north]
    sizes = np.clip(4000 / len(sites), 4, 55)
    observed, ratio = sites["observed"], sites["predicted"] / sites["observed"]
    figure, axes = panels(2, 2, 5.2, sharex=True, sharey=True)
    layers = (
        (observed, "viridis", observed.min() * 0.99, observed.max(), f"Median flood ({_SPECIFIC})"),
        (ratio, "RdBu", 0.5, 2, f"Predicted ÷ observed, {best}"),
    )
    for panel, (values, scale, low, high, label) in zip(axes, layers, strict=True):
        norm = colors.LogNorm(low, high)
        points = panel.scatter(x, y, sizes, values, cmap=scale, norm=norm, edgecolors="#444444", linewidths=0.3)
        bar = figure.colorbar(points, ax=panel, shrink=0.6, extend="both" if values is ratio else "neither")
        plain_log_ticks(bar.ax.yaxis, low, high)
        in_degrees = x.abs().max() <= 360 and y.abs().max() <= 85 and "lat" in north.lower()
        panel.set_aspect(1 / np.cos(np.radians(y.mean())) if in_degrees else 1)
        panel.set(title=f"{label}, {duration_label(duration)}", xlabel=east)
        panel.ticklabel_format(style="plain", useOffset=False)
        panel.locator_params(nbins=4)
    axes[0].set_ylabel(north)
    return figure


def cv_scores(tables: Tables, context: FigureContext) -> Figure:
    scores = tables["cv_scores"]
    durations = sorted(scores["duration_h"].unique())
    shown = {"crps": f"CRPS ({_SPECIFIC})", "mape": "MAPE (%)", "coverage90": "Inside the 90% interval (%)"}
    figure, axes = panels(3, 3, 2.7)
    for panel, (metric, label) in zip(axes, shown.items(), strict=True):
        for model, own in scores[scores["metric"] == metric].groupby("model"):
            values = own["value"] * (100 if metric == "coverage90" else 1)
            places = [durations.index(duration) for duration in own["duration_h"]]
            panel.plot(places, values, "o-", color=model_colour(model), markersize=4, label=model)
        panel.set_xticks(range(len(durations)), [f"{duration:g}" for duration in durations])
        panel.set(xlabel="Duration (h)", ylabel=label)
        if metric != "coverage90":
            panel.set_ylim(0, panel.get_ylim()[1] * 1.05)
    axes[2].axhline(90, color="#444444", linestyle="--", linewidth=0.8)
    axes[2].set_ylim(min(75, axes[2].get_ylim()[0]), 101)
    axes[0].legend(loc="lower left")
    return figure


def _by_duration_and_model(tables: Tables, height: float) -> tuple[Figure, list[tuple]]:
    """A row of panels for each key duration, with a column for each model."""
    predictions = tables["cv_predictions"]
    shown = predictions[predictions["duration_h"].isin(key_durations(predictions["duration_h"]))]
    groups = shown.groupby(["duration_h", "model"])
    figure, axes = panels(len(groups), shown["model"].nunique(), height, sharex=True, sharey=True)
    cells = []
    for panel, ((duration, model), own) in zip(axes, groups, strict=True):
        panel.set_title(f"{model}, {duration_label(duration)}")
        cells.append((panel, model_colour(model), own))
    return figure, cells


def observed_predicted(tables: Tables, context: FigureContext) -> Figure:
    figure, cells = _by_duration_and_model(tables, 3.1)
    values = np.concatenate([own[["observed", "predicted"]].to_numpy().ravel() for _, _, own in cells])
    limits = values.min() / 1.2, values.max() * 1.2
    for panel, colour, own in cells:
        opacity = float(np.clip(25 / len(own), 0.04, 0.4))
        panel.vlines(own["observed"], own["lower"], own["upper"], color=colour, linewidth=0.6, alpha=opacity)
        panel.scatter(own["observed"], own["predicted"], 9, color=colour, linewidths=0, alpha=0.8)
        panel.plot(limits, limits, color="#444444", linewidth=0.8)
        panel.set(xscale="log", yscale="log", xlim=limits, ylim=limits)
        plain_log_ticks(panel.xaxis, *limits)
        plain_log_ticks(panel.yaxis, *limits)
    _label_outside(figure, f"Observed median flood ({_SPECIFIC})", f"Predicted ({_SPECIFIC})")
    return figure


def pit(tables: Tables, context: FigureContext) -> Figure:
    figure, cells = _by_duration_and_model(tables, 2.0)
    for panel, colour, own in cells:
        bins = 10 if len(own) >= 80 else 5
        # The range within which a bar of a perfectly reliable model stays nine times in ten.
        chance = 1.645 * np.sqrt((bins - 1) / len(own))
        panel.axhspan(max(1 - chance, 0), 1 + chance, color="#000000", alpha=0.08, linewidth=0)
        heights = pit_histogram(own["pit"].to_numpy(), bins)
        panel.bar((np.arange(bins) + 0.5) / bins, heights, 0.94 / bins, color=colour, alpha=0.85)
        panel.axhline(1, color="#222222", linestyle="--", linewidth=0.8)
        panel.set_xlim(0, 1)
        panel.grid(False)
    _label_outside(figure, "Predicted probability of a flood below the observed (PIT)", "Density")
    return figure


def partial_responses(tables: Tables, context: FigureContext) -> Figure:
    curves = tables["partial_responses"]
    colours = duration_colours(curves["duration_h"].unique())
    curves = curves[curves["duration_h"].isin(key_durations(curves["duration_h"]))]
    strength = curves.groupby("predictor")["effect"].agg(np.ptp).sort_values(ascending=False)
    names = list(strength.index[:_MOST_CURVES])
    figure, axes = panels(len(names), 4, 2.5, sharey=True)
    for panel, name in zip(axes, names, strict=False):
        predictor = Predictor.parse(name) if name not in tables["catchments"] else Predictor(name)
        for duration, curve in curves[curves["predictor"] == name].groupby("duration_h"):
            colour, factors = colours[duration], np.exp(curve[["lower", "effect", "upper"]].clip(-9, 9))
            panel.fill_between(
                curve["value"], factors["lower"], factors["upper"], color=colour, alpha=0.18, linewidth=0
            )
            panel.plot(curve["value"], factors["effect"], color=colour, label=duration_label(duration))
        _finish_response(panel, predictor, tables["catchments"][predictor.descriptor].to_numpy())
    limits = np.exp(curves["effect"].min() - 0.25), np.exp(curves["effect"].max() + 0.25)
    axes[0].set(yscale="log", ylim=limits)
    plain_log_ticks(axes[0].yaxis, *limits)
    axes[0].legend()
    figure.supylabel("Factor on the median flood", fontsize=9)
    return figure


def _finish_response(panel: Axes, predictor: Predictor, observed: np.ndarray) -> None:
    panel.axhline(1, color="#444444", linewidth=0.6)
    panel.plot(
        observed, np.full(observed.size, 0.02), "|", color="#444444", alpha=0.4, transform=panel.get_xaxis_transform()
    )
    panel.set_xlabel(predictor.descriptor)
    if predictor.transform in ("log", "log1p") and observed.min() > 0:
        panel.set_xscale("log")
        plain_log_ticks(panel.xaxis, observed.min(), observed.max() * 4)


def _label_outside(figure: Figure, x_label: str, y_label: str) -> None:
    figure.supxlabel(x_label, fontsize=9)
    figure.supylabel(y_label, fontsize=9)
