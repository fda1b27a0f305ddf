"""The settings of a fit that input files state for their stations, as a PeakFQ project does."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from floodfreq.atsite.settings import FitSettings


def settings_table(by_station: Iterable[tuple[str, Mapping[str, Any]]]) -> pd.DataFrame:
    rows = [(station, json.dumps(settings)) for station, settings in by_station]
    return pd.DataFrame(rows, columns=["station", "settings"], dtype="str")


def stated_intervals(table: pd.DataFrame) -> set[float]:
    return {json.loads(text).get("interval") for text in table["settings"]} - {None}


def has_project(table: pd.DataFrame) -> bool:
    return any(json.loads(text).get("history_as_stated") for text in table["settings"])


def with_file_settings(settings: FitSettings, table: pd.DataFrame) -> FitSettings:
    """What the user states takes precedence. The interval is one for all stations, so no file sets it here."""
    stations = {station: dict(keys) for station, keys in settings.stations.items()}
    for station, text in table.itertuples(index=False):
        for name, value in json.loads(text).items():
            if getattr(settings, name) == getattr(FitSettings, name) and name != "interval":
                stations.setdefault(station, {}).setdefault(name, tuple(value) if isinstance(value, list) else value)
    return replace(settings, stations=stations)
