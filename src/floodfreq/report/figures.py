"""The figures of a study, by name."""

import io
import warnings
from collections.abc import Callable

import matplotlib
from matplotlib.figure import Figure

from floodfreq.report import (
    bivariate_figures,
    descriptor_figures,
    hierarchical_figures,
    qdf_figures,
    regional_figures,
    simulation_figures,
    site_figures,
    ungauged,
)
from floodfreq.report.results import FigureContext, Tables

_FIGURES: dict[str, Callable[[Tables, FigureContext], Figure]] = {
    "growth_curves": site_figures.growth_curves,
    "hydrograph": site_figures.hydrograph,
    "qdf_curves": qdf_figures.qdf_curves,
    "qdf_comparison": qdf_figures.qdf_comparison,
    "station_map": regional_figures.station_map,
    "cv_scores": regional_figures.cv_scores,
    "observed_predicted": regional_figures.observed_predicted,
    "pit": regional_figures.pit,
    "station_comparison": regional_figures.station_comparison,
    "quantile_scores": regional_figures.quantile_scores,
    "lmoment_ratios": regional_figures.lmoment_ratios,
    "inclusion": hierarchical_figures.inclusion,
    "annual_pit": hierarchical_figures.annual_pit,
    "stability": hierarchical_figures.stability,
    "effect_maps": hierarchical_figures.effect_maps,
    "ensemble_effects": descriptor_figures.ensemble_effects,
    "ungauged_sites": ungauged.site_figure,
    "simulated_curves": simulation_figures.simulated_curves,
    "flood_conditions": simulation_figures.flood_conditions,
    "calibration": simulation_figures.calibration,
    "event_margins": bivariate_figures.event_margins,
    "tail_dependence": bivariate_figures.tail_dependence,
    "joint_return_periods": bivariate_figures.joint_return_periods,
    "selection": descriptor_figures.selection,
    "partial_responses": descriptor_figures.partial_responses,
    "seasonal_responses": descriptor_figures.seasonal_responses,
}
_STYLE = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.grid": True,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "figure.constrained_layout.use": True,
    # Users' column names are text, even with a dollar sign in them.
    "text.parse_math": False,
}


def draw_figure(name: str, tables: Tables, context: FigureContext) -> bytes:
    """The figure as PNG."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in a script that the font lacks
        if name in context.station_figures:
            figure = bivariate_figures.event_hydrographs(tables, context, context.station_figures[name])
        else:
            figure = _FIGURES[name](tables, context)
        if context.synthetic:
            figure.suptitle("Synthetic data", x=0.995, ha="right", fontsize=8, color="#8a4b00")
        image = io.BytesIO()
        figure.savefig(image, format="png", dpi=150, metadata={"Software": None})
    return image.getvalue()
