"""Trends and steps in the annual maxima, with the false discovery rate held at 5% across the stations."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from floodfreq.findings import Finding
from floodfreq.scoring.stationarity import SIGNIFICANCE, false_discovery_rates, mann_kendall, pettitt
from floodfreq.series.screen_maxima import can_be_tested, tested_series

COLUMNS = ["station", "duration_h", "test", "year", "before_m3s", "after_m3s", "p_value"]


def change_tests(maxima: pd.DataFrame) -> pd.DataFrame:
    """Mann and Kendall's test for a `trend`, with the ends of Sen's line, and Pettitt's for a `change_point`, with the
    medians on either side of its `year`."""
    rows = []
    for station, station_maxima in maxima.groupby("station"):
        duration, years, floods = tested_series(station_maxima)
        if can_be_tested(years):
            first, second = np.triu_indices(years.size, 1)
            slope = np.median((floods[second] - floods[first]) / (years[second] - years[first]))
            ends = np.median(floods - slope * years) + slope * years[[0, -1]]
            rows.append((station, duration, "trend", None, *ends, mann_kendall(floods).p_value))
            step = pettitt(floods)
            split = min(int(step.statistic), years.size - 1)
            medians = np.median(floods[:split]), np.median(floods[split:])
            rows.append((station, duration, "change_point", years[split], *medians, step.p_value))
    table = pd.DataFrame(rows, columns=COLUMNS).astype({"year": "Int64", "p_value": float})
    rates = table.groupby("test")["p_value"].transform(lambda values: false_discovery_rates(values.to_numpy()))
    return table.assign(false_discovery_rate=rates)


def clear_changes(tests: pd.DataFrame) -> Iterator[Finding]:
    for row in tests[tests["false_discovery_rate"] < SIGNIFICANCE].itertuples():
        year = None if row.test == "trend" else row.year
        yield Finding(
            row.test,
            row.station,
            year,
            tested_h=row.duration_h,
            before_m3s=row.before_m3s,
            after_m3s=row.after_m3s,
            p_value=row.p_value,
            later_years=None if year is None else f"{year}-",
        )
