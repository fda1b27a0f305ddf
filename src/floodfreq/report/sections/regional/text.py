"""The findings and caveats of the regional stage, in words."""

from collections.abc import Iterator

import pandas as pd

from floodfreq.errors import enumerate_some
from floodfreq.regional.core.region import key_durations
from floodfreq.regional.diagnostics.homogeneity import WHOLE
from floodfreq.report.comparison import SIGNIFICANCE, p_value_between
from floodfreq.report.names import the
from floodfreq.report.results import PageContext, Tables
from floodfreq.report.style import duration_label, three_digits


def caveats(tables: Tables, context: PageContext) -> Iterator[str]:
    scores = tables["cv_scores"]
    coverage = scores[scores["metric"] == "coverage90"].groupby("model")["value"].mean()
    if len(narrow := coverage[coverage < 0.85]):
        listed = ", ".join(f"{1 - share:.0%} for {the(model)}" for model, share in narrow.items())
        yield f"Some 90% intervals are too narrow. The share of held-out stations outside them is {listed}."
    counts = tables["regional_consistency"]
    counts = counts[counts["return_period"].isna()].groupby("model")["inconsistent"].max()
    if counts.any():
        listed = ", ".join(f"{count} for {the(model)}" for model, count in counts[counts > 0].items())
        yield (
            f"Some regional models treat each duration on its own. Of {len(tables['catchments'])} held-out stations, a "
            f"longer duration gets a larger flood at {listed}."
        )
    if "heterogeneity" in tables:
        regions = tables["heterogeneity"]
        if len(mixed := regions.loc[regions["h1"] >= 2, "region"].unique()):
            names = enumerate_some("the study area" if name == WHOLE else name for name in mixed)
            yield f"A shared growth curve is only an approximation: {names} cannot be taken as homogeneous."


def findings(tables: Tables, context: PageContext) -> Iterator[str]:
    tests: pd.DataFrame = tables["permutation_tests"]
    scores = tables["cv_scores"].pivot(index=["duration_h", "model"], columns="metric", values="value")
    leads, remarks = [], []
    for duration in key_durations(tables["cv_scores"]["duration_h"]):
        ranked, duration_tests = scores.loc[duration].sort_values("crps"), tests[tests["duration_h"] == duration]
        best, *others = ranked.index
        text = (
            f"At ungauged sites, {the(best)} predicts the median {duration_label(duration)} flood "
            f"{'best, ' if others else ''}with a mean error of {three_digits(ranked.loc[best, 'mape'])}%, and its 90% "
            f"intervals hold {ranked.loc[best, 'coverage90']:.0%} of the held-out stations."
        )
        equal = [other for other in others if not p_value_between(duration_tests, best, other, "crps") < SIGNIFICANCE]
        leads.append(text)
        if others:
            rivals = (
                f"is not clearly better than {', '.join(map(the, equal))}"
                if equal
                else "beats every other significantly"
            )
            remarks.append(f"At {duration_label(duration)}, {the(best)} {rivals}.")
    yield from leads
    if remarks:
        yield " ".join(remarks)
