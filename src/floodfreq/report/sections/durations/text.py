"""The QDF models and the consistency of durations, in words and tables."""

import itertools
from collections.abc import Iterator
from typing import Any

import pandas as pd

from floodfreq.atsite.qdf.evaluation import METRICS
from floodfreq.design.headline import design_period
from floodfreq.errors import count_of
from floodfreq.report.comparison import score_cells
from floodfreq.report.names import the
from floodfreq.report.results import PageContext, Tables, fullest_qdf_rows
from floodfreq.report.style import duration_label, flood_name, three_digits

SAMPLES = {"in_sample": "the fitted durations", "out_of_sample": "shorter durations"}
_MOST_STATIONS = 15


def _has_fits(tables: Tables) -> bool:
    return len(tables.get("qdf_parameters", ())) > 0


def usual_sets(tables: Tables) -> list[str]:
    """The sets of durations that many stations were fitted to; a station that lacks a duration has its own."""
    stations = tables["qdf_parameters"].groupby("fit_durations", sort=False)["station"].nunique()
    return list(stations.index[stations >= stations.max() / 3][:4])


def _ratios(tables: Tables) -> pd.DataFrame:
    """At the design period, by the fullest model that was fitted."""
    ratios = fullest_qdf_rows(tables["peak_ratios"])
    return ratios[ratios["return_period"] == design_period(ratios)] if len(ratios) else ratios


def findings(tables: Tables, context: PageContext) -> Iterator[str]:
    if not _has_fits(tables):
        # gev_isotonic comes first. It starts from the GEV's own estimates, and the other from its posterior medians.
        moves = tables["duration_consistency"].query("model == model.min() and crossed")
        stations = count_of(moves["station"].nunique(), "station")
        yield f"The Bayesian GEV's curves of the durations cross at {stations}. No station's design floods do."
        return
    if len(ratios := _ratios(tables)):
        first = ratios.iloc[0]
        spread = f", from {ratios['ratio'].min():.2f} to {ratios['ratio'].max():.2f}" if len(ratios) > 1 else ""
        yield (
            f"By {the(first.model)}, the {flood_name(first.return_period)} instantaneous peak is "
            f"{'typically ' if spread else ''}{ratios['ratio'].median():.2f} times the 24 h flood{spread}."
        )
    if "qdf_scores" in tables:
        scores = tables["qdf_scores"].query("sample == 'out_of_sample' and metric == 'mape100'")
        for fitted, set_scores in scores[scores["fit_durations"].isin(usual_sets(tables))].groupby("fit_durations"):
            listed = ", ".join(
                f"{three_digits(row.value)}% for {the(row.model)}"
                for row in set_scores.sort_values("value").itertuples()
            )
            errors = tables["qdf_errors"].query("sample == 'out_of_sample'")
            shorter = sorted(set(errors.loc[errors["fit_durations"] == fitted, "duration_h"]))
            yield (
                f"Fitted to {fitted} h alone, the QDF models differ from a separate GEV's 100-year (1% AEP) flood of "
                f"{' and '.join(map(duration_label, shorter))} by a mean of {listed}."
            )


def caveats(tables: Tables, context: PageContext) -> Iterator[str]:
    if _has_fits(tables) and (tables["qdf_parameters"]["likelihood"] == "independent").any():
        yield "As published, the QDF models treat one year's durations as independent: their intervals are too narrow."
    if (tables["screening"]["finding"] == "duration_extrapolated").any():
        yield (
            "Floods at durations shorter than the data's rest on a model's form. Small catchments and those with daily "
            "snowmelt peaks can exceed their intervals."
        )


def _qdf_summary(tables: Tables) -> dict[str, Any] | None:
    if not _has_fits(tables):
        return None
    parameters, sets = tables["qdf_parameters"], usual_sets(tables)
    fits = parameters.drop_duplicates(["station", "model", "fit_durations"])
    chances = parameters[(parameters["parameter"] == "p_double_delta") & parameters["fit_durations"].isin(sets)]
    chances = chances.pivot(index="station", columns="fit_durations", values="mean")
    return {
        "fits": count_of(len(fits), "fit"),
        "unconverged": fits[~fits["converged"].astype(bool)],
        "largest_rhat": parameters["rhat"].max(),
        "scores": dict(_score_rows(tables, sets)) if "qdf_scores" in tables else {},
        "chances": chances.sort_values(list(chances.columns), ascending=False).head(_MOST_STATIONS),
        "stations": len(chances),
    }


def _score_rows(tables: Tables, sets: list[str]) -> Iterator[tuple[tuple[str, str], dict]]:
    scores, tests = (tables[name].groupby(["fit_durations", "sample"]) for name in ("qdf_scores", "qdf_tests"))
    for key in itertools.product(sets, SAMPLES):
        if key not in scores.groups:
            continue
        set_scores = scores.get_group(key).pivot(index="model", columns="metric", values="value")
        set_tests = tests.get_group(key) if key in tests.groups else tables["qdf_tests"][:0]
        yield (key[0], SAMPLES[key[1]]), score_cells(set_scores[list(METRICS)], set_tests)


def _consistency(tables: Tables) -> list[dict[str, Any]]:
    """For each post-processing method, the stations that it moved most."""
    rows = []
    for model, moves in tables.get("duration_consistency", pd.DataFrame(columns=["model"])).groupby("model"):
        largest = moves["change_pct"].abs().groupby(moves["station"]).max().sort_values(ascending=False)
        rows.append({"model": model, "stations": len(largest), "typical": largest.median(), "largest": largest.head(5)})
    return rows


def is_shown(tables: Tables) -> bool:
    return _has_fits(tables) or len(tables.get("duration_consistency", ())) > 0


def values(tables: Tables, context: PageContext) -> dict[str, Any]:
    return {"qdf": _qdf_summary(tables), "consistency": _consistency(tables)}
