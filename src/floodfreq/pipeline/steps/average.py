"""Interpolate one batch's records, and keep each day's largest moving averages."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.gathering import records_in
from floodfreq.series.averages import daily_peaks


def average(records: pd.DataFrame, wider_rules: Mapping[str, Any], options: Analysis) -> Outputs:
    rules = replace(options.maxima_rules(), **wider_rules)
    peaks = [
        daily_peaks(station_records, rules.averaging_durations, rules.max_gap_h).assign(station=station)
        for station, station_records in records_in(records).items()
    ]
    return {"peaks": pd.concat(peaks) if peaks else pd.DataFrame({"station": []})}
