"""The design floods of all stations in one table, for a browser without JavaScript."""

from typing import Any

from floodfreq.io.units import converted
from floodfreq.report.results import PageContext, Tables
from floodfreq.report.style import duration_label, three_digits, with_interval

# A longer table has the estimates alone.
_MOST_WITH_INTERVALS = 5000


def plain_table(tables: Tables, context: PageContext) -> dict[str, Any] | None:
    if not len(tables.get("design_floods", ())):
        return None
    floods = converted(tables["design_floods"], context.unit)
    bounds, has_intervals = floods[["estimate_m3s", "lower_m3s", "upper_m3s"]], len(floods) <= _MOST_WITH_INTERVALS
    texts = [with_interval(*row) if has_intervals else three_digits(row[0]) for row in bounds.to_numpy().tolist()]
    wide = floods.assign(text=texts).pivot(
        index=["station", "duration_h", "source"], columns="return_period", values="text"
    )
    rows = [
        (station, duration_label(duration), *cells, source)
        for (station, duration, source), cells in zip(wide.index, wide.fillna("–").to_numpy().tolist(), strict=True)
    ]
    return {"periods": list(wide.columns), "rows": rows, "has_intervals": has_intervals}
