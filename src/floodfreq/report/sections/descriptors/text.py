"""Which descriptors matter, in words and small tables."""

from collections.abc import Iterator

import pandas as pd

from floodfreq.regional.core.region import key_durations
from floodfreq.report.results import PageContext, Tables, at_key_durations
from floodfreq.report.section import grids_of
from floodfreq.report.style import duration_label, p_text, three_digits

_VARIANTS = {
    "other_duration": "Fitted at {}",
    "other_duration_rescaled": "Fitted at {}, rescaled",
    "by_region": "Fitted within each region",
}


def findings(tables: Tables, context: PageContext) -> Iterator[str]:
    if len(tables.get("ensemble_effects", ())):
        strongest = tables["ensemble_effects"].nlargest(3, "effect_pct")
        listed = ", ".join(f"{row.predictor} ({row.effect_pct:.0f}%)" for row in strongest.itertuples())
        yield f"The descriptors that typically move the ensemble's median flood most are {listed}."
    elif len(tables.get("likelihood_ranking", ())):
        strongest = tables["likelihood_ranking"].groupby("predictor")["gain"].mean().idxmax()
        yield f"The additive model of the median flood depends most on {strongest}."
    if "iis_selection" not in tables:
        return
    runs = tables["iis_selection"]
    total, counts = len(runs.groupby(["duration_h", "fold"])), runs["descriptor"].value_counts()
    if len(steady := counts[counts >= total / 2]):
        listed = ", ".join(f"{name} ({count})" for name, count in steady.items())
        yield f"Of {total} runs of the selection, at least half chose {listed}."
    else:
        yield f"No descriptor was chosen in half of the {total} runs of the selection."


def _ranking(tables: Tables) -> pd.DataFrame:
    gains = tables["likelihood_ranking"].pivot(index="predictor", columns="duration_h", values="gain")
    gains = gains.loc[gains.mean(axis=1).sort_values(ascending=False).index]
    return gains.map("{:.1f}".format).rename(columns=duration_label).rename_axis("Predictor")


def _variants(tables: Tables) -> pd.DataFrame:
    variants = tables["gam_variants"]
    shown = variants[variants["duration_h"].isin(key_durations(tables["cv_scores"]["duration_h"]))]
    rows = [
        (
            *(duration_label(row.duration_h), _VARIANTS[row.variant].format(duration_label(row.fit_duration_h))),
            *(str(row.stations), three_digits(row.value), three_digits(row.gam_value), p_text(row.p_value)),
        )
        for row in shown[shown["metric"] == "crps"].sort_values("duration_h", kind="stable").itertuples()
    ]
    titles = ["Used at", "Variant", "Stations", "CRPS", "CRPS of the model itself", "Difference"]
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


def grids(tables: Tables) -> dict[str, pd.DataFrame]:
    makers = {
        "ranking": (_ranking, "likelihood_ranking"),
        "variants": (_variants, "gam_variants"),
        "seasons": (_seasons, "seasonal_scores"),
    }
    return grids_of(tables, makers)
