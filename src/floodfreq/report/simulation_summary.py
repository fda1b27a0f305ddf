"""The simulated floods in words and small tables."""

from collections.abc import Iterator

import pandas as pd

from floodfreq.report.results import Tables
from floodfreq.report.style import duration_label, three_digits, with_interval

_WARNINGS = ("modelled_states", "simulation_limit", "poor_calibration", "simulation_misfit")
_SETUPS = {
    "parameters_lowest": "Reservoir parameters, lowest of 20 sets",
    "parameters_highest": "Reservoir parameters, highest of 20 sets",
    "threshold_0.99": "Storms over the 0.99 quantile",
    "exponential_depths": "Exponential storm depths",
    "uniform_rain": "Even rain through the storm",
    "median_discharge": "Median initial discharge",
    "no_snow": "No snowfall or melt",
    "saturated": "Saturated soil",
}


def findings(tables: Tables, interval: float) -> Iterator[str]:
    if "simulated_curves" not in tables:
        return
    facts = tables["simulation_facts"].set_index(["station", "name"])["value"]
    for station, curves in tables["simulated_curves"].query("season == 'year' and duration_h == 0").groupby("station"):
        flood = curves.loc[curves["return_period"].idxmax()]
        yield (
            f"From {facts[station, 'years']:,.0f} years of {facts[station, 'critical_duration_h']:g} h storms, "
            f"the {flood.return_period:,g}-year peak at {station} is {three_digits(flood.estimate_m3s)} m³/s, with a "
            f"{interval:.0%} interval of {three_digits(flood.lower_m3s)} to {three_digits(flood.upper_m3s)}."
        )


def caveats(tables: Tables) -> Iterator[str]:
    for row in tables["screening"][tables["screening"]["finding"].isin(_WARNINGS)].itertuples():
        yield f"Simulation of {row.station}: {row.detail}"
    if "simulated_curves" in tables:
        yield (
            "The simulation's intervals carry the uncertainty of the storm depths and of the calibration, but no error "
            "in the form of the model."
        )


def _numbers(table: pd.DataFrame, index: list[str], titles: dict[str, str]) -> pd.DataFrame:
    shown = table.set_index(index)[list(titles)].map(
        lambda value: str(value) if isinstance(value, int) else three_digits(value)
    )
    return shown.rename(columns=titles).rename_axis([name.replace("_", " ").capitalize() for name in index])


def grids(tables: Tables) -> dict[str, pd.DataFrame]:
    if "simulated_curves" not in tables:
        return {}
    years = "{:,g} years".format
    curves = tables["simulated_curves"].query("season == 'year'")
    floods = curves.assign(
        text=[with_interval(*row) for row in curves[["estimate_m3s", "lower_m3s", "upper_m3s"]].to_numpy()]
    )
    floods = floods.pivot(index=["station", "return_period"], columns="duration_h", values="text")
    changes = tables["sensitivity"].set_index(["station", "setup", "return_period"])["change_pct"].unstack(sort=False)
    conditions = tables["flood_conditions"].drop(columns="season").groupby(["station", "return_period"]).median()
    reservoir = {"k1": "K1 (1/h)", "k2": "K2 (1/h)", "threshold_mm": "T (mm)", "events": "Floods", "kge": "KGE"}
    storms = {
        "threshold_mm": "Threshold (mm)",
        "rate": "A year",
        "scale_mm": "Scale (mm)",
        "xi": "ξ",
        "patterns": "Patterns",
    }
    states = {
        "depth_mm": "Storm (mm)",
        "melt_mm": "Net melt (mm)",
        "deficit_mm": "Deficit (mm)",
        "initial_m3s": "Initial (m³/s)",
    }
    found = {
        "simulated": floods.rename(columns=duration_label)
        .rename(years, level=1)
        .rename_axis(["Station", "Return period"]),
        "reservoirs": _numbers(
            tables["reservoir_parameters"],
            ["station", "source"],
            reservoir | {"median_event_kge": "Median KGE", "peak_ratio": "Peak ratio"},
        ),
        "storms": _numbers(tables["storm_models"], ["station", "season"], storms),
        "conditions": _numbers(conditions.rename(years, level=1).reset_index(), ["station", "return_period"], states),
        "sensitivity": changes.map("{:+z.0f}".format)
        .rename(columns=years)
        .rename(_SETUPS, level=1)
        .rename_axis(["Station", "Set-up"]),
        "method_scores": _numbers(
            tables["method_scores"], ["station", "model"], {"share_inside": "Test 1", "probability_score": "Test 2"}
        ),
    }
    return {name: table for name, table in found.items() if len(table)}
