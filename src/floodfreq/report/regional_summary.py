"""The findings and caveats of the regional stage, in words."""

from collections.abc import Iterator

import pandas as pd

from floodfreq.errors import enumerate_some
from floodfreq.regional.homogeneity import WHOLE
from floodfreq.regional.region import key_durations
from floodfreq.report.comparison import SIGNIFICANCE, p_value_between
from floodfreq.report.results import Tables
from floodfreq.report.style import duration_label, three_digits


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
    if "heterogeneity" in tables:
        regions = tables["heterogeneity"]
        if len(mixed := regions.loc[regions["h1"] >= 2, "region"].unique()):
            names = enumerate_some("the study area" if name == WHOLE else name for name in mixed)
            yield f"A shared growth curve is only an approximation: {names} cannot be taken as homogeneous."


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
