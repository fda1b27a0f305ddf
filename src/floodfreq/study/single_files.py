"""The at-site analysis of a few files in one process, through the same steps as a study."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import pandas as pd

from floodfreq.errors import InputError, enumerate_some
from floodfreq.findings import Finding, findings_table
from floodfreq.io.discharge import read_discharge
from floodfreq.series.averages import daily_peaks
from floodfreq.study import file_qdf
from floodfreq.study.schema import Analysis
from floodfreq.study.stations import collect_maxima, fit_and_screen, gather
from floodfreq.study.tables import in_order

_FIT_TABLES = ("gev_parameters", "return_levels", "duration_consistency")
_REFUSALS = ("set_aside", "too_few_durations")


@dataclass(frozen=True)
class FileResults:
    """`peaks` has each record's daily peaks, for drawing."""

    paths: Sequence[Path]
    analysis: Analysis
    unsorted: dict[str, pd.DataFrame]
    findings: list[Finding]
    peaks: dict[str, pd.DataFrame]

    @classmethod
    def read(cls, paths: Sequence[Path], analysis: Analysis, area_km2: float | None) -> Self:
        """Find the annual maxima. Raises `InputError` if there are none."""
        if area_km2 is not None and not 0 < area_km2 < 1e8:
            raise InputError(f"--area is {area_km2:g}: it should be the catchment's area in km², above 0.")
        rules, options = analysis.maxima_rules(), analysis.read_options(area_km2=area_km2)
        gathered = gather((read_discharge(path, options) for path in paths), rules.year_start)
        if analysis.qdf.models:
            rules = file_qdf.widened_rules(analysis, gathered)
        peaks = {
            station: daily_peaks(records, rules.averaging_durations, rules.max_gap_h)
            for station, records in gathered.records.items()
        }
        maxima = collect_maxima(peaks, gathered.maxima, rules)
        held = set(gathered.maxima["duration_h"])
        if (
            not peaks
            and (analysis.atsite.models or not analysis.qdf.models)
            and (absent := [d for d in analysis.durations or () if d not in held])
        ):
            raise InputError(
                f"{enumerate_some(paths)}: it holds annual maxima of {', '.join(f'{d:g}' for d in sorted(held))} h, "
                f"from which those of {absent[0]:g} h cannot be made. Leave out --durations, or estimate their floods "
                "with `floodfreq fit --model double_delta` alone."
            )
        if maxima.table.empty:
            raise InputError(f"{enumerate_some(paths)}: {_why_no_maxima(maxima.coverage, rules.min_days)}")
        tables = {"annual_maxima": maxima.table, "coverage": maxima.coverage}
        return cls(paths, analysis, tables, [*gathered.findings, *maxima.findings], peaks)

    def fitted(self, may_be_empty: bool = False) -> Self:
        """With frequency curves. Raises `InputError` if no station can have one."""
        maxima, analysis = self.unsorted["annual_maxima"], self.analysis
        asked = maxima[maxima["duration_h"].isin(analysis.durations)] if analysis.durations else maxima
        fits = fit_and_screen(asked, analysis.fit_settings(), {})
        tables = self.unsorted | {name: getattr(fits, name) for name in _FIT_TABLES}
        findings = [*self.findings, *fits.findings]
        if analysis.qdf.models:
            tables, findings = file_qdf.with_qdf(self.paths, analysis, tables, findings)
        if tables["return_levels"].empty and not may_be_empty:
            reasons = [f"Station {f.station}: {f.detail}" for f in findings if f.finding in _REFUSALS][:3]
            raise InputError(
                f"{enumerate_some(self.paths)}: no frequency curve can be fitted. "
                + (f"{' '.join(reasons)} Use a longer record." if reasons else "These models need several --durations.")
            )
        return replace(self, unsorted=tables, findings=findings)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        tables = self.unsorted | {"screening": findings_table(self.findings)}
        return {name: in_order(name, table) for name, table in tables.items()}


def _why_no_maxima(coverage: pd.DataFrame, min_days: int) -> str:
    if coverage.empty or coverage["used"].any():
        return "no stretch of data is as long as the durations. Choose shorter ones with --durations."
    fullest = coverage.loc[coverage.groupby("station")["days"].idxmax()]
    listed = enumerate_some(f"{row.days} in {row.year} at station {row.station}" for row in fullest.itertuples())
    return (
        f"no year is complete. A year needs {min_days} days of data, and the most are {listed}. Lower the limit "
        "with --min-days, or start the year in another month with --year-start."
    )
