"""What the steps that fit curves at the gauges share."""

from collections.abc import Sequence

import pandas as pd

from floodfreq.atsite.fit_rows import AtSiteFits
from floodfreq.findings import Finding, findings_table
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs


def at_asked_durations(table: pd.DataFrame, options: Analysis) -> pd.DataFrame:
    """A command may make further durations for the QDF models to be fitted to."""
    return table[table["duration_h"].isin(options.durations)] if options.durations else table


def history_left_unused(history: pd.DataFrame, curves: pd.DataFrame, models: Sequence[str]) -> list[Finding]:
    """For the stations that have both a history and curves of these models, which cannot use it."""
    stations = history.loc[history["station"].isin(curves["station"]), "station"].unique()
    return [Finding("history_unused.models", station, models=models) for station in stations]


def outputs_without_history(fits: AtSiteFits, history: pd.DataFrame, models: Sequence[str]) -> Outputs:
    unused = history_left_unused(history, fits.tables["curves"], models)
    return fits.tables | {"screening": findings_table([*fits.findings, *unused])}
