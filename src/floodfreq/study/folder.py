"""The layout of a results folder."""

from pathlib import Path
from typing import NamedTuple

from floodfreq.study.files import replacing

REPORT = "report.html"
CHANGES = "changes.csv"
MODELS = "models"
INVENTORY = "work/inventory.json"
PROVENANCE = "work/provenance"
PIECES = "work/pieces"
PINNED = "work/pinned"
DATA = "work/data"


class Stage(NamedTuple):
    tables: tuple[str, ...] = ()
    figures: tuple[str, ...] = ()


# What each part of a study publishes. `Plan.stages` says which parts a study has.
STAGES = {
    "every": Stage(("screening",)),
    "levels": Stage(("return_levels",)),
    "sites": Stage(("annual_maxima", "coverage", "gev_parameters", "duration_consistency"), ("growth_curves",)),
    "qdf": Stage(
        ("qdf_parameters", "peak_ratios", "qdf_errors", "qdf_scores", "qdf_tests"), ("qdf_curves", "qdf_comparison")
    ),
    "regional": Stage(
        (
            *("catchments", "cv_predictions", "cv_scores", "permutation_tests", "cv_choices"),
            *("cv_levels", "quantile_scores", "quantile_tests", "regional_consistency"),
            *("spatial_predictions", "spatial_scores", "spatial_tests"),
        ),
        ("cv_scores", "observed_predicted", "pit", "quantile_scores"),
    ),
    "model_pairs": Stage(figures=("station_comparison",)),
    "map": Stage(figures=("station_map",)),
    "selection": Stage(("iis_selection",), ("selection",)),
    "gam": Stage(
        ("partial_responses", "partial_residuals", "likelihood_ranking", "gam_variants"), ("partial_responses",)
    ),
    "seasons": Stage(("seasonal_maxima", "seasonal_responses", "seasonal_scores"), ("seasonal_responses",)),
    "hierarchical": Stage(
        ("inclusion", "hierarchical_coefficients", "site_effects", "predictive_levels", "gauged_scores", "annual_pit"),
        ("inclusion", "annual_pit", "stability"),
    ),
    "ensemble": Stage(("ensemble_effects",), ("ensemble_effects",)),
    "ungauged": Stage(("sites", "site_predictions", "site_notes"), ("ungauged_sites",)),
    "effect_maps": Stage(figures=("effect_maps",)),
    "simulation": Stage(
        (
            *("simulated_curves", "simulation_facts", "flood_events", "storm_models", "reservoir_parameters"),
            *("calibration_events", "flood_conditions", "design_hydrographs", "sensitivity", "method_comparison"),
            *("method_scores", "hourly_floods"),
        ),
        ("simulated_curves", "flood_conditions", "calibration"),
    ),
    "bivariate": Stage(
        (
            *(
                "seasonal_events",
                "event_hydrographs",
                "event_tests",
                "event_margins",
                "margin_plots",
                "pair_dependence",
            ),
            *("chi_curves", "bivariate_fits", "joint_probabilities", "joint_return_periods", "design_pairs"),
            "joint_contours",
        ),
        ("joint_return_periods", "tail_dependence", "event_margins"),
    ),
    "index_flood": Stage(("discordancy", "heterogeneity"), ("lmoment_ratios",)),
}
STATION_FIGURE = "event_hydrographs"
# The report leaves these to the reader, and they are the largest by far.
UNREAD_TABLES = ("cv_levels", "predictive_levels", "spatial_predictions")


def table_path(name: str) -> str:
    return f"tables/{name}.csv"


def figure_path(name: str) -> str:
    return f"figures/{name}.png"


def model_path(name: str) -> str:
    return f"{MODELS}/{name}.npz"


def publish_models(source: str | None) -> None:
    """Copy the stored models out of the work folder, which users may delete."""
    for path in Path(source).glob("[!.]*.npz") if source else ():
        with replacing(model_path(path.stem)) as temporary:
            temporary.write_bytes(path.read_bytes())
