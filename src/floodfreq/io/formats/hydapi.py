"""Observations from NVE's HydAPI, as JSON."""

import json
import re
from collections import defaultdict
from typing import Any

import numpy as np
import pyarrow as pa

from floodfreq.errors import enumerate_some
from floodfreq.io.detection.row_kinds import MAXIMUM, statistic_of
from floodfreq.io.detection.statements import refusal_of
from floodfreq.io.inputs.codes import NVE_CODES, record_codes
from floodfreq.io.inputs.described_series import Description, series_to_read
from floodfreq.io.inputs.reading import Reading, clean_station
from floodfreq.io.tables.times import parse_times
from floodfreq.io.units import M3S, UNIT_NAMES, find_unit

READS = {"NVE HydAPI JSON": "As stated"}
_DISCHARGE = "1001"
_STAGE = "1000"
_CODE_KEYS = ("correction", "quality")


def recognises(reading: Reading) -> bool:
    return reading.source.kind == "text" and bool(re.match(rb'\s*(\[\s*)?\{\s*"', reading.source.data[:1000]))


def read(reading: Reading) -> None:
    source = reading.source
    try:
        content = json.loads(source.data)
        listed = content if isinstance(content, list) else content.get("data", [content])
        everything = [series for series in listed if isinstance(series["observations"], list)]
        flows = [series for series in everything if _is(series, _DISCHARGE, "discharge")]
        for series in _chosen(reading, [series for series in flows if series["observations"]]):
            _add_series(reading, series)
    except json.JSONDecodeError as error:
        raise source.error(f"the JSON is cut short or damaged ({error.msg}). Fetch it again.", error.lineno) from None
    except (KeyError, TypeError, AttributeError, RecursionError, OverflowError, pa.ArrowException):
        raise source.error(
            "this JSON is no list of observations from NVE's HydAPI, the only JSON that is read. Save the data as CSV."
        ) from None
    if not flows and any(_is(series, _STAGE, "stage") for series in everything):
        raise refusal_of(source, "level", f"stage, parameter {_STAGE}")
    if not flows:
        parameters = enumerate_some({str(series.get("parameterNameEng")): None for series in everything}) or "no series"
        raise source.error(f"it holds {parameters} and no discharge. Fetch parameter {_DISCHARGE}.")


def _is(series: dict[str, Any], parameter: str, name: str) -> bool:
    return str(series.get("parameter")) == parameter or str(series.get("parameterNameEng")).lower() == name


def _station(reading: Reading, series: dict[str, Any]) -> str:
    return clean_station(str(series.get("stationId") or reading.source.stem))


def _chosen(reading: Reading, flows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Versions of a series differ in their rating curves, so they are not mixed."""
    described = [
        Description(_station(reading, series), str(series.get("serieVersionNo") or 0), str(series.get("method") or ""))
        for series in flows
    ]
    by_station: dict[str, dict[str, list[dict[str, Any]]]] = defaultdict(lambda: defaultdict(list))
    for place in series_to_read(reading, described) if flows else ():
        by_station[described[place].station][described[place].name].append(flows[place])
    chosen = []
    for station, versions in by_station.items():
        # As HydAPI does when no version is asked for.
        _, _, newest = max((_last_time(parts), name.zfill(6), name) for name, parts in versions.items())
        chosen += versions.pop(newest)
        if versions:
            reading.note("columns_ignored.newest", station, used=newest, ignored=list(versions), other=max(versions))
    return chosen


def _last_time(parts: list[dict[str, Any]]) -> str:
    """ISO times sort as text."""
    observations = (seen for series in parts for seen in series["observations"] if seen.get("value") is not None)
    return max((str(seen["time"]) for seen in observations), default="")


def _add_series(reading: Reading, series: dict[str, Any]) -> None:
    station, observations, source = _station(reading, series), series["observations"], reading.source
    if (unit := find_unit(series["unit"]) if series.get("unit") else M3S) is None:
        raise source.error(f"station {station} has the unit '{series['unit']}'. Convert it to one of {UNIT_NAMES}.")
    times = parse_times(
        pa.array([observation["time"] or "" for observation in observations], pa.string()),
        lambda row, problem: source.error(f"station {station}, observation {row + 1}: {problem}"),
        reading.options.date_order,
    )
    values = [observation.get("value") for observation in observations]
    flows = pa.array([None if value is None else str(value) for value in values], pa.string()).cast(pa.float64())
    flows = flows.to_numpy(zero_copy_only=False)
    flows = np.where(np.isfinite(flows) & (flows > -999), flows, np.nan)
    reading.add_record(station, times, flows, unit, None)
    if statistic_of(str(series.get("method"))) == MAXIMUM:
        reading.note("values_are_maxima", station)
    flags = pa.array(
        [" ".join(f"{key}={seen[key]}" for key in _CODE_KEYS if seen.get(key) is not None) for seen in observations]
    )
    reading.findings += record_codes(station, flags, NVE_CODES, times.local, flows, reading.options.year_start or 1)
