"""Hydrographs and reservoirs as people read them, the same on a page, in a workbook and in a terminal."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from floodfreq.io.units import CFS, OUTPUT_UNITS, Unit, volume_unit_of
from floodfreq.report.style import chance_text, period_label, three_digits
from floodfreq.series.record import HOUR
from floodfreq.structures.pool import FEET, METRES, LevelUnit

OFF_THE_TABLE = "off table"
HYDROGRAPH_KEYS = ["station", "return_period", "shape"]
_PERIOD = "Return period"
_FURTHER_LEVELS = {
    "predictive_m": "Predictive",
    "balanced_m": "Balanced",
    "simulated_m": "Simulated",
    "climate_level_m": "With allowance",
}
# The flood curves end at ten million years.
_LEAST_CHANCE = 1e-7


def level_unit_of(summary: pd.DataFrame, unit: Unit) -> LevelUnit:
    """Feet if the reservoir's own table or the output has them. `summary` is its row of the table `reservoirs`."""
    return FEET if unit == CFS or summary["level_unit"].item() == FEET.name else METRES


def each_hydrograph(hydrographs: pd.DataFrame, unit: Unit) -> Iterator[tuple[str, pd.DataFrame]]:
    """Each one's name, and its hours and flows. With a climate allowance there is a second one."""
    for (station, period, shape), rows in hydrographs.groupby(HYDROGRAPH_KEYS, sort=False):
        for column, ending in (("discharge_m3s", ""), ("climate_discharge_m3s", " climate")):
            if column in rows and rows[column].notna().all():
                flows = {"hour": rows["hour"], f"discharge_{OUTPUT_UNITS[unit]}": rows[column] / unit.factor}
                yield f"{station} {period:.10g}y {shape}{ending}", pd.DataFrame(flows)


def hydrograph_grid(hydrographs: pd.DataFrame, unit: Unit) -> pd.DataFrame:
    """The peak, volume and length of one place's hydrographs."""
    volume_unit, rows = volume_unit_of(unit), {}
    for (period, shape), flood in hydrographs.groupby(["return_period", "shape"], sort=False):
        step_h = flood["hour"].iloc[1] - flood["hour"].iloc[0]
        rows[period_label(period), shape] = row = {
            "Peak": three_digits(flood["discharge_m3s"].max() / unit.factor),
            "Whole volume": three_digits(flood["discharge_m3s"].sum() * step_h * HOUR / volume_unit.cubic_metres),
            "Hours": f"{flood['hour'].iloc[-1]:,g}",
        }
        if "climate_factor" in flood:
            row["Peak with allowance"] = three_digits(flood["climate_discharge_m3s"].max() / unit.factor)
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis([_PERIOD, "Shape"])


def _level(level_m: float, unit: LevelUnit) -> str:
    """A level is measured from a datum, so its significant digits say nothing."""
    return OFF_THE_TABLE if math.isnan(level_m) else f"{level_m / unit.metres:.2f}"


def _flow(flow_m3s: float, unit: Unit) -> str:
    return OFF_THE_TABLE if math.isnan(flow_m3s) else three_digits(flow_m3s / unit.factor)


def _bounded(estimate: pd.Series, lower: pd.Series, upper: pd.Series) -> pd.Series:
    return (estimate + " (" + lower + " – " + upper + ")").mask(lower == OFF_THE_TABLE, estimate)


def level_grid(levels: pd.DataFrame, level_unit: LevelUnit, unit: Unit) -> pd.DataFrame:
    """From one reservoir's rows of `reservoir_levels`."""
    heights = levels.filter(regex="_m$").map(_level, unit=level_unit)
    flows = levels.filter(regex="_m3s$").map(_flow, unit=unit)
    columns = {
        f"Level ({level_unit.name})": _bounded(heights["level_m"], heights["lower_m"], heights["upper_m"]),
        f"Outflow ({unit.name})": _bounded(flows["outflow_m3s"], flows["lower_m3s"], flows["upper_m3s"]),
    }
    columns |= {
        f"{title} ({level_unit.name})": heights[name] for name, title in _FURTHER_LEVELS.items() if name in levels
    }
    return pd.DataFrame(columns).set_axis(pd.Index(levels["return_period"].map(period_label), name=_PERIOD))


def _chance(chance: float) -> str:
    return chance_text(1 / chance if chance >= _LEAST_CHANCE else np.inf)


def chance_grid(chances: pd.DataFrame, level_unit: LevelUnit) -> pd.DataFrame:
    """From one reservoir's rows of `level_chances`."""
    texts = chances.filter(["aep", "lower", "upper", "predictive_aep", "chance", "climate_aep"]).map(_chance)
    columns = {
        f"Level ({level_unit.name})": chances["level_m"].map(lambda level: _level(level, level_unit)),
        "Annual chance": _bounded(texts["aep"], texts["lower"], texts["upper"]),
        "Predictive": texts["predictive_aep"],
        f"In {chances['design_life'].iloc[0]:g} years": texts["chance"],
    }
    if "climate_aep" in texts:
        columns["Annual, with allowance"] = texts["climate_aep"]
    return pd.DataFrame(columns).set_axis(pd.Index(chances["name"], name="Name"))


def check_grid(checks: pd.DataFrame, level_unit: LevelUnit, unit: Unit) -> pd.DataFrame:
    """From one reservoir's rows of `reservoir_checks`."""
    heights = checks[["level_m", "record_m"]].map(_level, unit=level_unit)
    flows = checks[["outflow_m3s", "record_m3s"]].map(_flow, unit=unit)
    expected = (checks["years"] / checks["return_period"]).map(" ({:.1f})".format)
    columns = {
        f"Curve ({level_unit.name})": heights["level_m"],
        f"Record ({level_unit.name})": heights["record_m"],
        f"Curve ({unit.name})": flows["outflow_m3s"],
        f"Record ({unit.name})": flows["record_m3s"],
        "Years above (expected)": checks["years_above"].map("{:g}".format) + expected,
        "Agrees": checks["agrees"].map({True: "yes", False: "no"}),
    }
    return pd.DataFrame(columns).set_axis(pd.Index(checks["return_period"].map(period_label), name=_PERIOD))
