"""The small tables of the regional sections. Each is a frame of texts or `Cell`s, whose index heads the rows."""

from collections.abc import Callable

import pandas as pd

from floodfreq.regional.region import key_durations
from floodfreq.report.comparison import score_cells
from floodfreq.report.results import Tables
from floodfreq.report.style import duration_label, p_text, three_digits

_VARIANTS = {
    "other_duration": "Fitted at {}",
    "other_duration_rescaled": "Fitted at {}, rescaled",
    "by_region": "Fitted within each region",
}


def at_key_durations(table: pd.DataFrame) -> pd.DataFrame:
    return table[table["duration_h"].isin(key_durations(table["duration_h"]))]


def _quantile_scores(tables: Tables) -> pd.DataFrame:
    tests, rows = tables["quantile_tests"], {}
    for duration, own in at_key_durations(tables["quantile_scores"]).groupby("duration_h"):
        scores = own.assign(metric=_score_titles(own)).sort_values(["forecast", "return_period"])
        scores = scores.pivot(index="model", columns="metric", values="score")[scores["metric"].unique()]
        own_tests = tests[tests["duration_h"] == duration]
        for model, cells in score_cells(scores, own_tests.assign(metric=_score_titles(own_tests))).items():
            rows[duration_label(duration), model] = dict(zip(scores.columns, cells, strict=True))
    return pd.DataFrame.from_dict(rows, "index").rename_axis(["Duration", "Model"])


def _score_titles(table: pd.DataFrame) -> list[str]:
    kinds = table["forecast"].map({"estimate": "Est.", "predictive": "Pred."})
    return [f"{kind} {period:g}\xa0y" for kind, period in zip(kinds, table["return_period"], strict=True)]


def _consistency(tables: Tables) -> pd.DataFrame:
    counts = tables["regional_consistency"]
    counts = counts[counts["return_period"].isin([2, 100, 1000]) | counts["return_period"].isna()].fillna(0)
    wide = counts.pivot(index=["durations", "model"], columns="return_period", values="inconsistent").astype(str)
    titles = [f"At {period:,g} years" if period else "At any return period" for period in wide.columns]
    return wide.set_axis(titles, axis=1).rename_axis(["Durations (h)", "Model"])


def _heterogeneity(tables: Tables) -> pd.DataFrame:
    own = at_key_durations(tables["heterogeneity"]).set_index(["region", "duration_h"])
    discordant = tables["discordancy"].groupby(["region", "duration_h"])["discordant"].sum()
    columns = {"Stations": own["stations"].astype(str), "Discordant": discordant.reindex(own.index).astype(str)}
    columns |= {name.upper(): own[name].map("{:.1f}".format) for name in ("h1", "h2", "h3")}
    return pd.DataFrame(columns).rename(duration_label, level=1).rename_axis(["Region", "Duration"])


def _ranking(tables: Tables) -> pd.DataFrame:
    gains = tables["likelihood_ranking"].pivot(index="predictor", columns="duration_h", values="gain")
    gains = gains.loc[gains.mean(axis=1).sort_values(ascending=False).index]
    return gains.map("{:.1f}".format).rename(columns=duration_label).rename_axis("Predictor")


def _variants(tables: Tables) -> pd.DataFrame:
    variants = tables["gam_variants"]
    own = variants[variants["duration_h"].isin(key_durations(tables["cv_scores"]["duration_h"]))]
    rows = [
        (
            *(duration_label(row.duration_h), _VARIANTS[row.variant].format(duration_label(row.fit_duration_h))),
            *(str(row.stations), three_digits(row.value), three_digits(row.gam_value), p_text(row.p_value)),
        )
        for row in own[own["metric"] == "crps"].sort_values("duration_h", kind="stable").itertuples()
    ]
    titles = ["Used at", "Variant", "Stations", "CRPS", "CRPS of gam", "Difference"]
    return pd.DataFrame(rows, columns=titles).set_index(titles[:2])


def _seasons(tables: Tables) -> pd.DataFrame:
    scores = at_key_durations(tables["seasonal_scores"]).pivot(
        index=["season", "duration_h"], columns="metric", values="value"
    )
    shown = {
        "CRPS (l/s/km²)": scores["crps"],
        "MAPE (%)": scores["mape"],
        "In 90% interval (%)": 100 * scores["coverage90"],
    }
    return pd.DataFrame(shown).map(three_digits).rename(duration_label, level=1).rename_axis(["Season", "Duration"])


def _spatial(tables: Tables) -> pd.DataFrame:
    columns: dict[str, pd.Series] = {}
    for scheme, name in (("random", "cv_scores"), ("spatial", "spatial_scores")):
        means = tables[name].groupby(["metric", "model"])["value"].mean()
        columns |= {f"CRPS, {scheme}": means["crps"], f"Coverage, {scheme}": 100 * means["coverage90"]}
    table = pd.DataFrame(columns).sort_values("CRPS, random")
    return (
        table[sorted(table, key=lambda title: "Coverage" in title)].map(three_digits).rename_axis("Mean over durations")
    )


def _gauged_scores(tables: Tables) -> pd.DataFrame:
    scores = at_key_durations(tables["gauged_scores"]).query("forecast == 'predictive'")
    wide = scores.pivot(index=["duration_h", "model"], columns="return_period", values="score").map(three_digits)
    return wide.rename(columns="{:g} years".format).rename(duration_label, level=0).rename_axis(["Duration", "Model"])


def _convergence(tables: Tables) -> pd.DataFrame:
    groups = tables["hierarchical_coefficients"].groupby("model")
    choices = tables["cv_choices"]
    columns = {
        "Largest R-hat": groups["rhat"].max().map("{:.3f}".format),
        "In cross-validation": choices[choices["name"] == "rhat"].groupby("model")["value"].max().map("{:.3f}".format),
        "Least effective sample size": groups.apply(lambda own: f"{own.dropna(subset='rhat')['ess'].min():,.0f}"),
        "Error of inclusion (points)": (100 * groups["mcse"].max()).map("{:.1f}".format),
    }
    return pd.DataFrame(columns).rename_axis("Model")


# Each grid's maker, and the result table that it needs.
_GRIDS: dict[str, tuple[Callable[[Tables], pd.DataFrame], str]] = {
    "quantile_scores": (_quantile_scores, "quantile_scores"),
    "consistency": (_consistency, "regional_consistency"),
    "heterogeneity": (_heterogeneity, "heterogeneity"),
    "gauged_scores": (_gauged_scores, "gauged_scores"),
    "convergence": (_convergence, "hierarchical_coefficients"),
    "spatial": (_spatial, "spatial_scores"),
    "ranking": (_ranking, "likelihood_ranking"),
    "variants": (_variants, "gam_variants"),
    "seasons": (_seasons, "seasonal_scores"),
}


def grids(tables: Tables) -> dict[str, pd.DataFrame]:
    return {name: make(tables) for name, (make, needed) in _GRIDS.items() if len(tables.get(needed, ()))}
