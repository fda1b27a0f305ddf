"""A PeakFQ project: its peaks as annual maxima, its thresholds and intervals as history, and its options."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import Any

import pandas as pd
import pyarrow as pa

from floodfreq.errors import enumerate_some
from floodfreq.io.formats import usgs, usgs_water_data, watstore
from floodfreq.io.inputs.codes import USGS_PEAKS, peak_codes
from floodfreq.io.inputs.peakfq_project import Block, Project, Threshold, read_project
from floodfreq.io.inputs.peaks import OCTOBER, add_agency_peaks, is_regulated, rules_of
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.source import Source, load_source
from floodfreq.io.units import CFS
from floodfreq.samples.durations import PEAK
from floodfreq.series.history import history_table

READS = {"PeakFQ project (.psf)": "ft³/s"}
_INPUT_LINE = re.compile(r"\s*I\s+(ASCII?|RDB|WATSTORE|WDM)\s+\S", re.IGNORECASE)
_PEAK_COLUMNS = ["year", "value", "time", "line", "code"]
# The standard error of Bulletin 17B's map, which PeakFQ assumes where none is given.
_MAP_SKEW_SE = 0.55
# The columns of a WATSTORE option card, and the keyword that overrides each.
_OPTION_CARD = {
    "GenSkew": (16, 24),
    "HiThresh": (32, 40),
    "LoThresh": (40, 48),
    "GageBase": (48, 56),
    "SkewSE": (56, 64),
    "SkewOpt": (64, 69),
    "BegYear": (70, 74),
    "EndYear": (74, 78),
}


def recognises(reading: Reading) -> bool:
    return reading.source.path.suffix.lower() == ".psf" or any(map(_INPUT_LINE.match, reading.source.head))


def read(reading: Reading) -> None:
    project = read_project(reading.source)
    path = _find_peaks_file(reading.source, project)
    reading.companions.append(path)
    peaks_source = load_source(path, reading.options.encoding)
    peaks = _coded_peaks(Reading(peaks_source, replace(reading.options, column=None, header_row=None), coded_peaks=[]))
    cards = {line[1:16].strip(): line for line in re.findall(r"(?m)^I.*", peaks_source.data.decode(errors="replace"))}
    blocks = project.blocks or [Block(station, project.peaks_line) for station in peaks]
    if not any(block.station in peaks or block.peaks for block in blocks):
        raise reading.source.error(
            f"station {blocks[0].station} is not in {path.name}, which has {enumerate_some(peaks)}. Correct its id.",
            blocks[0].line,
        )
    seen: Counter[str] = Counter()
    for block in blocks:
        seen[block.station] += 1
        name = block.station if seen[block.station] == 1 else f"{block.station} ({seen[block.station]})"
        if block.choices.get("analyze") == "skip":
            reading.note("set_aside.skipped_by_project", name)
        elif block.station not in peaks and not block.peaks:
            reading.note("set_aside.not_in_file", name, file=path.name)
        else:
            _check_method(reading.source, project, block, cards.get(block.station, ""))
            _add_station(reading, name, block, peaks.get(block.station, pd.DataFrame(columns=_PEAK_COLUMNS)))
            reading.settings[name] = _settings(reading, name, project, block)


def _find_peaks_file(source: Source, project: Project) -> Path:
    """In any letter case. A path from another computer is shortened from the left until it fits."""
    stated, folder = PureWindowsPath(project.peaks_file), source.path.parent
    if Path(project.peaks_file).is_absolute() and Path(project.peaks_file).is_file():
        return Path(project.peaks_file)
    parts = stated.parts[1:] if stated.anchor else stated.parts
    for start in range(len(parts)):
        if (path := _in_any_case(folder, parts[start:])) and path.is_file():
            return path
    raise source.error(
        f"the file of peaks, {project.peaks_file}, is not found. Put {stated.name} beside the project.",
        project.peaks_line,
    )


def _in_any_case(folder: Path, parts: tuple[str, ...]) -> Path | None:
    for part in parts:
        names = ["..", *sorted(path.name for path in folder.iterdir())] if folder.is_dir() else []
        if not (matches := [name for name in names if name.lower() == part.lower()]):
            return None
        folder /= part if part in matches else matches[0]
    return folder


def _coded_peaks(reading: Reading) -> dict[str, pd.DataFrame]:
    for format_ in (watstore, usgs, usgs_water_data):
        if format_.recognises(reading):
            format_.read(reading)
            break
    if not reading.coded_peaks:
        raise reading.source.error("a project needs the USGS's annual peaks, as WATSTORE or RDB. Download those.")
    return dict(list(pd.concat(reading.coded_peaks).groupby("station", sort=False)))


def _check_method(source: Source, project: Project, block: Block, option_card: str) -> None:
    if not project.uses_ema and "analyze" not in block.choices:
        raise source.error("'O EMA NO' asks for Bulletin 17B, which is not supported. Write O EMA YES.", block.line)
    if block.choices.get("useb17bskewmap") == "yes" and "genskew" not in block.numbers:
        raise source.error("UseB17BSkewMap is not supported. Give the regional skew as GenSkew.", block.line)
    if block.choices.get("lotype") == "fixed" and "lothresh" not in block.numbers:
        raise source.error("LOType FIXED needs a threshold. Add a line LOThresh.", block.line)
    for keyword, (start, stop) in _OPTION_CARD.items():
        if option_card[start:stop].strip(" 0.\r") and keyword.lower() not in block.numbers | block.choices:
            raise source.error(
                f"the I card of station {block.station} sets {keyword}, and such cards are not supported. State the "
                "option in the project, and remove the card.",
                block.line,
            )


def _add_station(reading: Reading, station: str, block: Block, peaks: pd.DataFrame) -> None:
    added = [(year, peak.flow, "", peak.line, peak.code) for year, peak in block.peaks.items()]
    if added:
        kept = peaks.loc[~peaks["year"].isin(block.peaks), _PEAK_COLUMNS]
        peaks = pd.DataFrame([*kept.itertuples(index=False), *added], columns=_PEAK_COLUMNS)
    # Later lines win.
    periods = {year: period for period in block.thresholds for year in range(period.first, period.last + 1)}
    reasons = [_why_left_out(reading, block, periods, *peak) for peak in peaks[["year", "value", "code"]].to_numpy()]
    for year, reason in zip(peaks["year"], reasons, strict=True):
        if reason:
            reading.note("year_dropped.by_project", station, year, reason=reason)
    peaks = peaks[[not reason for reason in reasons]]
    codes = pa.array(peaks["code"].tolist(), pa.string())
    reading.findings += peak_codes(station, codes, USGS_PEAKS, peaks["year"].to_numpy())
    rules = [
        _rules_in_use(reading, station, block, *pair)
        for pair in zip(peaks["year"], rules_of(codes, USGS_PEAKS), strict=True)
    ]
    peaks = peaks.assign(rule=rules)
    # An interval takes the place of a historic peak, which would otherwise be listed twice.
    is_replaced = peaks["year"].isin(block.intervals) & peaks["rule"].astype(str).str.contains("historic")
    if len(peaks := peaks[~is_replaced]):
        add_agency_peaks(reading, station, peaks, CFS, OCTOBER)
    else:
        reading.note("set_aside.by_project", station)
    if rows := [*_threshold_rows(periods), *_interval_rows(block, periods)]:
        columns = ["first_year", "last_year", "lower_m3s", "upper_m3s", "threshold_m3s", "ceiling_m3s"]
        history = pd.DataFrame(rows, columns=columns).replace(math.inf, math.nan)
        history[columns[2:]] *= CFS.factor
        reading.history.append(history_table([history.assign(station=station, duration_h=PEAK)]))


def _why_left_out(
    reading: Reading, block: Block, periods: dict[int, Threshold], year: int, flow: float, code: str
) -> str:
    if not (block.numbers.get("begyear") or -math.inf) <= year <= (block.numbers.get("endyear") or math.inf):
        return "it lies outside BegYear to EndYear"
    if not _is_analysed(periods, year):
        return "no perception threshold covers its year, or an infinite one does"
    if flow < 0:
        return "its flow is negative"
    if is_regulated(code) and block.choices.get("urb/reg") != "yes" and "regulated" not in reading.options.keep:
        return "it is regulated or urbanised, and Urb/Reg is not Yes"
    return ""


def _is_analysed(periods: dict[int, Threshold], year: int) -> bool:
    return not periods or (year in periods and periods[year].lower < math.inf)


def _rules_in_use(reading: Reading, station: str, block: Block, year: int, rules: str) -> str:
    """In a project only an Interval line censors a peak."""
    kept = [rule for rule in rules.split() if rule not in ("less_than", "greater_than")]
    if len(kept) < len(rules.split()) and year not in block.intervals:
        reading.note("censored_peak.no_interval", station, year)
    return " ".join(kept)


def _threshold_rows(periods: dict[int, Threshold]) -> Iterator[tuple]:
    runs = itertools.groupby(enumerate(sorted(periods)), lambda pair: (pair[1] - pair[0], periods[pair[1]][2:]))
    for (_, (lower, upper)), run in runs:
        if lower < math.inf and (lower > 0 or upper < math.inf):
            years = [year for _, year in run]
            yield years[0], years[-1], math.nan, math.nan, lower, upper


def _interval_rows(block: Block, periods: dict[int, Threshold]) -> Iterator[tuple]:
    for year, (lower, upper) in block.intervals.items():
        if _is_analysed(periods, year) and lower < math.inf:
            yield year, year, lower, upper, math.nan, math.nan


def _settings(reading: Reading, station: str, project: Project, block: Block) -> dict[str, Any]:
    numbers, choices = block.numbers, block.choices
    error = math.sqrt(numbers["skewmse"]) if "skewmse" in numbers else None
    settings: dict[str, Any] = {
        "history_as_stated": True,
        "interval": project.interval,
        "skew_option": choices.get("skewopt", "weighted"),
        "regional_skew": numbers.get("genskew"),
        "regional_skew_se": numbers.get("skewse", error),
        "skew_weighting": choices.get("weightopt"),
    }
    if settings["skew_option"] == "weighted" and "genskew" in numbers and settings["regional_skew_se"] is None:
        settings["regional_skew_se"] = _MAP_SKEW_SE
        reading.note("option_assumed.skew_error", station, error=_MAP_SKEW_SE)
    if choices.get("lotype") == "none":
        settings["low_outliers"] = "flag"
    elif numbers.get("lothresh") or choices.get("lotype") == "fixed":
        settings["low_outliers"] = numbers["lothresh"] * CFS.factor
        if choices.get("lotype") == "mgbt":
            reading.note("option_assumed.low_outliers", station)
    return {name: value for name, value in settings.items() if value is not None}
