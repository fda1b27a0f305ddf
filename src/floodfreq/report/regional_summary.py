"""The findings and caveats of the regional stage, in words."""

from collections.abc import Iterator

import pandas as pd

from floodfreq.errors import count_of, enumerate_some
from floodfreq.regional.homogeneity import WHOLE
from floodfreq.regional.region import key_durations
from floodfreq.report.comparison import SIGNIFICANCE, p_value_between
from floodfreq.report.results import Tables
from floodfreq.report.style import duration_label, three_digits
from floodfreq.scoring.convergence import LARGEST_RHAT


def findings(tables: Tables) -> Iterator[str]:
    if "cv_scores" in tables:
        yield from _best_models(tables)
    if "iis_selection" in tables:
        runs = tables["iis_selection"]
        total, counts = len(runs.groupby(["duration_h", "fold"])), runs["descriptor"].value_counts()
        if len(steady := counts[counts >= total / 2]):
            listed = ", ".join(f"{name} ({count})" for name, count in steady.items())
            yield f"Of {total} runs of the selection, at least half chose {listed}."
        else:
            yield f"No descriptor was chosen in half of the {total} runs of the selection."


def caveats(tables: Tables) -> Iterator[str]:
    if "cv_scores" not in tables:
        return
    scores = tables["cv_scores"]
    coverage = scores[scores["metric"] == "coverage90"].groupby("model")["value"].mean()
    if len(narrow := coverage[coverage < 0.85]):
        listed = ", ".join(f"{1 - share:.0%} for {model}" for model, share in narrow.items())
        yield f"Some 90% intervals are too narrow. The share of held-out stations outside them is {listed}."
    counts = tables["regional_consistency"]
    counts = counts[counts["return_period"].isna()].groupby("model")["inconsistent"].max()
    if counts.any():
        listed = ", ".join(f"{count} for {model}" for model, count in counts[counts > 0].items())
        yield (
            f"Some regional models treat each duration on its own. Of {len(tables['catchments'])} held-out stations, a "
            f"longer duration gets a larger flood at {listed}."
        )
    if "hierarchical_coefficients" in tables:
        yield from _hierarchical_caveats(tables)
    if "heterogeneity" in tables:
        regions = tables["heterogeneity"]
        if len(mixed := regions.loc[regions["h1"] >= 2, "region"].unique()):
            names = enumerate_some("the study area" if name == WHOLE else name for name in mixed)
            yield f"A shared growth curve is only an approximation: {names} cannot be taken as homogeneous."


def _hierarchical_caveats(tables: Tables) -> Iterator[str]:
    terms, choices = tables["hierarchical_coefficients"], tables["cv_choices"]
    rhats = pd.concat(
        [terms.set_index("model")["rhat"], choices[choices["name"] == "rhat"].set_index("model")["value"]]
    )
    for model in rhats.index[rhats > LARGEST_RHAT].unique():
        yield f"The chains of {model} did not converge. Do not rely on it; raise regional.hierarchical.iterations."
    if len(names := terms.loc[terms["collinear_with"].notna(), "descriptor"].unique()):
        yield (
            f"Some descriptors are nearly collinear: {enumerate_some(names, 10)}. They share their inclusion "
            "probability, so a low one does not show that a descriptor has no effect."
        )
    medians = tables["cv_predictions"]
    for model, count in (
        medians[medians["lower"] < 0.02 * medians["observed"]].groupby("model")["station"].nunique().items()
    ):
        yield f"At {count_of(count, 'held-out station')}, the interval of {model} reaches down to no flood at all."


def _best_models(tables: Tables) -> Iterator[str]:
    tests: pd.DataFrame = tables["permutation_tests"]
    scores = tables["cv_scores"].pivot(index=["duration_h", "model"], columns="metric", values="value")
    for duration in key_durations(tables["cv_scores"]["duration_h"]):
        ranked, own = scores.loc[duration].sort_values("crps"), tests[tests["duration_h"] == duration]
        best, *others = ranked.index
        text = (
            f"At ungauged sites, {best} predicts the median {duration_label(duration)} flood "
            f"{'best, ' if others else ''}with a mean error of {three_digits(ranked.loc[best, 'mape'])}% and a CRPS of "
            f"{three_digits(ranked.loc[best, 'crps'])} l/s/km². Its 90% intervals hold "
            f"{ranked.loc[best, 'coverage90']:.0%} of the held-out stations."
        )
        worse = [other for other in others if p_value_between(own, best, other, "crps") < SIGNIFICANCE]
        for verdict, models in (
            ("Not clearly worse", [m for m in others if m not in worse]),
            ("Significantly worse", worse),
        ):
            if models:
                text += f" {verdict}: {', '.join(f'{m} ({three_digits(ranked.crps[m])})' for m in models)}."
        yield text
