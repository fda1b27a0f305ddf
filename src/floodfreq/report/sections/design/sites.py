"""The ungauged sites' numbers, for the page's script."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from floodfreq.curves.table import FLOOD_COLUMNS, KEY_COLUMNS, RECOMMENDED
from floodfreq.io.units import Unit
from floodfreq.report.names import with_code
from floodfreq.report.results import Tables
from floodfreq.report.sections.design.numbers import Texts, groups, number, rounded


def site_data(tables: Tables, unit: Unit, texts: Texts) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each site's name and numbers. Sites are told apart by their order, since names can repeat."""
    if not len(tables.get("site_predictions", ())):
        return
    floods = tables["site_predictions"].join(tables["site_predictive_levels"].filter(like="predictive"))
    durations, periods = floods["duration_h"].unique(), floods["return_period"].nunique()
    by_unit = {
        suffix: floods[[f"{name}_{suffix}" for name in ("estimate", "lower", "upper", "predictive")]]
        .to_numpy(dtype=float)
        .reshape(-1, durations.size, periods, 4)
        for suffix in ("m3s", "lskm2")
    }
    model, each, seen = floods["model"].iloc[0], durations.size * periods, Counter[str]()
    why = (
        f"It is the predictive level of {with_code(model)}. That lies above the model's estimate, since it counts "
        "the model's own error, and is the one to design with."
    )
    factors = floods.get("climate_factor", floods["return_period"] * np.nan).to_numpy().reshape(-1, each)[:, :periods]
    firsts, explanations = floods[::each], _explanations(tables, texts)
    drawn = _drawn_curves(tables, model)
    is_repeated = firsts["site"].duplicated(keep=False)
    for index, (site, outside, repeats) in enumerate(
        zip(firsts["site"], firsts["outside_range"].fillna(""), is_repeated, strict=True)
    ):
        has_area = np.isfinite(by_unit["m3s"][index]).all()
        curves = by_unit["m3s"][index] / unit.factor if has_area else by_unit["lskm2"][index]
        cautions = ["no gauge", *([f"outside the stations' range in {outside}"] if outside else [])]
        data = {
            "design": {f"{duration:g}": rounded(values.T) for duration, values in zip(durations, curves, strict=True)},
            "unit": unit.name if has_area else "l/s/km²",
            "source": model,
            "why": texts[why],
            "cautions": [texts[caution] for caution in cautions],
        }
        if site in drawn and not repeats:
            factor = unit.factor if has_area else 1.0
            data["drawn"] = {RECOMMENDED: {hours: rounded(floods / factor) for hours, floods in drawn[site].items()}}
        if np.isfinite(factors[index]).all():
            data["climate"] = rounded(factors[index], 4)
        if site in explanations and not repeats:
            data["explanation"] = explanations[site]
        seen[site] += 1
        yield f"{site} ({seen[site]})" if repeats else site, data


def _drawn_curves(tables: Tables, model: str) -> dict[str, dict[str, np.ndarray]]:
    """By site and duration: the estimate, its bounds and the predictive level, at the periods that are drawn."""
    curves: dict[str, dict[str, np.ndarray]] = {}
    if len(levels := tables.get("drawn_site_levels", ())):
        floods = groups(levels, KEY_COLUMNS, FLOOD_COLUMNS)
        for (site, name, duration), values in floods.items():
            if name == model:
                predictive = floods[site, RECOMMENDED, duration][:, 0]
                curves.setdefault(site, {})[f"{duration:g}"] = np.vstack([values.T, predictive])
    return curves


def _explanations(tables: Tables, texts: Texts) -> dict[str, list]:
    rows: dict[str, list] = {}
    for site, _, kind, name, *numbers in tables["site_explanations"].itertuples(index=False):
        rows.setdefault(site, []).append([texts[kind], texts[name], *map(number, numbers)])
    return rows
